//! The top-level modules of the compiler and of the runtime import in one direction, no files import each other in a
//! circle, and a type name names one type.

use std::collections::{BTreeMap, BTreeSet};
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

const MACROS: [&str; 8] = ["tests", "manual", "syntax", "emit", "compile", "compiled", "transforms", "spec"];

#[rustfmt::skip]
const CODEGEN: [&str; 12] = [
    "plan_routines", "text", "algorithms", "vectorize", "passes", "codelets", "cost", "request", "formula", "program", "machine", "math",
];

const RUNTIME: [&str; 16] = [
    "dynamic", "traits", "jobs", "product", "slices", "views", "compiled", "threads", "scratch", "fixed", "simd",
    "index", "info", "error", "target", "builtin",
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

/// Splits source into words, `::` and single symbols. Comments and string and character literals are left out.
fn tokenize(mut rest: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next() {
        if let Some(len) = comment_len(rest).or_else(|| literal_len(rest)) {
            rest = &rest[len..];
            continue;
        }
        let word_len = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let len = if rest.starts_with("::") { 2 } else { word_len.max(first.len_utf8()) };
        if !first.is_whitespace() {
            tokens.push(rest[..len].to_owned());
        }
        rest = &rest[len..];
    }
    tokens
}

/// The length of the comment that `text` starts with, if it starts with one.
fn comment_len(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let mut rest = text.strip_prefix("/*")?;
    while !rest.starts_with("*/") {
        let nested = if rest.starts_with("/*") { comment_len(rest) } else { None };
        rest = &rest[nested.unwrap_or(rest.chars().next()?.len_utf8())..];
    }
    Some(text.len() - rest.len() + 2)
}

/// The length of the string or character literal that `text` starts with, if it starts with one.
fn literal_len(text: &str) -> Option<usize> {
    if let Some(raw) = ["r", "br", "cr"].iter().find_map(|prefix| text.strip_prefix(prefix)) {
        let hashes = &raw[..raw.len() - raw.trim_start_matches('#').len()];
        let (_, after) = raw[hashes.len()..].strip_prefix('"')?.split_once(&format!("\"{hashes}"))?;
        return Some(text.len() - after.len());
    }
    let mut chars = text.chars();
    let quote = chars.next().filter(|first| ['"', '\''].contains(first))?;
    let is_lifetime = quote == '\'' && !text.starts_with("'\\") && text.chars().nth(2) != Some('\'');
    if is_lifetime {
        return None;
    }
    loop {
        match chars.next()? {
            '\\' => _ = chars.next(),
            last if last == quote => return Some(text.len() - chars.as_str().len()),
            _ => {}
        }
    }
}

fn starts_with(tokens: &[String], words: &[&str]) -> bool {
    tokens.get(..words.len()).is_some_and(|start| start == words)
}

fn is_word(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

/// Drops each item that is marked `#[cfg(test)]`.
fn without_tests(mut rest: &[String]) -> Vec<String> {
    let mut kept = Vec::new();
    while let [first, after @ ..] = rest {
        if starts_with(rest, &["#", "[", "cfg", "(", "test", ")", "]"]) {
            rest = &rest[item_len(rest)..];
        } else {
            kept.push(first.clone());
            rest = after;
        }
    }
    kept
}

/// The number of tokens in the first item, field or variant.
fn item_len(tokens: &[String]) -> usize {
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate() {
        match (token.as_str(), depth) {
            ("}", 0) => return at,
            ("}", 1) | (";" | ",", 0) => return at + 1,
            ("{" | "(" | "[", _) => depth += 1,
            ("}" | ")" | "]", _) => depth -= 1,
            _ => {}
        }
    }
    tokens.len()
}

/// A path that a file mentions. A `use` with braces gives one for each of its leaves.
struct Mention {
    /// The module, perhaps an inline one, in which the path is written.
    scope: Vec<String>,
    segments: Vec<String>,
    /// The name that a `use` brings into scope, which is `*` for a glob.
    binding: Option<String>,
    is_reexport: bool,
}

/// A file's paths and types.
#[derive(Default)]
struct SourceFile {
    name: String,
    mentions: Vec<Mention>,
    types: Vec<String>,
    /// The full path of each item that is declared directly in a module, where a glob can import it.
    items: BTreeSet<Vec<String>>,
    /// The modules that are declared as `mod name;`.
    children: Vec<String>,
}

/// What a pair of braces encloses.
#[derive(PartialEq)]
enum Braces {
    Module(String),
    /// The items of an `impl` or a trait, where `type` declares an associated type.
    AssociatedItems,
    Other,
}

impl SourceFile {
    fn parse(name: String, module: &[String], text: &str) -> Self {
        let tokens = without_tests(&tokenize(text));
        let mut file = Self { name, ..Self::default() };
        let (mut open, mut item_start, mut at) = (Vec::new(), 0, 0);
        while let Some(token) = tokens.get(at) {
            let (head, next) = (&tokens[item_start..at], tokens.get(at + 1).map_or("", String::as_str));
            let is_associated = open.last() == Some(&Braces::AssociatedItems);
            let declares =
                ["struct", "enum", "trait", "type", "fn", "const", "static", "mod"].contains(&token.as_str());
            if declares && open.iter().all(|braces| matches!(braces, Braces::Module(_))) {
                file.items.insert([scope(module, &open), vec![next.to_owned()]].concat());
            }
            match token.as_str() {
                "{" => open.push(braces_after(head)),
                "}" => _ = open.pop(),
                "mod" if starts_with(&tokens[at + 2..], &[";"]) => file.children.push(next.to_owned()),
                "type" if is_associated => {}
                "struct" | "enum" | "trait" | "type" if is_word(next) => file.types.push(next.to_owned()),
                "use" => {
                    let is_reexport = head.iter().any(|word| word == "pub");
                    at += file.read_paths(&tokens[at + 1..], &scope(module, &open), &[], Some(is_reexport));
                }
                // The path in `pub(in path)` is no import.
                "(" if next == "in" => at += tokens[at..].iter().position(|token| token == ")").unwrap(),
                // A single name counts too, because a parent may use by name what it re-exports from a child.
                word if is_word(word) && (next == "::" || is_item_name(word, head, next)) => {
                    at += file.read_paths(&tokens[at..], &scope(module, &open), &[], None) - 1;
                }
                _ => {}
            }
            at += 1;
            if ["{", "}"].contains(&token.as_str()) || (token == ";" && !is_in_brackets(head)) {
                item_start = at;
            }
        }
        file
    }

    /// Reads one path or `use` tree, and returns its number of tokens. `reexports` is `None` outside a `use`.
    fn read_paths(&mut self, tokens: &[String], scope: &[String], prefix: &[String], reexports: Option<bool>) -> usize {
        let (mut segments, mut at) = (prefix.to_vec(), 0);
        loop {
            // A macro writes `$crate` and `$name`.
            at += usize::from(tokens[at] == "$");
            if tokens[at] == "{" {
                while tokens[at] != "}" {
                    at += 1;
                    at += self.read_paths(&tokens[at..], scope, &segments, reexports);
                }
                return at + 1;
            }
            if !is_word(&tokens[at]) && tokens[at] != "*" {
                break;
            }
            segments.extend(Some(tokens[at].clone()).filter(|word| word != "self" || prefix.is_empty()));
            at += 1;
            if !starts_with(&tokens[at..], &["::"]) {
                break;
            }
            at += 1;
        }
        if at == 0 {
            // A list may end in a comma. Anything else that is no path is skipped.
            return usize::from(tokens[0] != "}" && tokens[0] != ",");
        }
        let mut binding = reexports.and(segments.last().cloned());
        if reexports.is_some() && tokens[at] == "as" {
            binding = Some(tokens[at + 1].clone());
            at += 2;
        }
        self.mentions.push(Mention { scope: scope.to_vec(), segments, binding, is_reexport: reexports == Some(true) });
        at
    }
}

/// Whether a lone `word` may name a type, a constant or a function, rather than a variable, a field or a method.
fn is_item_name(word: &str, head: &[String], next: &str) -> bool {
    let is_member_or_declared = head.last().is_some_and(|last| [".", "::", "fn"].contains(&last.as_str()));
    !is_member_or_declared && word != "pub" && (word.starts_with(char::is_uppercase) || next == "(")
}

fn is_in_brackets(head: &[String]) -> bool {
    head.iter().filter(|token| *token == "[").count() > head.iter().filter(|token| *token == "]").count()
}

/// Tells what a brace opens from the tokens of its item that come before it.
fn braces_after(head: &[String]) -> Braces {
    let keyword = head.iter().map(String::as_str).find(|word| ["mod", "impl", "trait", "fn"].contains(word));
    match (keyword, head.last()) {
        (Some("mod"), Some(name)) => Braces::Module(name.clone()),
        (Some("impl" | "trait"), _) => Braces::AssociatedItems,
        _ => Braces::Other,
    }
}

/// The path of the innermost open module in the file of `module`.
fn scope(module: &[String], open: &[Braces]) -> Vec<String> {
    let inline = open.iter().filter_map(|braces| if let Braces::Module(name) = braces { Some(name) } else { None });
    module.iter().chain(inline).cloned().collect()
}

/// The files of a crate that are not only for tests, by the paths of their modules.
struct Crate(BTreeMap<Vec<String>, SourceFile>);

impl Crate {
    fn of_package(package: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        Self::read(Path::new(package).join("src").to_str().unwrap(), &|name| {
            std::fs::read_to_string(root.join(name)).ok()
        })
    }

    /// Follows the `mod` declarations from `lib.rs` in `folder`.
    fn read(folder: &str, text_of: &dyn Fn(&str) -> Option<String>) -> Self {
        let (mut files, mut pending) = (BTreeMap::new(), vec![Vec::<String>::new()]);
        while let Some(module) = pending.pop() {
            let stem = format!("{folder}/{}", if module.is_empty() { "lib".into() } else { module.join("/") });
            let (text, name) = [format!("{stem}.rs"), format!("{stem}/mod.rs")]
                .into_iter()
                .find_map(|name| Some((text_of(&name)?, name)))
                .unwrap_or_else(|| panic!("{stem} has no file"));
            let file = SourceFile::parse(name, &module, &text);
            pending.extend(file.children.iter().map(|child| [&module[..], std::slice::from_ref(child)].concat()));
            files.insert(module, file);
        }
        Self(files)
    }

    /// The file that holds the item or module at `path`.
    fn file_of(&self, path: &[String]) -> &SourceFile {
        (0..=path.len()).rev().find_map(|len| self.0.get(&path[..len])).expect("the root has a file")
    }

    /// The full path of what a mention names, or `None` if that is local or in another crate.
    ///
    /// `hops` counts the `use` lines that have been followed, because globs may lead back to where they started.
    fn resolve(&self, mention: &Mention, hops: usize) -> Option<Vec<String>> {
        let mut path = mention.scope.clone();
        if let ([name], None) = (&mention.segments[..], &mention.binding) {
            // A lone name in code is never a module, although a function may share its name with one.
            return self.look_up_import(&path, name, hops)?;
        }
        for (index, segment) in mention.segments.iter().enumerate() {
            match segment.as_str() {
                "crate" => path.clear(),
                "super" => _ = path.pop(),
                "self" | "*" => {}
                _ => match self.look_up(&path, segment, hops) {
                    Some(found) => path = found?,
                    None if index == 0 => return None,
                    None => path.push(segment.clone()),
                },
            }
        }
        Some(path)
    }

    /// Looks for `name` among the child files and the imports of `module`. An import from another crate is `Some(None)`.
    fn look_up(&self, module: &[String], name: &str, hops: usize) -> Option<Option<Vec<String>>> {
        let child = [module, &[name.to_owned()]].concat();
        if self.0.contains_key(&child) {
            return Some(Some(child));
        }
        self.look_up_import(module, name, hops)
    }

    fn look_up_import(&self, module: &[String], name: &str, hops: usize) -> Option<Option<Vec<String>>> {
        let imports = self.file_of(module).mentions.iter().filter(|mention| mention.scope == module && hops < 6);
        if let Some(import) = imports.clone().find(|import| import.binding.as_deref() == Some(name)) {
            return Some(self.resolve(import, hops + 1));
        }
        let globs = imports.filter(|import| import.binding.as_deref() == Some("*"));
        globs.filter_map(|glob| self.resolve(glob, hops + 3)).find_map(|source| {
            let item = [&source[..], &[name.to_owned()]].concat();
            if self.file_of(&source).items.contains(&item) {
                Some(Some(item))
            } else {
                self.look_up(&source, name, hops + 3)
            }
        })
    }

    /// The names of the other files that each file imports. A parent's re-export from its children is no import.
    fn imports(&self) -> BTreeMap<&str, BTreeSet<&str>> {
        let mut imports = BTreeMap::<&str, BTreeSet<&str>>::new();
        for (module, file) in &self.0 {
            for mention in &file.mentions {
                let Some(path) = self.resolve(mention, 0) else { continue };
                let source = &self.file_of(&path).name;
                if *source != file.name && !(mention.is_reexport && path.starts_with(module)) {
                    imports.entry(&file.name).or_default().insert(source);
                }
            }
        }
        imports
    }

    /// Describes the shortest circle of imports through each file that is on one, as `a.rs -> b.rs -> a.rs`.
    fn circles(&self) -> Vec<String> {
        let imports = self.imports();
        let mut circles = BTreeSet::new();
        for mut circle in imports.keys().filter_map(|file| shortest_circle(file, &imports)) {
            // Each file of a circle finds it, so all start it at the same file.
            let first = (0..circle.len()).min_by_key(|&at| circle[at]).unwrap();
            circle.rotate_left(first);
            circles.insert(format!("{} -> {}", circle.join(" -> "), circle[0]));
        }
        circles.into_iter().collect()
    }
}

/// Searches breadth first for a chain of imports that leads from `start` back to it.
fn shortest_circle<'a>(start: &'a str, imports: &BTreeMap<&'a str, BTreeSet<&'a str>>) -> Option<Vec<&'a str>> {
    let (mut chains, mut seen) = (std::collections::VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(chain) = chains.pop_front() {
        for &next in imports.get(chain[chain.len() - 1]).into_iter().flatten() {
            if next == start {
                return Some(chain);
            }
            if seen.insert(next) {
                chains.push_back([&chain[..], &[next]].concat());
            }
        }
    }
    None
}

/// Describes each type name that `files` declare more than once.
fn doubled_types<'a>(files: impl Iterator<Item = &'a SourceFile>) -> Vec<String> {
    let mut homes = BTreeMap::<&str, Vec<&str>>::new();
    for file in files {
        file.types.iter().for_each(|name| homes.entry(name).or_default().push(&file.name));
    }
    homes
        .iter()
        .filter(|(_, files)| files.len() > 1)
        .map(|(name, files)| format!("{name}: {}", files.join(", ")))
        .collect()
}

