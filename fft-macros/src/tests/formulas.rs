//! Formulas that users write.

use super::check::{build, check};
use fft_codegen::program::Command;

#[test]
fn a_printed_formula_can_be_pasted_back() {
    let family = "auto stockham stockham_dif cooley_tukey gentleman_sande recursive_dit recursive_dif pease korn_lambiotte \
                  four_step six_step short_vector vector_recursion postpischil";
    for algo in family.split_whitespace() {
        for n in [16, 360, 1024, 8192] {
            let Ok(original) = build(&format!("n = {n}, algo = {algo}")) else {
                assert_eq!((algo, n), ("postpischil", 360));
                continue;
            };
            let printed = &original.variants[0].description.formula;
            assert_eq!(&check(&format!("formula = {printed}")).variants[0].description.formula, printed, "{algo}");
        }
    }
    let multicore = build("n = 4096, algo = multicore, threads = 2").unwrap();
    check(&format!("threads = 2, formula = {}", multicore.variants[0].description.formula));
}

#[test]
fn johnsons_appendix_is_four_passes() {
    let compiled = check(
        "formula = kron(F(2), I(512)) * T(1024, 512) * kron(I(2), F(8), I(64)) * kron(I(2), T(512, 64))
            * kron(I(2), I(8), F(8), I(8)) * kron(I(2), I(8), T(64, 8)) * kron(I(2), I(8), I(8), F(8))
            * kron(I(2), I(8), L(64, 8)) * kron(I(2), L(512, 8)) * L(1024, 2)",
    );
    for (_, program) in compiled.variants.iter().flat_map(|variant| &variant.programs) {
        let label = |command: &Command| {
            if let Command::Call { label, .. } = command { label.to_string() } else { "a loop".into() }
        };
        let labels: Vec<String> = program.commands.iter().map(label).collect();
        assert_eq!(
            labels,
            ["kron(I(128), F(8))", "kron(I(16), F(8), I(8))", "kron(I(2), F(8), I(64))", "kron(F(2), I(512))"]
        );
    }
}

#[test]
fn permutations_that_do_not_nest_are_stored() {
    check("formula = L(6, 2) * L(6, 2) * L(6, 3) * L(6, 3) * F(6) * L(6, 3) * L(6, 3) * L(6, 2) * L(6, 2)");
    check("formula = F(67) * transpose(I(67)), batch = 3, layout = split");
    check("formula = kron(F(67), I(71)) * T(67 * 71, 71) * kron(I(67), F(71)) * L(67 * 71, 67), simd = 1");
    check("formula = I(1)");
}

#[test]
fn nesting_stops_at_64() {
    let nested = |depth: usize| format!("formula = {}F(2){}", "transpose(".repeat(depth), ")".repeat(depth));
    check(&nested(64));
    assert!(build(&nested(65)).err().unwrap().contains("nested more than 64 deep"));
}
