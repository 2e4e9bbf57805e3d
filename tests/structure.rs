//! The top-level modules of the compiler and of the runtime import in one direction.

use std::collections::BTreeSet;
use std::path::Path;

/// The code of a file, or of every file below a directory, without its comments.
fn code(path: &Path) -> String {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| code(&entry.unwrap().path())).collect(),
        Err(_) => {
            let text = std::fs::read_to_string(path).unwrap_or_default();
            text.lines().flat_map(|line| [line.split("//").next().unwrap(), "\n"]).collect()
        }
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The first name after each `prefix`, or every name in the braces there.
fn names_after<'a>(code: &'a str, prefix: &str) -> BTreeSet<&'a str> {
    let names = |rest: &'a str| match rest.strip_prefix('{') {
        Some(list) => words(list.split(';').next().unwrap()).collect(),
        None => Vec::from_iter(words(rest).next()),
    };
    code.split(prefix).skip(1).flat_map(names).collect()
}

/// Each import that goes up `layers`, which must be all the modules of the crate, from the top down.
fn upward_imports(package: &str, layers: &[&str]) -> Vec<String> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(package).join("src");
    let stem =
        |entry: std::io::Result<std::fs::DirEntry>| entry.unwrap().path().file_stem().unwrap().display().to_string();
    let found: BTreeSet<String> = source.read_dir().unwrap().map(stem).filter(|name| name != "lib").collect();
    assert_eq!(found, layers.iter().map(|name| name.to_string()).collect(), "every module needs a place in the order");

    let (root, mut upward) = (code(&source.join("lib.rs")), Vec::new());
    for (depth, module) in layers.iter().enumerate() {
        let top =
            [source.join(format!("{module}.rs")), source.join(module).join("mod.rs")].map(|file| code(&file)).concat();
        let all = format!("{top}{}", code(&source.join(module)));
        let named = &names_after(&all, "crate::") | &names_after(&top, "super::");
        for above in &layers[..depth] {
            // What the crate's root re-exports counts for the module that defines it.
            let exported = names_after(&root, &format!("pub use {above}::"));
            if named.contains(above) || !named.is_disjoint(&exported) {
                upward.push(format!("{module} uses {above}"));
            }
        }
    }
    upward
}

const MACROS: [&str; 7] = ["tests", "manual", "syntax", "emit", "compile", "transforms", "spec"];

#[rustfmt::skip]
const CODEGEN: [&str; 12] = [
    "planner", "text", "algorithms", "vectorize", "passes", "codelets", "cost", "request", "formula", "program", "machine", "math",
];

const RUNTIME: [&str; 15] = [
    "dynamic", "traits", "jobs", "product", "slices", "views", "compiled", "threads", "scratch", "fixed", "simd",
    "index", "info", "error", "target",
];

#[test]
fn imports_go_down() {
    for (package, layers) in [("fft-macros", &MACROS[..]), ("fft-codegen", &CODEGEN), ("fft-runtime", &RUNTIME)] {
        assert_eq!(upward_imports(package, layers), [""; 0]);
    }
}

#[test]
fn an_import_that_goes_up_is_found() {
    let upside_down: Vec<&str> = RUNTIME.into_iter().rev().collect();
    let upward = upward_imports("fft-runtime", &upside_down);
    assert!(["traits uses compiled", "scratch uses error"].iter().all(|import| upward.contains(&import.to_string())));
}

#[test]
fn only_the_top_of_the_compiler_knows_tokens() {
    for module in &MACROS[4..] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("fft-macros/src").join(module);
        let code = code(&path) + &code(&path.with_extension("rs"));
        assert!(!words(&code).any(|word| ["proc_macro2", "quote", "syn"].contains(&word)), "{module}");
    }
}