/// A crate of these files, each given as its name and its text.
fn planted(files: &[(&str, &str)]) -> Crate {
    Crate::read("src", &|name| files.iter().find(|file| format!("src/{}", file.0) == name).map(|file| file.1.into()))
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let packages = ["fft-macros", "fft-codegen", "fft-runtime", ""];
    let circles = packages.map(|package| Crate::of_package(package).circles()).concat();
    assert!(circles.is_empty(), "these files import each other:\n{}", circles.join("\n"));
}

#[test]
fn a_planted_circle_is_found() {
    let circles_with = |b: &str| {
        let lib = "mod a; mod b; pub use a::{inner::Deep, First as Renamed}; pub use b::*;";
        let a = "pub mod inner; pub struct First(crate::Second);";
        planted(&[
            ("lib.rs", lib),
            ("a/mod.rs", a),
            ("a/inner.rs", "use super::First;"),
            ("b.rs", &format!("pub struct Second; {b}")),
        ])
        .circles()
    };
    for import in [
        "use crate::a::First;",
        "use super::{Second as Same, a::{self, First},};",
        "fn f() { super::a::g::<u8>(); }",
        "fn f<'a>(_: &'a crate::Renamed) {}",
        "mod inline { use super::super::a::*; }",
    ] {
        assert_eq!(circles_with(import), ["src/a/mod.rs -> src/b.rs -> src/a/mod.rs"], "{import}");
    }
    assert_eq!(circles_with("use crate::Deep;"), ["src/a/inner.rs -> src/a/mod.rs -> src/b.rs -> src/a/inner.rs"]);
    for no_import in [
        "// crate::a::First",
        "/* /* */ crate::a::First */",
        r##"const A: (char, &str, &str) = ('"', "\" crate::a::First", r#"" crate::a::First"#);"##,
        "#[cfg(test)] mod tests { use crate::a::First; }",
    ] {
        assert_eq!(circles_with(no_import), [""; 0], "{no_import}");
    }
}

