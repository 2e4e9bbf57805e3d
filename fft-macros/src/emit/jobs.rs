//! A kernel's traits, with those of the work around its transform.

use super::traits::{Kernel, module_name, primitive};
use crate::compile::Compiled;
use crate::spec::{Job, Output, Spec};
use fft_codegen::program::Signature;
use proc_macro2::TokenStream;
use quote::quote;

/// `specs` are those of the kernel's transforms, and `window` is the value of that option.
pub fn implementations(kernel: Kernel, specs: &[Spec], window: Option<&TokenStream>) -> TokenStream {
    let specs: Vec<&Spec> = specs.iter().step_by(kernel.lengths[0].len()).collect();
    let lengths = || specs.iter().zip(&kernel.lengths);
    let jobs: Vec<Call> = lengths().filter_map(|(spec, scalars)| Call::new(&kernel, spec, scalars)).collect();
    let only_analyzes = matches!(specs[0].job, Job::Analysis(_));
    let code = lengths().enumerate().map(|(at, (spec, scalars))| {
        let transform = (!only_analyzes).then(|| kernel.compiled(scalars));
        let job = jobs.get(at).map(|job| job.implementation(&kernel, scalars));
        let window = scalars[0].has_given_window().then(|| given_window(spec, &scalars[0], window));
        kernel.code(scalars, quote!(#transform #job #window))
    });
    let conveniences = match only_analyzes {
        true => kernel.one_length([jobs[0].read, jobs[0].written]),
        false => Some(kernel.conveniences()),
    };
    code.chain(conveniences).chain(by_length(&kernel, &jobs)).collect()
}

/// Hands the user's array to the module, inside which its path would mean nothing.
fn given_window(spec: &Spec, compiled: &Compiled, path: Option<&TokenStream>) -> TokenStream {
    let len = if let Job::Analysis(analysis) = &spec.job { analysis.samples } else { 2 * spec.n() };
    let (module, scalar) = (module_name(compiled), primitive(spec.scalar.name()));
    quote! {
        impl #module::Window {
            #[inline]
            fn start() -> *mut #scalar {
                let __weights: &'static [#scalar; #len] = #path;
                __weights.as_ptr().cast_mut()
            }
        }
    }
}

/// An analysis or a convolution of one length.
struct Call {
    /// The elements that are read and written, and the kind of job.
    types: [TokenStream; 3],
    read: usize,
    written: usize,
    /// That of the signal.
    len: usize,
    entry: TokenStream,
}

impl Call {
    fn new(Kernel { runtime, scalar, .. }: &Kernel, spec: &Spec, scalars: &[Compiled]) -> Option<Self> {
        let (signature, frames) = (scalars[0].interface.signature, spec.batch.outer * spec.batch.inner);
        let complex = |part: &TokenStream| quote!(#runtime::Complex<#part>);
        let element = |part| if matches!(signature, Signature::Real { .. }) { part } else { complex(&part) };
        match &spec.job {
            Job::None | Job::Window(_) => None,
            Job::Convolution => {
                let ([len, bins], entry) = (signature.lens(), quote!(run_convolution::<__CONJUGATE, false>));
                let types = [complex(scalar), element(scalar.clone()), quote!(#runtime::ConvolutionKind)];
                Some(Self { types, read: bins / frames, written: len, len, entry })
            }
            Job::Analysis(analysis) => {
                // With two scalars, `input = f32` is a conversion for only one.
                let input =
                    scalars.iter().find_map(|compiled| compiled.interface.input).map_or(scalar.clone(), primitive);
                let output = if analysis.output == Output::Complex { complex(scalar) } else { scalar.clone() };
                let (types, len) =
                    ([element(input), output, quote!(#runtime::AnalysisKind)], frames * analysis.samples);
                Some(Self {
                    types,
                    read: len,
                    written: frames * analysis.bins.len(),
                    len,
                    entry: quote!(run::<false, false>),
                })
            }
        }
    }

    fn implementation(&self, kernel: &Kernel, scalars: &[Compiled]) -> TokenStream {
        let (Kernel { name, runtime, generics, scalar, .. }, description) = (kernel, kernel.description(scalars));
        let Self { types: [from, to, kind], read, written, entry, .. } = self;
        let run = kernel.for_scalar(scalars, |_, module| {
            quote! {
                #module::#entry(__read.as_ptr().cast_mut().cast(), __written.as_mut_ptr().cast(), __lent.map(<*mut #scalar>::cast))
            }
        });
        quote! {
            #[doc(hidden)]
            unsafe impl #generics #runtime::Job<#scalar, #from, #to, #kind, #read, #written> for #name {
                #description

                #[inline]
                unsafe fn run<const __CONJUGATE: ::core::primitive::bool>(
                    __read: &[#from; #read], __written: &mut [#to; #written], __lent: ::core::option::Option<*mut #scalar>,
                ) {
                    unsafe { #run }
                }
            }
        }
    }
}

fn by_length(kernel: &Kernel, jobs: &[Call]) -> Option<TokenStream> {
    let (Kernel { name, runtime, generics, scalar, .. }, most) = (kernel, kernel.most_scratch());
    let [from, to, kind] = &jobs.first()?.types;
    let lens = jobs.iter().map(|job| job.len);
    let arms = jobs.iter().map(|Call { read, written, len, .. }| {
        quote!(#len => #runtime::run_job::<Self, #scalar, #from, #to, #kind, #read, #written, __CONJUGATE>(__read, __written, __scratch))
    });
    Some(quote! {
        #[doc(hidden)]
        unsafe impl #generics #runtime::JobByLength<#scalar, #from, #to, #kind> for #name {
            const LENGTHS: &'static [::core::primitive::usize] = &[#(#lens),*];
            const MOST_SCRATCH: ::core::primitive::usize = #most;

            #[inline]
            fn run_by_length<const __CONJUGATE: ::core::primitive::bool>(
                __len: ::core::primitive::usize, __read: &[#from], __written: &mut [#to], __scratch: #runtime::Lent<'_, #scalar>,
            ) -> ::core::option::Option<::core::result::Result<(), #runtime::Error>> {
                ::core::option::Option::Some(match __len {
                    #(#arms,)*
                    _ => return ::core::option::Option::None,
                })
            }
        }
    })
}
