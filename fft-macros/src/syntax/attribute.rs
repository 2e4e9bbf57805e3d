//! Hands `#[kernel]` to the wrapper macros, which know the target.

use super::parse::{Options, WrittenOption};
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::Parser;
use syn::{Error, Path};

/// The user decides what the crate's path leads to, so the expansion is only a call of a macro there, without `unsafe`.
/// If that macro is kronfft's, it finds the true crate as `$crate`. Any other macro gets no `unsafe` from us.
pub fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    let (krate, options) = take_crate(options);
    if Path::parse_mod_style.parse2(krate.clone()).is_err() {
        let error = Error::new_spanned(krate, "expected the path of kronfft, without quotes, as in `crate = ::my_fft`");
        return error.into_compile_error().into_iter().chain(item).collect();
    }
    // Outside a group, the wrappers would drop the invisible parentheses around the user's `macro_rules!` fragments.
    quote!(#krate::__with_target! { item (#item) (#options) })
}

/// Separates the path of kronfft from the other options. A mistake among those is left for the wrapped macro to report.
fn take_crate(options: TokenStream) -> (TokenStream, TokenStream) {
    if let Ok(Options(mut parsed)) = Options::parse(options.clone())
        && let Some(position) = parsed.iter().position(|option| option.name == "crate")
    {
        let path = parsed.remove(position).value;
        return (path, parsed.iter().map(|WrittenOption { name, value }| quote!(#name = #value,)).collect());
    }
    (quote!(::kronfft), options)
}
