//! Implements all of a kernel's traits, and adds those of an analysis or a convolution to those of the transform.
//!
//! As in the module `traits`, this code stands among the user's names, and so calls everything by its path.

use super::traits::{KernelType, primitive};
use crate::compiled::Compiled;
use crate::spec::{Job, Output, Spec};
use fft_codegen::program::Signature;
use proc_macro2::TokenStream;
use quote::quote;

/// `specs` are those of the kernel's transforms.
pub fn implementations(kernel: KernelType, specs: &[Spec]) -> TokenStream {
    let specs: Vec<&Spec> = specs.iter().step_by(kernel.lengths[0].len()).collect();
    let lengths = specs.iter().zip(&kernel.lengths);
    let jobs: Vec<Call> = lengths.filter_map(|(spec, scalars)| Call::new(&kernel, spec, scalars)).collect();
    let only_analyzes = matches!(specs[0].job, Job::Analysis(_));
    let code = kernel.lengths.iter().enumerate().map(|(at, scalars)| {
        let transform = (!only_analyzes).then(|| kernel.compiled(scalars));
        let job = jobs.get(at).map(|job| job.implementation(&kernel, scalars));
        kernel.code(scalars, quote!(#transform #job))
    });
    let conveniences = match only_analyzes {
        true => kernel.one_length([jobs[0].read, jobs[0].written]),
        false => Some(kernel.conveniences()),
    };
    code.chain(conveniences).chain(by_length(&kernel, &jobs)).collect()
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
    fn new(KernelType { runtime, scalar, .. }: &KernelType, spec: &Spec, scalars: &[Compiled]) -> Option<Self> {
        let (signature, frames) = (scalars[0].interface.signature, spec.batch.outer * spec.batch.inner);
        let complex = |part: &TokenStream| quote!(#runtime::Complex<#part>);
        let element = |part| if matches!(signature, Signature::Real { .. }) { part } else { complex(&part) };
        match &spec.job {
            Job::None | Job::Window(_) => None,
            Job::Convolution => {
                let ([len, bins], entry) = (signature.lens(), quote!(run_convolution::<{ __CONJUGATE }, false>));
                let types = [complex(scalar), element(scalar.clone()), quote!(#runtime::ConvolutionKind)];
                Some(Self { types, read: bins / frames, written: len, len, entry })
            }
            Job::Analysis(analysis) => {
                // With two scalars, `input = f32` is a conversion for only one.
                let converted = scalars.iter().find_map(|compiled| compiled.interface.input);
                let input = converted.map_or(scalar.clone(), |name| primitive(runtime, name));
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

    fn implementation(&self, kernel: &KernelType, scalars: &[Compiled]) -> TokenStream {
        let (KernelType { name, runtime, generics, scalar, .. }, description) = (kernel, kernel.description(scalars));
        let Self { types: [from, to, kind], read, written, entry, .. } = self;
        let run = kernel.for_scalar(scalars, |_, module| {
            let arguments = kernel.arguments(&module, [quote!(&raw const *__input), quote!(&raw mut *__output)]);
            quote!(#module::#entry(#arguments))
        });
        quote! {
            #[doc(hidden)]
            unsafe impl #generics #runtime::Job<#scalar, #from, #to, #kind, #read, #written> for #name {
                #description

                #[inline]
                unsafe fn run<const __CONJUGATE: #runtime::builtin::bool>(
                    __input: &[#from; #read], __output: &mut [#to; #written], __lent: #runtime::builtin::Option<*mut #scalar>,
                ) {
                    unsafe { #run }
                }
            }
        }
    }
}

fn by_length(kernel: &KernelType, jobs: &[Call]) -> Option<TokenStream> {
    let (KernelType { name, runtime, generics, scalar, .. }, most) = (kernel, kernel.most_scratch());
    let [from, to, kind] = &jobs.first()?.types;
    let lens = jobs.iter().map(|job| job.len);
    let arms = jobs.iter().map(|Call { read, written, len, .. }| {
        quote!(#len => #runtime::run_job::<Self, #scalar, #from, #to, #kind, #read, #written, { __CONJUGATE }>(__input, __output, __lent))
    });
    Some(quote! {
        #[doc(hidden)]
        unsafe impl #generics #runtime::JobByLength<#scalar, #from, #to, #kind> for #name {
            const LENGTHS: &'static [#runtime::builtin::usize] = &[#(#lens),*];
            const MOST_SCRATCH: #runtime::builtin::usize = #most;

            #[inline]
            fn run_by_length<const __CONJUGATE: #runtime::builtin::bool>(
                __len: #runtime::builtin::usize, __input: &[#from], __output: &mut [#to], __lent: #runtime::Lent<'_, #scalar>,
            ) -> #runtime::builtin::Option<#runtime::builtin::Result<(), #runtime::Error>> {
                #runtime::builtin::Some(match __len {
                    #(#arms,)*
                    _ => return #runtime::builtin::None,
                })
            }
        }
    })
}
