//! Planar vectors, on machines whose weights leave the compiler no other choice.

use super::check::{build_for, confirm};
use fft_codegen::algorithms::ALGORITHMS;
use fft_codegen::machine::{Backend, Target, Weights, X86};
use fft_codegen::program::{Format, Op};

fn target() -> Target {
    let prefer_planar = |backend: &Backend| Backend {
        planar_pays: true,
        weights: Box::leak(Box::new(Weights { twiddle: 1e3, turn: 1e3, ..backend.weights.clone() })),
        ..backend.clone()
    };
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
    ];
    let (target, mut planar) = (target(), 0);
    for options in algorithms.chain(kinds.map(String::from)) {
        if let Ok(built) = build_for(&options, &target) {
            confirm(&built, &options);
            planar += usize::from(built.variants.iter().any(|variant| variant.machine.planar));
        }
    }
    assert!(planar > ALGORITHMS.len() + kinds.len(), "{planar}");
}

#[test]
fn neon_converts_only_in_the_first_and_the_last_pass() {
    let built = build_for("n = 512", &Target::new(&|flag| ["neon", "std"].contains(&flag))).unwrap();
    confirm(&built, "n = 512");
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
