//! Planar vectors: on machines that leave the compiler no other choice, and where it should choose them.

use super::check::{build_for, check, confirm};
use fft_codegen::algorithms::ALGORITHMS;
use fft_codegen::machine::{Backend, PlanarUse, Target, X86};
use fft_codegen::program::{Format, Node, Op};

fn target() -> Target {
    let prefer_planar = |backend: &Backend| Backend { planar_use: PlanarUse::Always, ..backend.clone() };
    Target { backends: X86.iter().map(prefer_planar).collect::<Vec<_>>().leak(), ..Target::new(&|flag| flag == "std") }
}

#[test]
fn every_algorithm_and_kind_can_be_planar() {
    let algorithms =
        ALGORITHMS.iter().flat_map(|algorithm| [67, 240, 256].map(|n| format!("n = {n}, algo = {}", algorithm.name)));
    let kinds = [
        "n = 1024, scalar = f64",
        "n = 512, domain = real",
        "n = 225, domain = real",
        "n = 512, layout = split",
        "n = 512, order = scrambled",
        "n = 12, batch = 19",
        "n = 20, batch = 17, batch_layout = columns",
        "shape = [24, 32]",
        "n = 512, transform = dct2",
        "n = 512, transform = mdct",
        "n = 512, domain = real, input = i16, window = hann, output = magnitude",
        "n = 512, convolve = true",
    ];
    let (target, mut planar) = (target(), 0);
    for options in algorithms.chain(kinds.map(String::from)) {
        if let Ok(built) = build_for(&options, &target) {
            confirm(&built);
            planar += usize::from(built.variants.iter().any(|variant| variant.machine.planar));
        }
    }
    assert!(planar > ALGORITHMS.len() + kinds.len(), "{planar}");
}

#[test]
fn neon_converts_only_in_the_first_and_the_last_pass() {
    let built = build_for("n = 512", &Target::new(&|flag| ["neon", "std"].contains(&flag))).unwrap();
    confirm(&built);
    let mut conversions = Vec::new();
    built.variants[0].programs[0].1.for_each_call(&mut |routine, _, _| {
        let interleaved = |op: &Op| match op {
            Op::Load { at, .. } if at.format == Format::Interleaved => Some("load"),
            Op::Store { at, .. } if at.format == Format::Interleaved => Some("store"),
            _ => None,
        };
        let mut kinds: Vec<_> =
            built.variants[0].routines[routine].block.iter().filter_map(|node| interleaved(&node.op)).collect();
        kinds.dedup();
        conversions.push(kinds);
    });
    assert_eq!(conversions, [vec!["load"], vec![], vec!["store"]]);
}

#[test]
fn neon_is_planar_at_every_long_power_of_two() {
    for log in 9..=13 {
        let built =
            build_for(&format!("n = 1 << {log}"), &Target::new(&|flag| ["neon", "std"].contains(&flag))).unwrap();
        assert!(built.variants[0].machine.planar, "2^{log}");
    }
}

#[test]
fn avx2_separates_the_parts_in_its_first_pass_and_fuses_all_later_twiddles() {
    let built = check("n = 2048, simd = 8");
    let variant = &built.variants[0];
    let mut blocks: Vec<&[Node]> = Vec::new();
    variant.programs[0].1.for_each_call(&mut |routine, _, _| blocks.push(&variant.routines[routine].block));
    let has = |block: &[Node], is_wanted: fn(&Op) -> bool| block.iter().any(|node| is_wanted(&node.op));
    let stores_interleaved = |op: &Op| matches!(op, Op::Store { at, .. } if at.format == Format::Interleaved);

    assert!(variant.machine.mixed_lanes && blocks.len() > 2);
    for (pass, block) in blocks.iter().enumerate() {
        assert_eq!(has(block, |op| matches!(op, Op::Join(..))), pass == 0);
        assert_eq!(has(block, |op| matches!(op, Op::AddRotated { .. })), pass > 0);
        assert_eq!(has(block, stores_interleaved), pass + 1 == blocks.len());
    }
}
