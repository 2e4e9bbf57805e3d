//! Converts a page of the manual to rustdoc, which can neither link to files nor load pictures from them.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use std::path::Path;

/// The text of `docs/NAME.md` in the crate that is being documented, as a literal.
pub fn page(name: TokenStream) -> TokenStream {
    let docs = Path::new(&std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("docs");
    let read = |file: &str| std::fs::read_to_string(docs.join(file)).map_err(|error| format!("docs/{file}: {error}"));
    match read(&format!("{name}.md")).and_then(|text| for_rustdoc(&text, &read)) {
        Ok(text) => Literal::string(&text).into_token_stream(),
        Err(message) => quote!(::core::compile_error!(#message)),
    }
}

/// Rewrites the links in a page. A link to another page goes to that page's module, a picture's SVG is pasted in its
/// place, and a link to any other file is reduced to its label.
fn for_rustdoc(mut rest: &str, read: &dyn Fn(&str) -> Result<String, String>) -> Result<String, String> {
    let mut page = String::new();
    while let Some((before, after)) = rest.split_once("](")
        && let (Some((before, label)), Some((target, after))) = (before.rsplit_once('['), after.split_once(')'))
    {
        page += &match (before.strip_suffix('!'), target.split_once(".md")) {
            (Some(before), _) => format!("{before}<div>\n{}</div>", read(target)?),
            _ if target.starts_with('#') || target.contains("://") => format!("{before}[{label}]({target})"),
            (_, Some((name, heading))) => format!("{before}[{label}](crate::manual::{name}{heading})"),
            _ => format!("{before}{label}"),
        };
        rest = after;
    }
    Ok(page + rest)
}

#[cfg(test)]
mod tests {
    #[test]
    fn links_and_pictures_need_no_files() {
        let text = "[a](plans.md#x), [b](#y), [c](https://e.org/f.md), [d](../examples) and ![e](speed.svg).";
        let expected = "[a](crate::manual::plans#x), [b](#y), [c](https://e.org/f.md), d and <div>\nspeed.svg</div>.";
        assert_eq!(super::for_rustdoc(text, &|file| Ok(file.into())).unwrap(), expected);
    }
}
