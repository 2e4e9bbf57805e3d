//! The compiler of [kronfft](https://docs.rs/kronfft). Depend on `kronfft`, which documents these macros.
//!
//! Each module uses only those that are declared after it. `docs/architecture.md` follows a transform through them.

// Tokens.
mod syntax;

mod emit;

// The stages.
mod compile;

mod transforms;

mod algorithms;

mod vectorize;

mod passes;

mod codelets;

mod cost;

// Plain data.
mod spec;

mod formula;

mod program;

mod machine;

mod math;

#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

#[allow(missing_docs)] // rustdoc would append this to the documentation of the re-export.
#[proc_macro_attribute]
pub fn kernel(options: TokenStream, item: TokenStream) -> TokenStream {
    syntax::expand::attribute(options.into(), item.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn compile(call: TokenStream) -> TokenStream {
    syntax::expand::call(call.into()).into()
}
