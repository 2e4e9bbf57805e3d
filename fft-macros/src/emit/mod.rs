//! Programs to tokens.

mod dispatch;
mod jobs;
mod tables;
mod traits;
mod variant;

use crate::compile::Compiled;
use crate::spec::{Batch, Spec};
use fft_codegen::machine::Target;
use fft_codegen::program::{Interface, Signature};
use proc_macro2::TokenStream;
use quote::quote;
use traits::{primitive, signature};

pub use dispatch::source;
pub use jobs::implementations;
pub use traits::Kernel;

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
