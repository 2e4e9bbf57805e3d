//! Each mistake is one error, at its token. `TRYBUILD=overwrite` rewrites the expected messages.

#[test]
fn bad_input() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
