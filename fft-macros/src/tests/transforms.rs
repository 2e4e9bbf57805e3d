//! Real, split, batched, multi-dimensional, scrambled and threaded transforms.

use super::check::{build, check, check_if_valid};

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
fn batches_in_both_layouts_and_domains() {
    for n in [1, 2, 5, 8, 12, 32, 45, 64, 67, 200] {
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
            if check_if_valid(&options) {
                let [wide, narrow] = ["simd = 16", "simd = 1"].map(|simd| check(&format!("{options}, {simd}")));
                assert_eq!(wide.bin_digits(), narrow.bin_digits());
                assert!(
                    wide.scratch() == 0 || algo == "korn_lambiotte" || (algo == "postpischil" && n > 4096),
                    "{options}"
                );
            } else {
                assert!(!n.is_power_of_two(), "{options}");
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
    for (kind, bytes) in [("scalar = f32", 8), ("scalar = f64", 16), ("domain = real", 4)] {
        let compiled = build(&format!("n = 1 << 24, {kind}")).unwrap();
        assert!(compiled.variants.iter().all(|variant| compiled.table_bytes(variant) < 1 << 20), "{kind}");
        assert!(compiled.scratch() * compiled.spec.scalar.bytes() <= bytes << 24, "{kind}");
    }
}
