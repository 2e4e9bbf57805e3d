//! What each macro expands to.

use super::tokens::{list, word};
use super::{Options, float, job};
use crate::compile::{compile, is_possible};
use crate::compiled::Compiled;
use crate::emit;
use crate::spec::Spec;
use fft_codegen::machine::Target;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Attribute, Data, DeriveInput, Error, Fields, Result};

/// A call of the hidden procedural macro, as the wrapper macros write it: `unsafe mode crate [target] (item) options`.
///
/// The mode is `value` for `fft!`, `source` for `fft_source!`, `candidates` for `candidates!`, and `item` for
/// `#[kernel]`. Only the mode `item` has an item, and there the options are in parentheses too.
struct Invocation {
    /// Where the caller wrote `unsafe`, to promise that the crate and the target are the true ones.
    promise: Span,
    mode: String,
    krate: TokenStream,
    target: Target,
    item: TokenStream,
    options: TokenStream,
}

/// The options of one kernel, with the `Spec` and the compiled code of each of its transforms, in the same order.
struct CompiledOptions {
    options: Options,
    specs: Vec<Spec>,
    transforms: Vec<Compiled>,
}

impl Invocation {
    fn parse(input: TokenStream) -> Option<Self> {
        let mut tokens = input.into_iter();
        let promise = tokens.next().filter(|word| word.to_string() == "unsafe")?.span();
        let (mode, krate) = (tokens.next()?.to_string(), tokens.next()?);
        let (TokenTree::Group(flags), TokenTree::Group(item)) = (tokens.next()?, tokens.next()?) else { return None };
        let flags: Vec<String> =
            flags.stream().into_iter().filter_map(|flag| word(&flag.into())).map(|flag| flag.to_string()).collect();
        let target = Target::new(&|name| flags.iter().any(|flag| flag == name));
        let options = match &tokens.collect::<Vec<_>>()[..] {
            [TokenTree::Group(options)] if mode == "item" => options.stream(),
            options => options.iter().cloned().collect(),
        };
        Some(Self { promise, mode, krate: krate.into(), target, item: item.stream(), options })
    }

