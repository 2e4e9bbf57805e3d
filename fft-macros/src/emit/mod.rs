//! Programs to tokens.

mod dispatch;
mod jobs;
mod scope;
mod tables;
pub mod traits;
mod variant;

use crate::compiled::Compiled;
use crate::spec::{Batch, Job, Spec};
use fft_codegen::machine::{Scalar, Target};
use fft_codegen::program::{Interface, Signature};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use traits::{KernelType, primitive, signature};

pub use dispatch::source;

/// The tokens of a macro call that reach its expansion.
pub struct UserCode<'a> {
    /// The kernel's type.
    pub name: &'a Ident,
    /// The expression for the user's own window.
    pub window: Option<&'a TokenStream>,
    /// The paths of constants that must have these values.
    pub constants: Vec<(TokenStream, f64)>,
}

/// The items of a kernel.
pub struct Code {
    /// These hold the user's expressions, and need a scope in which the user's names have their meaning.
    pub users: TokenStream,
    /// These implement the traits, and need `users` and the kernel's type in scope.
    pub ours: TokenStream,
}

/// `specs` are those of the `transforms`, and `runtime` is the path of the support for generated code.
pub fn code(user: &UserCode, specs: &[Spec], transforms: &[Compiled], runtime: &TokenStream, target: &Target) -> Code {
    let UserCode { name, window, constants } = user;
    let paths = constants.iter().map(|(path, _)| path);
    let mentioned = quote!(#name #window #(#paths)*);
    let [alias, window_name] = ["__Kernel", "__window"].map(|stem| scope::unused_name(stem, &mentioned));

    let widest = if specs.iter().all(|spec| spec.scalar == Scalar::F32) { "f32" } else { "f64" };
    let scalar = primitive(runtime, widest);
    let checks = constants.iter().map(|(path, value)| scope::constant_check(path, *value, &scalar, runtime));
    let function = window.map(|array| scope::window_function(&window_name, array, &scalar, window_len(&specs[0])));

    let kernel = KernelType::new(&alias, window.and(Some(&window_name)), transforms, runtime, target);
    Code {
        users: checks.chain(function).collect(),
        ours: scope::inner(name, &alias, jobs::implementations(kernel, specs)),
    }
}

fn window_len(spec: &Spec) -> usize {
    if let Job::Analysis(analysis) = &spec.job { analysis.samples } else { 2 * spec.n() }
}

/// A `tune::Candidate` of the `kernel`, which is an expression.
pub fn candidate(
    kernel: &TokenStream,
    interface: &Interface,
    spec: &Spec,
    options: &str,
    krate: &TokenStream,
) -> TokenStream {
    let runtime = quote!(#krate::__private);
    let (scalar, signature) = (primitive(&runtime, interface.scalar.name()), signature(interface));
    let (Spec { dims, batch: Batch { outer, inner }, .. }, scale) = (spec, interface.scales[0].to_bits());
    let real = matches!(interface.signature, Signature::Real { .. });
    let split = matches!(interface.signature, Signature::Split { .. });
    let problem = quote! {
        #krate::tune::Problem {
            dims: &[#(#dims),*], outer: #outer, inner: #inner, real: #real, split: #split,
            scale: #runtime::builtin::f64::from_bits(#scale),
        }
    };
    // The `unsafe` is sound because the problem and the signature both describe `kernel`.
    quote! {
        unsafe { #krate::tune::Candidate::<#scalar>::new::<_, #runtime::#signature, #split>(#kernel, #options, #problem) }
    }
}