#[test]
fn a_parent_imports_a_child_by_any_mention_but_a_reexport() {
    let circles_with = |lib| planted(&[("lib.rs", lib), ("a.rs", "use crate::Root;")]).circles();
    assert_eq!(circles_with("mod a; pub(crate) use a::Leaf; struct Root;"), [""; 0]);
    for lib in [
        "mod a; use a::Leaf; struct Root;",
        "mod a; struct Root(a::Leaf);",
        "mod a; pub use a::Leaf; struct Root(Leaf);",
    ] {
        assert_eq!(circles_with(lib), ["src/a.rs -> src/lib.rs -> src/a.rs"], "{lib}");
    }
}

#[test]
fn a_type_name_names_one_type() {
    let [codegen, macros, runtime] = ["fft-codegen", "fft-macros", "fft-runtime"].map(Crate::of_package);
    let dynamic = runtime.0.iter().filter(|(module, _)| starts_with(module, &["dynamic"])).map(|(_, file)| file);
    let doubled = [doubled_types(codegen.0.values().chain(macros.0.values())), doubled_types(dynamic)].concat();
    assert!(doubled.is_empty(), "these names are declared more than once:\n{}", doubled.join("\n"));
}

#[test]
fn a_planted_double_is_found() {
    let lib = "mod a; struct Twice; impl Add for [u8; 2] { type Output = u8; } #[cfg(test)] struct Once;";
    let a = "type Twice = u8; enum Once {} trait Output { type Once; }";
    assert_eq!(doubled_types(planted(&[("lib.rs", lib), ("a.rs", a)]).0.values()), ["Twice: src/lib.rs, src/a.rs"]);
}
