//! Real, split, batched, multi-dimensional, scrambled and threaded transforms, and the limits.

use super::check::{build, build_for, check, check_for};
use fft_codegen::machine::Target;
use fft_codegen::program::Command;

#[test]
fn real_transforms_of_every_length() {
    for n in (1..=140).chain([225, 256, 1000, 1009, 1024, 2 * 1009, 3 * 67, 67 * 67, 1155]) {
        check(&format!(
            "n = {n}, domain = real, scalar = {}, norm = {}",
            ["f32", "f64"][n / 4 % 2],
            ["backward", "ortho", "forward"][n % 3]
        ));
    }
}

#[test]
fn real_rows_in_registers_and_in_groups() {
    for n in [16, 48, 64, 100, 160, 256, 384, 512] {
        for others in ["batch = 1", "batch = 2", "batch = 96", "batch = 96, threads = 2"] {
            check(&format!("n = {n}, domain = real, {others}, scalar = {}", ["f32", "f64"][n / 16 % 2]));
        }
    }
}

#[test]
fn batches_in_both_layouts_and_domains() {
    for n in [1, 2, 5, 8, 12, 16, 32, 45, 64, 67, 200] {
        for batch in [2, 3, 8, 13] {
            for kind in ["domain = real", "layout = split", "norm = ortho", "order = scrambled"] {
                check(&format!("n = {n}, batch = {batch}, {kind}"));
                check(&format!("n = {n}, batch = {batch}, {kind}, batch_layout = columns"));
            }
        }
    }
}

#[test]
fn shapes_of_every_rank() {
    for shape in [
        "[8]",
        "[1, 1]",
        "[4, 4]",
        "[16, 16]",
        "[6, 10]",
        "[5, 1, 7]",
        "[64, 32]",
        "[32, 8]",
        "[8, 8, 8]",
        "[3, 4, 5]",
        "[2, 2, 2, 2, 2, 2, 2]",
        "[128, 96]",
    ] {
        for kind in [
            "algo = row_column",
            "algo = vector_radix",
            "domain = real",
            "layout = split",
            "order = scrambled",
            "algo = vector_radix, batch = 3",
        ] {
            check(&format!("shape = {shape}, {kind}"));
        }
    }
    check("shape = [67, 6], domain = real, batch = 2, batch_layout = columns");
    check("shape = [64, 64], algo = vector_radix, radix = 2");
}

#[test]
fn scrambled_order_is_in_place_and_the_same_on_every_machine() {
    for algo in
        ["auto", "cooley_tukey", "gentleman_sande", "korn_lambiotte", "recursive_dif", "postpischil", "split_radix"]
    {
        for n in [4_usize, 8, 16, 64, 512, 1024, 8192, 60, 1000] {
            let options = format!("n = {n}, algo = {algo}, order = scrambled");
            if n.is_power_of_two() || !["postpischil", "split_radix"].contains(&algo) {
                check(&options);
                let [wide, narrow] = ["simd = 16", "simd = 1"].map(|simd| check(&format!("{options}, {simd}")));
                assert_eq!(wide.bin_digits, narrow.bin_digits);
                assert!(
                    wide.scratch() == 0 || algo == "korn_lambiotte" || (algo == "postpischil" && n > 4096),
                    "{options}"
                );
            }
        }
    }
}

#[test]
fn threads_share_every_kind_of_transform() {
    for kind in [
        "n = 4096",
        "n = 4410",
        "n = 1009",
        "n = 4096, domain = real",
        "n = 8, batch = 100",
        "shape = [64, 48]",
        "n = 4096, algo = postpischil",
        "n = 1 << 17",
    ] {
        for threads in [2, 3] {
            check(&format!("{kind}, threads = {threads}, simd = 8, fma = false"));
        }
    }
}

#[test]
fn the_longest_kernel_has_small_tables_and_one_copy_of_scratch() {
    for (kind, bytes) in
        [("scalar = f32", 8), ("scalar = f64", 16), ("domain = real", 4), ("domain = real, scalar = f64", 8)]
    {
        let compiled = build(&format!("n = 1 << 24, {kind}")).unwrap();
        let tables: Vec<usize> = compiled.variants.iter().map(|variant| compiled.table_bytes(variant)).collect();
        assert!(tables.iter().all(|&bytes| bytes < 1 << 20), "{kind}: {tables:?}");
        assert!(compiled.scratch() * compiled.interface.scalar.bytes() <= bytes << 24, "{kind}");
    }
}

#[test]
fn long_reversals_in_place_have_tables_that_compile() {
    for options in ["n = 44_100 * 16, domain = real, scalar = f64", "n = 48_000 * 100, algo = cooley_tukey"] {
        assert_eq!(build(options).err(), None);
    }
}

#[test]
fn the_same_options_give_the_same_code_and_tables() {
    // Each hash map in a process has its own seed, so any dependence on their order shows.
    for options in [
        "n = 4410",
        "n = 1009, domain = real",
        "n = 1000, algo = cooley_tukey",
        "n = 128, unroll = full",
        "n = 480, scalar = q15",
        "shape = [64, 24], threads = 2",
    ] {
        let [first, second] = [(); 2].map(|()| build(options).unwrap());
        assert!(
            crate::emit::source(&first) == crate::emit::source(&second) && first.tables == second.tables,
            "{options}"
        );
    }
}

