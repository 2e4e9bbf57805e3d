//! Programs to tokens.

mod dispatch;
mod routine;
mod source;
mod tables;
mod variant;

use crate::compile::Compiled;
use crate::target::Target;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub use dispatch::source;

/// Implements the kernel traits for the type `name`. `runtime` is the path of the support for generated code.
pub fn implementations(name: &Ident, transforms: &[Compiled], runtime: &TokenStream, target: &Target) -> TokenStream {
    let spec = &transforms[0].spec;
    let scalar = format_ident!("{}", spec.scalar.name());
    let lengths: Vec<usize> = transforms.iter().map(|compiled| compiled.spec.elements()).collect();
    let most_scratch = transforms.iter().map(Compiled::scratch).max();
    let by_length = (!spec.real && !spec.split).then(|| {
        quote! {
            impl #runtime::ByLength for #name {
                type Scalar = #scalar;
                const LENGTHS: &'static [usize] = &[#(#lengths),*];
                const MOST_SCRATCH: usize = #most_scratch;

                #[inline]
                fn run_by_length<const __INVERSE: bool>(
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
    let transforms = transforms.iter().map(|compiled| implementation(name, compiled, runtime, target));
    quote! {
        impl #runtime::Kernel for #name {}
        #by_length
        #(#transforms)*
    }
}

fn implementation(name: &Ident, compiled: &Compiled, runtime: &TokenStream, target: &Target) -> TokenStream {
    let spec = &compiled.spec;
    let (scalar, elements, bins, scratch) =
        (format_ident!("{}", spec.scalar.name()), spec.elements(), spec.bins(), compiled.scratch());
    let signature = match (spec.real, spec.split) {
        (true, _) => quote!(Real<#elements, #bins>),
        (_, true) => quote!(Split<#elements>),
        _ => quote!(Interleaved<#elements>),
    };
    let tables = tables::statics(&compiled.tables, spec.scalar, target.big_endian);
    let code: TokenStream = source(compiled).parse().expect("generated code is made of tokens");
    let block = spec.scalar.is_fixed().then(|| {
        quote! {
            unsafe impl #runtime::CompiledBlock<#scalar, #runtime::#signature> for #name {
                #[inline]
                unsafe fn run_block<const __INVERSE: bool, const __IN_PLACE: bool>(__input: *mut #scalar, __output: *mut #scalar) -> u32 {
                    unsafe { __transform::run_block::<__INVERSE, __IN_PLACE>(__input, __output, ::core::option::Option::None) }
                }
            }
        }
    });
    // The module keeps the user's names out of the generated code.
    quote! {
        const _: () = {
            mod __transform {
                use #runtime as rt;
                #tables
                #code
            }

            #block

            unsafe impl #runtime::Compiled<#scalar, #runtime::#signature> for #name {
                const SCRATCH: usize = #scratch;

                #[inline]
                unsafe fn run<const __INVERSE: bool, const __IN_PLACE: bool>(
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
                fn bin(__position: usize) -> usize {
                    __transform::bin(__position)
                }
            }
        };
    }
}
