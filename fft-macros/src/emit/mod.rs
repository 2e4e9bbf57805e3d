//! Programs to tokens.

mod dispatch;
mod expression;
mod planner;
mod routine;
mod source;
mod tables;
mod variant;

use crate::compile::Compiled;
use crate::options::Spec;
use crate::target::Target;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub use dispatch::source;
pub use planner::codelets;

/// Implements the kernel traits for the type `name`. `runtime` is the path of the support for generated code.
pub fn implementations(name: &Ident, transforms: &[Compiled], runtime: &TokenStream, target: &Target) -> TokenStream {
    let spec = &transforms[0].spec;
    let scalar = primitive(spec.scalar.name());
    let lengths: Vec<usize> = transforms.iter().map(|compiled| compiled.spec.elements()).collect();
    let most_scratch = transforms.iter().map(Compiled::scratch).max();
    let by_length = (!spec.real && !spec.split).then(|| {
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
    let is_plain = spec.dims.len() == 1 && spec.batch == 1 && !spec.split && !spec.scrambled && !spec.scalar.is_fixed();
    let bakeable = (target.dynamic && is_plain).then(|| {
        let entries = transforms.iter().map(|Compiled { spec, .. }| {
            let (n, bins, [forward, inverse]) = (spec.n(), spec.bins(), spec.scales());
            let constructor = if spec.real { quote!(real::<Self, #n, #bins>) } else { quote!(complex::<Self, #n>) };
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

fn signature(spec: &Spec) -> TokenStream {
    let (elements, bins) = (spec.elements(), spec.bins());
    match (spec.real, spec.split) {
        (true, _) => quote!(Real<#elements, #bins>),
        (_, true) => quote!(Split<#elements>),
        _ => quote!(Interleaved<#elements>),
    }
}

/// A `tune::Candidate` of the `kernel`, which is an expression.
pub fn candidate(kernel: &TokenStream, spec: &Spec, options: &str, krate: &TokenStream) -> TokenStream {
    let (scalar, signature, scale) = (primitive(spec.scalar.name()), signature(spec), spec.scales()[0]);
    let (Spec { dims, real, split, .. }, (outer, inner)) = (spec, spec.outer_and_inner());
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

fn implementation(name: &Ident, compiled: &Compiled, runtime: &TokenStream, target: &Target) -> TokenStream {
    let spec = &compiled.spec;
    let (scalar, signature, scratch) = (primitive(spec.scalar.name()), signature(spec), compiled.scratch());
    let tables = tables::statics(&compiled.tables, spec.scalar, target.big_endian);
    let code: TokenStream = source(compiled).parse().expect("generated code is made of tokens");
    let block = spec.scalar.is_fixed().then(|| {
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
    // The module keeps out the user's items, but not their macros, and it may have no prelude.
    quote! {
        const _: () = {
            mod __transform {
                use #runtime as rt;
                use ::core::option::Option::{self, None, Some};
                #tables
                #code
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
