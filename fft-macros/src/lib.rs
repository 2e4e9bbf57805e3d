//! The compiler of [kronfft](https://docs.rs/kronfft). Depend on `kronfft`, which documents these macros.
//!
//! Data flows one way: `options`, `algorithms` (to a `formula`), `transforms` and `passes`, `vectorize` (with
//! `codelets`, to a `program`), and `emit`. Only the first and the last know about tokens.

mod algorithms;
mod codelets;
mod compile;
mod emit;
mod expand;
mod formula;
mod math;
mod options;
mod passes;
mod program;
mod target;
#[cfg(test)]
mod tests;
mod transforms;
mod vectorize;

use proc_macro::TokenStream;

#[allow(missing_docs)] // rustdoc would append this to the documentation of the re-export.
#[proc_macro_attribute]
pub fn kernel(options: TokenStream, item: TokenStream) -> TokenStream {
    expand::attribute(options.into(), item.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn compile(call: TokenStream) -> TokenStream {
    expand::call(call.into()).into()
}
