//! Keeps the user's names and ours apart.
//!
//! The names of items have no hygiene. So the user's own code goes in an outer scope, where it sees none of our items, and
//! ours goes in an inner scope, where it names nothing that it has not declared itself or reached through `$crate`.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// The name of every parameter in the `impl`s.
const PARAMETERS: [&str; 7] = ["__input", "__output", "__lent", "__len", "__call", "__position", "__register"];

/// A name that starts with `stem`, and that hides nothing which `user_code` mentions.
pub fn unused_name(stem: &str, user_code: &TokenStream) -> Ident {
    let (mut name, text) = (stem.to_owned(), user_code.to_string());
    while text.contains(&name) {
        name.push('_');
    }
    format_ident!("{name}")
}

/// The inner scope, whose `items` know the type `kernel` as `alias`.
pub fn inner(kernel: &Ident, alias: &Ident, items: TokenStream) -> TokenStream {
    // If a user's constant had the name of one of our parameters, that parameter would be read as a pattern that matches
    // the constant. Empty functions of those names shadow any such constant, and a parameter may shadow a function.
    let parameters = PARAMETERS.map(|name| format_ident!("{name}"));
    quote! {
        type #alias = #kernel;
        const _: () = {
            #(fn #parameters() {})*
            #items
        };
    }
}

/// A safe function around the user's `array`. Even a `return` in that expression can only give an array of the right type.
pub fn window_function(name: &Ident, array: &TokenStream, scalar: &TokenStream, len: usize) -> TokenStream {
    quote! {
        #[inline]
        fn #name() -> &'static [#scalar; #len] { #array }
    }
}

/// Fails to compile unless the user's `constant` has the `value` that the macro took it for, once both are a `scalar`.
pub fn constant_check(constant: &TokenStream, value: f64, scalar: &TokenStream, runtime: &TokenStream) -> TokenStream {
    let name = constant.to_string().replace(' ', "");
    let message = Literal::string(&format!(
        "`{name}` is not {value} in the precision of this kernel, and a macro cannot read the value of a constant; \
         write the number, or a whole path such as `f32::consts::PI`"
    ));
    let bits = value.to_bits();
    quote! {
        const _: () = #runtime::builtin::assert!(
            #scalar::to_bits(#constant as #scalar) == #scalar::to_bits(#runtime::builtin::f64::from_bits(#bits) as #scalar),
            #message,
        );
    }
}
