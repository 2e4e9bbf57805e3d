//! The macros of [kronfft](https://docs.rs/kronfft), from options to a kernel. Depend on `kronfft`, which documents them.
//!
//! Each module uses only those that are declared after it, and `fft_codegen`, which turns formulas into vector code.

// Tokens.
mod manual;

mod syntax;

mod emit;

// The stages.
mod compile;

mod compiled;

mod transforms;

// Plain data.
mod spec;

#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

#[allow(missing_docs)] // rustdoc would append this to the documentation of the re-export.
#[proc_macro_attribute]
pub fn kernel(options: TokenStream, item: TokenStream) -> TokenStream {
    syntax::attribute::expand(options.into(), item.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn compile(call: TokenStream) -> TokenStream {
    syntax::expand::call(call.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn manual_page(name: TokenStream) -> TokenStream {
    manual::page(name.into()).into()
}
