//! What each macro expands to.

use super::Options;
use super::parse::word;
use crate::compile::{Compiled, compile, is_possible};
use crate::emit;
use crate::spec::Spec;
use fft_codegen::machine::Target;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Attribute, Data, DeriveInput, Error, Fields, Result};

/// What the wrapper macros pass on: `unsafe mode crate [target] (item) options`.
struct Call {
    /// Where the caller wrote `unsafe`, to promise that the crate and the target are the true ones.
    promise: Span,
    mode: String,
    krate: TokenStream,
    target: Target,
    item: TokenStream,
    options: TokenStream,
}

/// The transforms of some options, each beside its `Spec`.
struct Built {
    options: Options,
    specs: Vec<Spec>,
    transforms: Vec<Compiled>,
}

impl Call {
    fn parse(input: TokenStream) -> Option<Self> {
        let mut tokens = input.into_iter();
        let promise = tokens.next().filter(|word| word.to_string() == "unsafe")?.span();
        let (mode, krate) = (tokens.next()?.to_string(), tokens.next()?);
        let (TokenTree::Group(flags), TokenTree::Group(item)) = (tokens.next()?, tokens.next()?) else { return None };
        let flags: Vec<String> =
            flags.stream().into_iter().filter_map(|flag| word(&flag.into())).map(|flag| flag.to_string()).collect();
        let target = Target::new(&|name| flags.iter().any(|flag| flag == name));
        Some(Self { promise, mode, krate: krate.into(), target, item: item.stream(), options: tokens.collect() })
    }

    fn runtime(&self) -> TokenStream {
        let krate = &self.krate;
        quote!(#krate::__private)
    }

    fn candidates(&self) -> Result<TokenStream> {
        let fits =
            |options: &Options, spec: &Spec| is_possible(spec, &self.target).map_err(|refusal| options.error(refusal));
        let candidate = |(options, spec): (Options, Spec)| {
            let compiled = self.compile(&options)?;
            Ok(emit::candidate(
                &self.value(&compiled),
                &compiled.transforms[0].interface,
                &spec,
                &options.text(),
                &self.krate,
            ))
        };
        let valid = Options::parse(self.options.clone())?.candidates(&self.target, fits)?;
        let candidates = valid.into_iter().map(candidate).collect::<Result<Vec<_>>>()?;
        Ok(quote!([#(#candidates),*]))
    }

    fn compile(&self, options: &Options) -> Result<Built> {
        let specs = options.specs(&self.target)?;
        let transforms = compile(&specs, &self.target).map_err(|refusal| options.error(refusal))?;
        Ok(Built { options: options.clone(), specs, transforms })
    }

    fn compile_options(&self) -> Result<Built> {
        self.compile(&Options::parse(self.options.clone())?)
    }

    fn implementations(&self, name: &Ident, Built { options, specs, transforms }: &Built) -> TokenStream {
        let runtime = self.runtime();
        let kernel = quote_spanned!(self.promise=> #[doc(hidden)] unsafe impl #runtime::Kernel for #name {});
        kernel
            .into_iter()
            .chain(emit::implementations(
                emit::Kernel::new(name, transforms, &runtime, &self.target),
                specs,
                options.get("window"),
            ))
            .collect()
    }

    fn value(&self, transforms: &Built) -> TokenStream {
        let name = Ident::new("FftKernel", Span::call_site());
        let (derives, implementations) = (derives(&[]), self.implementations(&name, transforms));
        quote!({
            #derives
            struct #name;
            #implementations
            #name
        })
    }

    fn item(&self) -> Result<TokenStream> {
        let item: DeriveInput = syn::parse2(self.item.clone())?;
        let DeriveInput { attrs, vis, ident, .. } = &item;
        Ok(match self.compile_options() {
            Ok(transforms) => {
                let (derives, implementations) = (derives(attrs), self.implementations(ident, &transforms));
                // Only where it is needed, because an `allow` clashes with a user's `forbid`.
                let is_deprecated = attrs.iter().any(|attribute| attribute.path().is_ident("deprecated"));
                let allow = is_deprecated.then(|| quote!(#[allow(deprecated)]));
                quote!(#derives #item #allow const _: () = { #implementations };)
            }
            // rustc says nothing more about a type that has an error in it, wherever it is used.
            Err(error) => {
                let error = error.into_compile_error();
                quote!(#vis type #ident = [(); #error]; #[allow(non_upper_case_globals)] #vis const #ident: #ident = [];)
            }
        })
    }
}

pub fn call(input: TokenStream) -> TokenStream {
    let expand = |call: Call| match call.mode.as_str() {
        "item" => call.item(),
        "candidates" => call.candidates(),
        "source" => Ok(call
            .compile_options()?
            .transforms
            .iter()
            .map(emit::source)
            .collect::<Vec<_>>()
            .join("\n")
            .into_token_stream()),
        _ => Ok(call.value(&call.compile_options()?)),
    };
    let call =
        Call::parse(input).ok_or_else(|| Error::new(Span::call_site(), "call this through the macros of kronfft"));
    call.and_then(expand).unwrap_or_else(Error::into_compile_error)
}

/// Hands `#[kernel]` to the wrapper macros, which know the target.
pub fn attribute(options: TokenStream, item: TokenStream) -> TokenStream {
    let is_unit = |input: &DeriveInput| {
        matches!(&input.data, Data::Struct(data) if matches!(data.fields, Fields::Unit))
            && input.generics.params.is_empty()
    };
    if !syn::parse2(item.clone()).is_ok_and(|input| is_unit(&input)) {
        let error = Error::new_spanned(
            &item,
            "`#[kernel]` goes on a struct with no fields and no generics, such as `struct Fft1024;`",
        );
        return error.into_compile_error().into_iter().chain(item).collect();
    }
    let (mut krate, mut rest) = (quote!(::kronfft), options.clone());
    // A mistake among the options is left for `Call::item` to report.
    if let Ok(Options(mut parsed)) = Options::parse(options)
        && let Some(position) = parsed.iter().position(|option| option.0 == "crate")
    {
        let path = parsed.remove(position).1;
        if syn::parse::Parser::parse2(syn::Path::parse_mod_style, path.clone()).is_err() {
            let error =
                Error::new_spanned(path, "expected the path of kronfft, without quotes, as in `crate = ::my_fft`")
                    .into_compile_error();
            return quote!(#error #item);
        }
        (krate, rest) = (path, parsed.iter().map(|(name, value)| quote!(#name = #value,)).collect());
    }
    quote!(#krate::__with_target! { item (#item) #rest })
}

/// Derives what every kernel has, unless one of `attributes` does.
fn derives(attributes: &[Attribute]) -> TokenStream {
    let lists = attributes
        .iter()
        .filter(|attribute| attribute.path().segments.last().is_some_and(|last| last.ident == "derive"))
        .filter_map(|attribute| attribute.meta.require_list().ok());
    let derived: Vec<String> = lists.flat_map(|list| list.tokens.clone()).map(|token| token.to_string()).collect();
    let wanted = [
        ("Clone", quote!(clone::Clone)),
        ("Copy", quote!(marker::Copy)),
        ("Debug", quote!(fmt::Debug)),
        ("Default", quote!(default::Default)),
    ];
    let missing =
        wanted.into_iter().filter(|(name, _)| !derived.iter().any(|other| other == name)).map(|(_, path)| path);
    quote!(#[::core::prelude::v1::derive(#(::core::#missing),*)])
}