#[test]
fn kernels_for_small_stacks_work_in_place() {
    let target = Target::new(&|flag| flag == "small_stack");
    for n in (1..=66).chain([128, 360, 512, 1000, 1024, 2048]) {
        for kind in [
            "norm = ortho",
            "domain = real",
            "optimize = size",
            "order = scrambled",
            "batch = 3, batch_layout = columns",
        ] {
            let options = format!("n = {n}, {kind}");
            let compiled = check_for(&options, &target);
            assert!(compiled.scratch() == 0 || (compiled.asked.is_real() && n % 2 == 1), "{options}");
        }
    }
}

#[test]
fn a_small_task_with_std_keeps_long_scratch_off_its_stack() {
    let source = |options: &str, flags: &[&str]| {
        crate::emit::source(&check_for(options, &Target::new(&|flag| flags.contains(&flag))))
    };
    let (analysis, on_stack) = ("n = 1024, domain = real, output = power", "with_stack_scratch");
    assert!(!source(analysis, &["small_stack", "std"]).contains(on_stack));
    assert!(source(&format!("{analysis}, stack = 8192"), &["small_stack", "std"]).contains(on_stack));
    assert!(source(analysis, &["small_stack"]).contains(on_stack));
}

#[test]
fn without_std_the_refusal_names_the_most_scratch_of_any_size() {
    let target = Target::new(&|flag| flag == "x86");
    let refusal =
        |stack: &str| build_for(&format!("sizes = [8192, 32768, 16384], algo = stockham, {stack}"), &target).err();
    assert!(refusal("").unwrap().contains("raise it to `stack = 262144`"));
    assert_eq!(refusal("stack = 262144"), None);
}

#[test]
fn a_call_past_a_limit_is_refused() {
    let sizes = (1..=300).map(|n| n.to_string()).collect::<Vec<_>>().join(", ");
    let cases = [
        (format!("sizes = [{sizes}]"), "more generated code"),
        (format!("n = 1{}", " + 0".repeat(5000)), "longer than 8192 tokens"),
        (format!("n = {}8{}", "(".repeat(500), ")".repeat(500)), "nested more than 64"),
        (format!("formula = F(4){}", " * F(1 + 3)".repeat(100)), "at most 64 DFTs"),
        ("formula = kron(F(2048), F(2048))".into(), "at most 1048576"),
        ("n = 2 * 3 * 5 * 7 * 11 * 13 * 17 * 19, algo = cooley_tukey".into(), "larger tables"),
    ];
    for (options, expected) in cases {
        assert!(build(&options).err().is_some_and(|error| error.contains(expected)), "{expected}");
    }
}

#[test]
fn a_power_of_two_needs_no_scratch_out_of_place() {
    for log in 1..=14 {
        for kind in ["scalar = f32", "scalar = f64", "batch = 4", "domain = real"] {
            let compiled = build(&format!("n = 1 << {log}, {kind}")).unwrap();
            assert!(
                compiled.variants.iter().all(|variant| variant.programs[0].1.scratch_for(1) == 0),
                "2^{log}, {kind}"
            );
        }
    }
}

#[test]
fn groups_of_odd_real_rows_share_their_scratch() {
    for options in ["n = 45, batch = 96", "n = 105, batch = 64, scalar = f64", "n = 75, batch = 128, algo = stockham"] {
        check(&format!("domain = real, {options}"));
    }
}

#[test]
fn shifted_columns_are_reordered_in_place_on_a_microcontroller() {
    for array in ["n = 128, batch = 8", "n = 45, batch = 5", "shape = [16, 32]"] {
        let layout = if array.contains("batch") { ", batch_layout = columns" } else { "" };
        check_for(&format!("{array}{layout}, order = shifted"), &Target::new(&|flag| flag == "small_stack"));
    }
}

#[test]
fn threads_share_a_prime_number_of_columns_and_a_short_analysis() {
    for kind in ["n = 4, batch = 211, batch_layout = columns", "n = 512, samples = 99, bins = 456..502, radix = 32"] {
        for variant in &check(&format!("{kind}, threads = 3")).variants {
            let commands = &variant.programs[0].1.commands;
            assert!(commands.iter().any(|command| matches!(command, Command::Repeat { parallel: true, .. })), "{kind}");
        }
    }
    assert!(build("n = 8, threads = 2").is_err_and(|error| error.contains("too short to share")));
}

#[test]
fn strips_of_columns_may_cross_the_dimensions_of_their_array() {
    check("n = 13 * 17 * 17, domain = real, scalar = f64, batch = 3, batch_layout = columns");
}

#[test]
fn a_kernel_with_too_much_code_gives_up_its_rarer_variants() {
    let variants = |options| -> Vec<(&str, bool)> {
        check(options).variants.iter().map(|variant| (variant.machine.backend.name, variant.machine.frugal)).collect()
    };
    assert_eq!(
        variants("n = 4096, domain = real, convolve = true"),
        [("avx512", false), ("avx2", false), ("sse2", false)]
    );
    assert_eq!(variants("n = 3 * 59 * 61, domain = real"), [("avx2", false), ("sse2", true)]);
    assert_eq!(variants("n = 3 * 59 * 61, domain = real, simd = 16")[0], ("avx512", false));
}
