//! The runtime's hidden traits, implemented for a kernel's type.
//!
//! The user's traits are in scope in these `impl`s, and could capture a method call. So they call only by path, and convert
//! pointers with `as`. A const parameter is passed in braces, or a user's type of that name would be passed in its place.

use super::{dispatch, tables};
use crate::compiled::Compiled;
use fft_codegen::machine::{Scalar, Target};
use fft_codegen::program::{Interface, Signature, Task};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The path of a primitive type, whose plain name a user may have taken.
pub fn primitive(runtime: &TokenStream, name: &str) -> TokenStream {
    let name = format_ident!("{name}");
    quote!(#runtime::builtin::#name)
}

/// The runtime's type for it.
pub fn signature(interface: &Interface) -> TokenStream {
    match interface.signature {
        Signature::Interleaved { len } => quote!(Interleaved<#len>),
        Signature::Split { len } => quote!(Split<#len>),
        Signature::Real { samples, bins } => quote!(Real<#samples, #bins>),
        Signature::Cosine { len, .. } => quote!(Cosine<#len>),
        Signature::Lapped { coefficients } => {
            let samples = 2 * coefficients;
            quote!(Lapped<#samples, #coefficients>)
        }
    }
}

pub struct KernelType<'a> {
    pub name: &'a Ident,
    /// The function that gives the user's own window.
    pub window: Option<&'a Ident>,
    /// The path of the support for generated code.
    pub runtime: &'a TokenStream,
    pub target: &'a Target,
    /// With two scalars, each `impl` is generic over them, so that generic code can call it.
    pub generics: TokenStream,
    pub scalar: TokenStream,
    /// For each length, a transform for each scalar.
    pub lengths: Vec<&'a [Compiled]>,
}

impl<'a> KernelType<'a> {
    /// `transforms` has each length in turn, for each scalar.
    pub fn new(
        name: &'a Ident,
        window: Option<&'a Ident>,
        transforms: &'a [Compiled],
        runtime: &'a TokenStream,
        target: &'a Target,
    ) -> Self {
        let first = transforms[0].interface.scalar;
        let is_generic = transforms.iter().any(|compiled| compiled.interface.scalar != first);
        let (generics, scalar) = match is_generic {
            true => (quote!(<__T: #runtime::Either>), quote!(__T)),
            false => (quote!(), primitive(runtime, first.name())),
        };
        Self {
            name,
            window,
            runtime,
            target,
            generics,
            scalar,
            lengths: transforms.chunks(1 + usize::from(is_generic)).collect(),
        }
    }

    /// The modules of one length, and the `items` that call them.
    pub fn code(&self, scalars: &[Compiled], items: TokenStream) -> TokenStream {
        let names = scalars.iter().map(module_name);
        let modules = scalars.iter().map(|compiled| module(compiled, self.runtime, self.target));
        quote!(const _: () = { #(mod #names { #modules })* #items };)
    }

    /// The arguments for an entry of `module`, given pointers to the two arrays. They evaluate the user's window, so that
    /// happens once for each call, on the caller's thread, before any data is touched.
    pub fn arguments(&self, module: &Ident, [input, output]: [TokenStream; 2]) -> TokenStream {
        let (runtime, pointer) = (self.runtime, quote!(*mut #module::T));
        let window = self.window.map(|window| quote!(#window() as *const #module::T as #pointer));
        quote!(#input as #pointer, #output as #pointer, #runtime::cast_lent(__lent), #window)
    }

    /// The items that `Compiled` and `Job` both have.
    pub fn description(&self, scalars: &[Compiled]) -> TokenStream {
        let runtime = self.runtime;
        let scratch = self.for_scalar(scalars, |compiled, _| quote::ToTokens::into_token_stream(compiled.scratch()));
        let scratch_here = self.for_scalar(scalars, |_, module| quote!(#module::scratch_here()));
        let describe = self.for_scalar(scalars, |_, module| quote!(#module::describe()));
        quote! {
            const SCRATCH: #runtime::builtin::usize = #scratch;

            #[inline]
            fn scratch_here() -> #runtime::builtin::usize { #scratch_here }

            #[inline]
            fn describe() -> #runtime::Info { #describe }
        }
    }

    /// The traits that are built on the transforms.
    pub fn conveniences(&self) -> TokenStream {
        let lens = self.lengths[0][0].interface.signature.lens();
        [self.one_length(lens), self.by_length(), self.bakeable()].into_iter().flatten().collect()
    }

    /// The scalars of scratch that are enough for each length.
    pub fn most_scratch(&self) -> TokenStream {
        self.for_scalar(self.lengths[0], |one, _| {
            let all = self.lengths.iter().copied().flatten();
            let most = all.filter(|other| other.interface.scalar == one.interface.scalar).map(Compiled::scratch).max();
            quote!(#most)
        })
    }

    /// The `value` for the scalar that is in use. It gets that scalar's transform and the name of its module.
    pub fn for_scalar(&self, scalars: &[Compiled], value: impl Fn(&Compiled, Ident) -> TokenStream) -> TokenStream {
        let (runtime, of) = (self.runtime, |compiled: &Compiled| value(compiled, module_name(compiled)));
        match scalars {
            [first, second] => {
                let [single, double] =
                    if first.interface.scalar == Scalar::F32 { [first, second] } else { [second, first] }.map(of);
                quote!(if <__T as #runtime::Either>::__IS_F64 { #double } else { #single })
            }
            _ => of(&scalars[0]),
        }
    }

    pub fn one_length(&self, [len, bins]: [usize; 2]) -> Option<TokenStream> {
        let (Self { name, runtime, .. }, [scalars]) = (self, &self.lengths[..]) else { return None };
        let scratch = scalars.iter().map(|compiled| {
            let (scalar, scratch) = (primitive(runtime, compiled.interface.scalar.name()), compiled.scratch());
            quote!(#runtime::lent_len::<#scalar>(#scratch))
        });
        let scratch = scratch.reduce(|a, b| quote!(if #a > #b { #a } else { #b }));
        Some(quote! {
            #[doc(hidden)]
            unsafe impl #runtime::OneLength for #name {
                const LENS: [#runtime::builtin::usize; 3] = [#len, #bins, #scratch];
            }
        })
    }

    fn by_length(&self) -> Option<TokenStream> {
        let Self { name, runtime, generics, scalar, lengths, .. } = self;
        let kind = match lengths[0][0].interface.signature {
            Signature::Interleaved { .. } => quote!(ComplexKind),
            Signature::Real { .. } => quote!(RealKind),
            Signature::Cosine { .. } => quote!(CosineKind),
            Signature::Lapped { .. } => quote!(LappedKind),
            Signature::Split { .. } => return None,
        };
        let lens: Vec<usize> = lengths.iter().map(|scalars| scalars[0].interface.signature.lens()[0]).collect();
        let runs = lengths.iter().map(|scalars| match scalars[0].interface.signature {
            Signature::Cosine { len, .. } => quote!(cosine::<Self, #len, { __INVERSE }, { __IN_PLACE }>),
            Signature::Lapped { coefficients } => {
                let samples = 2 * coefficients;
                quote!(lapped::<Self, #samples, #coefficients, { __INVERSE }>)
            }
            Signature::Real { samples, bins } => {
                let method = if scalars[0].works_in_place() { quote!(real) } else { quote!(unpacked) };
                quote!(#method::<Self, #samples, #bins, { __INVERSE }, { __IN_PLACE }>)
            }
            Signature::Interleaved { len } | Signature::Split { len } => {
                quote!(complex::<Self, #len, { __INVERSE }, { __IN_PLACE }>)
            }
        });
        let most_scratch = self.most_scratch();
        Some(quote! {
            #[doc(hidden)]
            unsafe impl #generics #runtime::ByLength<#scalar, #runtime::#kind> for #name {
                const LENGTHS: &'static [#runtime::builtin::usize] = &[#(#lens),*];
                const MOST_SCRATCH: #runtime::builtin::usize = #most_scratch;

                #[inline]
                fn run_by_length<const __INVERSE: #runtime::builtin::bool, const __IN_PLACE: #runtime::builtin::bool>(
                    __len: #runtime::builtin::usize,
                    __call: #runtime::Call<'_, #scalar>,
                ) -> #runtime::builtin::Option<#runtime::builtin::Result<(), #runtime::Error>> {
                    #runtime::builtin::Some(match __len {
                        #(#lens => #runtime::Call::#runs(__call),)*
                        _ => return #runtime::builtin::None,
                    })
                }
            }
        })
    }

    fn bakeable(&self) -> Option<TokenStream> {
        let Self { name, runtime, generics, scalar, lengths, target, .. } = self;
        let entries = lengths.iter().map(|scalars| {
            // As bits, because clippy objects to a literal that resembles √2.
            let [forward, inverse] = scalars[0]
                .interface
                .scales
                .map(f64::to_bits)
                .map(|bits| quote!(#runtime::builtin::f64::from_bits(#bits)));
            let constructor = match scalars[0].interface.signature {
                Signature::Cosine { len, index, ortho } => quote!(cosine::<Self, #len, #index, #ortho>),
                Signature::Lapped { coefficients } => {
                    let samples = 2 * coefficients;
                    quote!(lapped::<Self, #samples, #coefficients>)
                }
                Signature::Real { samples, bins } if scalars[0].works_in_place() => {
                    quote!(real::<Self, #samples, #bins, true>)
                }
                Signature::Real { samples, bins } => quote!(real::<Self, #samples, #bins, false>),
                Signature::Interleaved { len } | Signature::Split { len } => quote!(complex::<Self, #len>),
            };
            quote!(__register(unsafe { #runtime::Baked::#constructor([#forward, #inverse]) });)
        });
        (target.dynamic && lengths[0][0].interface.plannable).then(|| {
            quote! {
                #[doc(hidden)]
                unsafe impl #generics #runtime::Bakeable<#scalar> for #name {
                    #[inline]
                    fn register(__register: &mut dyn #runtime::builtin::FnMut(#runtime::Baked<#scalar>)) {
                        #(#entries)*
                    }
                }
            }
        })
    }

    pub fn compiled(&self, scalars: &[Compiled]) -> TokenStream {
        let Self { name, runtime, generics, scalar, .. } = self;
        let (signature, first) = (signature(&scalars[0].interface), module_name(&scalars[0]));
        let description = self.description(scalars);
        let run = self.for_scalar(scalars, |_, module| {
            let arguments = self.arguments(&module, [quote!(__input), quote!(__output)]);
            quote!(#module::run::<{ __INVERSE }, { __IN_PLACE }>(#arguments))
        });
        let block = scalars[0].variants[0].has_route(|route| route.task == Task::BlockTransform).then(|| {
            quote! {
                #[doc(hidden)]
                unsafe impl #runtime::CompiledBlock<#scalar, #runtime::#signature> for #name {
                    #[inline]
                    unsafe fn run_block<const __INVERSE: #runtime::builtin::bool, const __IN_PLACE: #runtime::builtin::bool>(
                        __input: *mut #scalar,
                        __output: *mut #scalar,
                    ) -> #runtime::builtin::u32 {
                        unsafe { #first::run_block::<{ __INVERSE }, { __IN_PLACE }>(__input, __output, #runtime::builtin::None) }
                    }
                }
            }
        });
        quote! {
            #block

            #[doc(hidden)]
            unsafe impl #generics #runtime::Compiled<#scalar, #runtime::#signature> for #name {
                #description

                #[inline]
                unsafe fn run<const __INVERSE: #runtime::builtin::bool, const __IN_PLACE: #runtime::builtin::bool>(
                    __input: *mut #scalar,
                    __output: *mut #scalar,
                    __lent: #runtime::builtin::Option<*mut #scalar>,
                ) {
                    unsafe { #run }
                }

                #[inline]
                fn bin(__position: #runtime::builtin::usize) -> #runtime::builtin::usize {
                    #first::bin(__position)
                }
            }
        }
    }
}

/// The contents of a transform's module, which keeps out the user's items and traits. The user's macros and crates are
/// still in scope there, and the prelude may not be.
pub fn module(compiled: &Compiled, runtime: &TokenStream, target: &Target) -> TokenStream {
    let tables = tables::statics(&compiled.tables, compiled.interface.scalar, target.big_endian);
    let code: TokenStream = dispatch::source(compiled).parse().expect("generated code is made of tokens");
    quote! {
        use #runtime as rt;
        use #runtime::builtin::*;
        #tables
        #code
    }
}

pub fn module_name(compiled: &Compiled) -> Ident {
    format_ident!("__transform_{}", compiled.interface.scalar.name())
}