    fn runtime(&self) -> TokenStream {
        let krate = &self.krate;
        quote!(#krate::__private)
    }

    /// Expands `candidates!` to an array with one kernel for each valid combination of its options.
    fn candidates(&self) -> Result<TokenStream> {
        let options = Options::parse(self.options.clone())?;
        let valid = options.candidates(&self.target, |options, spec| {
            is_possible(spec, &self.target).map_err(|refusal| options.error(refusal))
        })?;
        let candidates =
            valid.iter().map(|(options, spec)| self.candidate(options, spec)).collect::<Result<Vec<_>>>()?;
        Ok(quote!([#(#candidates),*]))
    }

    fn candidate(&self, options: &Options, spec: &Spec) -> Result<TokenStream> {
        let compiled = self.compile(options)?;
        Ok(emit::candidate(
            &self.value(&compiled),
            &compiled.transforms[0].interface,
            spec,
            &options.text(),
            &self.krate,
        ))
    }

    fn compile(&self, options: &Options) -> Result<CompiledOptions> {
        let specs = options.specs(&self.target)?;
        let transforms = compile(&specs, &self.target).map_err(|refusal| options.error(refusal))?;
        Ok(CompiledOptions { options: options.clone(), specs, transforms })
    }

    fn compile_options(&self) -> Result<CompiledOptions> {
        self.compile(&Options::parse(self.options.clone())?)
    }

    /// The items that make the type `name` a kernel.
    fn code(&self, name: &Ident, CompiledOptions { options, specs, transforms }: &CompiledOptions) -> emit::Code {
        let runtime = self.runtime();
        let window = options.get("window").filter(|_| transforms[0].has_given_window());
        let user_code = emit::UserCode { name, window, constants: assumed_constants(options) };
        let mut code = emit::code(&user_code, specs, transforms, &runtime, &self.target);
        code.ours.extend(quote_spanned!(self.promise=> #[doc(hidden)] unsafe impl #runtime::Kernel for #name {}));
        code
    }

    /// Expands `fft!` to a block that declares a kernel's type and evaluates to its one value.
    fn value(&self, compiled: &CompiledOptions) -> TokenStream {
        let name = Ident::new("FftKernel", Span::call_site());
        let (derives, emit::Code { users, ours }) = (self.derives(&[]), self.code(&name, compiled));
        // The inner block keeps our `FftKernel` from hiding one that the user's code names.
        quote!({
            #users
            {
                #derives
                struct #name;
                #ours
                #name
            }
        })
    }

    /// Expands `#[kernel]` to the user's struct and the items that make it a kernel.
    fn item(&self) -> TokenStream {
        let Some(item) = syn::parse2(self.item.clone()).ok().filter(is_unit_struct) else {
            let message = "`#[kernel]` goes on a struct with no fields and no generics, such as `struct Fft1024;`";
            let (item, error) = (&self.item, self.compile_error(&Error::new_spanned(&self.item, message)));
            return quote!(const _: () = #error; #item);
        };
        let DeriveInput { attrs, vis, ident, .. } = &item;
        match self.compile_options() {
            Ok(compiled) => {
                let (derives, emit::Code { users, ours }) = (self.derives(attrs), self.code(ident, &compiled));
                // Our items name the type, which warns if it is deprecated. The `allow` is written only in that case,
                // because it would clash with a user's `forbid`.
                let is_deprecated = attrs.iter().any(|attribute| attribute.path().is_ident("deprecated"));
                let allow = is_deprecated.then(|| quote!(#[allow(deprecated)]));
                quote!(#derives #item #allow const _: () = { #users #ours };)
            }
            // The struct becomes an alias of a type that has the error in it. rustc says nothing more about such a
            // type, wherever it is used, so the user sees one error.
            Err(error) => {
                let error = self.compile_error(&error);
                quote!(#vis type #ident = [(); #error]; #[allow(non_upper_case_globals)] #vis const #ident: #ident = [];)
            }
        }
    }

    /// Expands `fft_source!` to a string literal of the generated code.
    fn source(&self) -> Result<TokenStream> {
        let sources: Vec<String> = self.compile_options()?.transforms.iter().map(emit::source).collect();
        Ok(sources.join("\n").into_token_stream())
    }

    /// Derives the traits that every kernel has, except for those that the user's `attributes` derive already.
    fn derives(&self, attributes: &[Attribute]) -> TokenStream {
        let lists = attributes
            .iter()
            .filter(|attribute| attribute.path().segments.last().is_some_and(|last| last.ident == "derive"))
            .filter_map(|attribute| attribute.meta.require_list().ok());
        let derived: Vec<String> = lists.flat_map(|list| list.tokens.clone()).map(|token| token.to_string()).collect();
        let missing = ["Clone", "Copy", "Debug", "Default"]
            .into_iter()
            .filter(|name| !derived.iter().any(|other| other == name))
            .map(|name| Ident::new(name, Span::call_site()));
        let runtime = self.runtime();
        quote!(#[#runtime::builtin::derive(#(#runtime::builtin::#missing),*)])
    }

    /// Builds an expression that reports `error`. The one that syn makes calls `::core`, which may be the user's own
    /// crate.
    fn compile_error(&self, error: &Error) -> TokenStream {
        // rustc underlines a macro call from its first token to its last, so those take the spans that syn gives them.
        // `$crate` cannot be the first, because its own span is what tells rustc which crate it is.
        let spans: Vec<Span> = error.to_compile_error().into_iter().map(|token| token.span()).collect();
        let (runtime, message) = (self.runtime(), error.to_string());
        let name = quote_spanned!(spans[0]=> __builtin::compile_error!);
        let arguments = quote_spanned!(spans[spans.len() - 1]=> { #message });
        // rustc puts off a macro that needs an import, and expands such macros in reverse order. Each error is put off twice,
        // so that a file's errors are reported in the order of its lines.
        let import = quote!(use #runtime::builtin as __builtin;);
        quote!({ #import __builtin::unchanged!({ #import #name #arguments }) })
    }
}

pub fn call(input: TokenStream) -> TokenStream {
    let Some(call) = Invocation::parse(input) else {
        return Error::new(Span::call_site(), "call this through the macros of kronfft").into_compile_error();
    };
    let expansion = match call.mode.as_str() {
        "item" => Ok(call.item()),
        "candidates" => call.candidates(),
        "source" => call.source(),
        _ => call.compile_options().map(|compiled| call.value(&compiled)),
    };
    expansion.unwrap_or_else(|error| call.compile_error(&error))
}

fn is_unit_struct(item: &DeriveInput) -> bool {
    matches!(&item.data, Data::Struct(data) if matches!(data.fields, Fields::Unit)) && item.generics.params.is_empty()
}

/// Lists the constants in `scale`, `offset` and a window's beta whose values were guessed, for the generated code to check.
fn assumed_constants(options: &Options) -> Vec<(TokenStream, f64)> {
    let factors = options.get("scale").and_then(|scale| list(scale).ok()?).unwrap_or_default();
    let beta = options.get("window").and_then(job::WindowCall::find).map(|call| call.beta);
    factors.iter().chain(&beta).chain(options.get("offset")).flat_map(float::assumed_constants).collect()
}
