//! Programs to tokens.

mod dispatch;
mod expression;
mod planner;
mod routine;
mod source;
mod tables;
mod variant;

use crate::compile::Compiled;
use crate::machine::Target;
use crate::program::{Interface, Signature};
use crate::spec::{Batch, Spec};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub use dispatch::source;
pub use planner::codelets;

/// Implements the kernel traits for the type `name`. `runtime` is the path of the support for generated code.
pub fn implementations(name: &Ident, transforms: &[Compiled], runtime: &TokenStream, target: &Target) -> TokenStream {
    let first = &transforms[0].interface;
    let scalar = primitive(first.scalar.name());
    let len = |compiled: &Compiled| match compiled.interface.signature {
        Signature::Interleaved { len } => Some(len),
        _ => None,
    };
    let most_scratch = transforms.iter().map(Compiled::scratch).max();
    let by_length = transforms.iter().map(len).collect::<Option<Vec<usize>>>().map(|lengths| {
        quote! {
            unsafe impl #runtime::ByLength for #name {
                type Scalar = #scalar;
                const LENGTHS: &'static [::core::primitive::usize] = &[#(#lengths),*];
                const MOST_SCRATCH: ::core::primitive::usize = #most_scratch;

                #[inline]
                fn run_by_length<const __INVERSE: ::core::primitive::bool>(
                    __data: &mut [#runtime::Complex<#scalar>],
                    __scratch: ::core::option::Option<&mut [#runtime::Complex<#scalar>]>,
                ) -> ::core::option::Option<::core::result::Result<(), #runtime::Error>> {
                    ::core::option::Option::Some(match __data.len() {
                        #(#lengths => #runtime::run_slice::<Self, #scalar, #lengths, __INVERSE>(__data, __scratch),)*
                        _ => return ::core::option::Option::None,
                    })
                }
            }
        }
    });
    let bakeable = (target.dynamic && first.plannable).then(|| {
        let entries = transforms.iter().map(|compiled| {
            let [forward, inverse] = compiled.interface.scales;
            let constructor = match compiled.interface.signature {
                Signature::Real { samples, bins } => quote!(real::<Self, #samples, #bins>),
                Signature::Interleaved { len } | Signature::Split { len } => quote!(complex::<Self, #len>),
            };
            quote!(__register(unsafe { #runtime::Baked::#constructor([#forward, #inverse]) });)
        });
        quote! {
            unsafe impl #runtime::Bakeable for #name {
                type Scalar = #scalar;

                #[inline]
                fn register(__register: &mut dyn ::core::ops::FnMut(#runtime::Baked<#scalar>)) {
                    #(#entries)*
                }
            }
        }
    });
    let transforms = transforms.iter().map(|compiled| implementation(name, compiled, runtime, target));
    quote! {
        #by_length
        #bakeable
        #(#transforms)*
    }
}

/// The path of a primitive type, whose plain name a user may have taken.
fn primitive(name: &str) -> TokenStream {
    let name = format_ident!("{name}");
    quote!(::core::primitive::#name)
}

/// The runtime's type for it.
fn signature(interface: &Interface) -> TokenStream {
    match interface.signature {
        Signature::Interleaved { len } => quote!(Interleaved<#len>),
        Signature::Split { len } => quote!(Split<#len>),
        Signature::Real { samples, bins } => quote!(Real<#samples, #bins>),
    }
}

/// A `tune::Candidate` of the `kernel`, which is an expression.
pub fn candidate(
    kernel: &TokenStream,
    interface: &Interface,
    spec: &Spec,
    options: &str,
    krate: &TokenStream,
) -> TokenStream {
    let (scalar, signature, scale) = (primitive(interface.scalar.name()), signature(interface), interface.scales[0]);
    let Spec { dims, batch: Batch { outer, inner }, .. } = spec;
    let real = matches!(interface.signature, Signature::Real { .. });
    let split = matches!(interface.signature, Signature::Split { .. });
    quote! {{
        let __kernel = #kernel;
        let __problem = #krate::tune::Problem {
            dims: &[#(#dims),*], outer: #outer, inner: #inner, real: #real, split: #split, scale: #scale,
        };
        unsafe {
            #krate::tune::Candidate::<#scalar>::new::<_, #krate::__private::#signature, #split>(
                __kernel, #options, __problem,
            )
        }
    }}
}

/// The contents of a transform's module. That keeps out the user's items, but not their macros, and may have no prelude.
pub fn module(compiled: &Compiled, runtime: &TokenStream, target: &Target) -> TokenStream {
    let tables = tables::statics(&compiled.tables, compiled.interface.scalar, target.big_endian);
    let code: TokenStream = source(compiled).parse().expect("generated code is made of tokens");
    quote! {
        use #runtime as rt;
        use ::core::option::Option::{self, None, Some};
        #tables
        #code
    }
}

fn implementation(name: &Ident, compiled: &Compiled, runtime: &TokenStream, target: &Target) -> TokenStream {
    let (interface, scratch, module) = (&compiled.interface, compiled.scratch(), module(compiled, runtime, target));
    let (scalar, signature) = (primitive(interface.scalar.name()), signature(interface));
    let block = compiled.variants[0].has_route(|route| route.block).then(|| {
        quote! {
            unsafe impl #runtime::CompiledBlock<#scalar, #runtime::#signature> for #name {
                #[inline]
                unsafe fn run_block<const __INVERSE: ::core::primitive::bool, const __IN_PLACE: ::core::primitive::bool>(
                    __input: *mut #scalar,
                    __output: *mut #scalar,
                ) -> ::core::primitive::u32 {
                    let __lent = ::core::option::Option::None;
                    unsafe { __transform::run_block::<__INVERSE, __IN_PLACE>(__input, __output, __lent) }
                }
            }
        }
    });
    quote! {
        const _: () = {
            mod __transform {
                #module
            }

            #block

            unsafe impl #runtime::Compiled<#scalar, #runtime::#signature> for #name {
                const SCRATCH: ::core::primitive::usize = #scratch;

                #[inline]
                unsafe fn run<const __INVERSE: ::core::primitive::bool, const __IN_PLACE: ::core::primitive::bool>(
                    __input: *mut #scalar,
                    __output: *mut #scalar,
                    __lent: ::core::option::Option<*mut #scalar>,
                ) {
                    unsafe { __transform::run::<__INVERSE, __IN_PLACE>(__input, __output, __lent) }
                }

                #[inline]
                fn describe() -> #runtime::Info {
                    __transform::describe()
                }

                #[inline]
                fn bin(__position: ::core::primitive::usize) -> ::core::primitive::usize {
                    __transform::bin(__position)
                }
            }
        };
    }
}
