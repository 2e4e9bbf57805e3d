//! A kernel's traits, with those of the work around its transform.

use super::tables;
use super::traits::{Kernel, primitive, signature};
use crate::compile::Compiled;
use crate::math::windows::Window;
use crate::program::{Signature, Table};
use crate::spec::{Analysis, Batch, Job, Output, Spec};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// `specs` are those of the kernel's transforms, and `own_window` is the value of the option `window`.
pub fn implementations(kernel: Kernel, specs: &[Spec], own_window: Option<&TokenStream>) -> TokenStream {
    let (runtime, hidden) = (kernel.runtime, Ident::new("__Transform", Span::call_site()));
    // Where the job takes the transform's place, that goes on a type which users cannot name.
    let inner = Kernel {
        name: if matches!(specs[0].job, Job::None | Job::Convolution) { kernel.name } else { &hidden },
        ..kernel.clone()
    };
    let (transforms, lengths) = (inner.transforms(), specs.iter().step_by(kernel.lengths[0].len()).collect());
    let writer = JobWriter { kernel: &kernel, inner: inner.name, specs: lengths, own_window };
    let hidden = quote! {
        #[::core::prelude::v1::derive(::core::fmt::Debug)]
        struct #hidden;
        unsafe impl #runtime::Kernel for #hidden {}
    };
    let parts = match &specs[0].job {
        Job::None => [transforms, kernel.conveniences(), quote!()],
        Job::Convolution => [transforms, kernel.conveniences(), writer.convolution()],
        Job::Window(window) => [quote!(#hidden #transforms), kernel.conveniences(), writer.windowed(*window)],
        Job::Analysis(first) => [quote!(#hidden #transforms), writer.analysis(first), quote!()],
    };
    parts.into_iter().collect()
}

struct JobWriter<'a> {
    kernel: &'a Kernel<'a>,
    /// The type that has the transforms.
    inner: &'a Ident,
    /// One for each length.
    specs: Vec<&'a Spec>,
    own_window: Option<&'a TokenStream>,
}

/// One length of a job.
struct Length {
    /// Of the arrays that are read and written, and the one that picks it.
    lens: [usize; 3],
    body: TokenStream,
}

impl JobWriter<'_> {
    fn each_length(&self) -> impl Iterator<Item = (&Spec, &[Compiled])> {
        self.specs.iter().copied().zip(self.kernel.lengths.iter().copied())
    }

    /// For each scalar, runs the `call` on `__scratch`. That gets the transform, its scalar and signature, and its level.
    fn with_scratch(
        &self,
        scalars: &[Compiled],
        call: impl Fn(&Compiled, [TokenStream; 2], u8) -> TokenStream,
    ) -> TokenStream {
        let runtime = self.kernel.runtime;
        self.kernel.for_scalar(scalars, |compiled, _| {
            let (interface, len) = (&compiled.interface, compiled.scratch());
            let (scalar, signature) = (primitive(interface.scalar.name()), signature(interface));
            let own = match len * interface.scalar.bytes() <= interface.stack {
                true => quote!(#runtime::with_stack_scratch::<#scalar, #len, _>(__run)),
                false => quote!(#runtime::with_thread_scratch(#len, __run)),
            };
            let call = call(
                compiled,
                [scalar.clone(), quote!(#runtime::#signature)],
                compiled.variants[0].machine.backend.level,
            );
            quote! {
                let __run = |__scratch: *mut #scalar| unsafe { #call };
                match __lent {
                    ::core::option::Option::Some(__lent) => __run(__lent.cast()),
                    ::core::option::Option::None => #own,
                }
            }
        })
    }

    /// A `&'static [T]`, inside an `unsafe` block.
    fn window(&self, window: Window, len: usize, compiled: &Compiled) -> TokenStream {
        let (runtime, scalar, own) =
            (self.kernel.runtime, primitive(compiled.interface.scalar.name()), self.own_window);
        let Some(weights) = window.weights(len) else {
            // A function of its own keeps the user's path out of the `unsafe` block.
            return quote!({ fn __window() -> &'static [#scalar; #len] { #own } __window() });
        };
        let table =
            tables::statics(&[Table::Weights(weights)], compiled.interface.scalar, self.kernel.target.big_endian);
        quote!({
            mod __window {
                use #runtime as rt;
                #table
                pub fn start() -> *const () { (&raw const TABLE0).cast() }
            }
            ::core::slice::from_raw_parts(__window::start().cast::<#scalar>(), #len)
        })
    }

    /// The path of the items of the transform's `Compiled`.
    fn transform(&self, scalars: &[Compiled]) -> TokenStream {
        let (Kernel { runtime, scalar, .. }, inner, signature) =
            (self.kernel, self.inner, signature(&scalars[0].interface));
        quote!(<#inner as #runtime::Compiled<#scalar, #runtime::#signature>>)
    }

    /// The items that a job takes from its transform.
    fn borrowed(&self, scalars: &[Compiled]) -> TokenStream {
        let (runtime, transform) = (self.kernel.runtime, self.transform(scalars));
        quote! {
            const SCRATCH: ::core::primitive::usize = #transform::SCRATCH;

            #[inline]
            fn scratch_here() -> ::core::primitive::usize { #transform::scratch_here() }

            #[inline]
            fn describe() -> #runtime::Info { #transform::describe() }
        }
    }

    fn job(&self, [read, written, kind]: [TokenStream; 3], lengths: Vec<Length>) -> TokenStream {
        let (Kernel { name, runtime, generics, scalar, .. }, most) = (self.kernel, self.kernel.most_scratch());
        let types = quote!(#scalar, #read, #written, #runtime::#kind);
        let jobs = lengths.iter().zip(&self.kernel.lengths).map(|(Length { lens: [from, to, _], body }, scalars)| {
            let borrowed = self.borrowed(scalars);
            quote! {
                unsafe impl #generics #runtime::Job<#types, #from, #to> for #name {
                    #borrowed

                    #[inline]
                    unsafe fn run<const __CONJUGATE: ::core::primitive::bool>(
                        __read: &[#read; #from], __written: &mut [#written; #to], __lent: ::core::option::Option<*mut #scalar>,
                    ) {
                        let (__read, __written) = (__read.as_ptr(), __written.as_mut_ptr());
                        #body
                    }
                }
            }
        });
        let [from, to, keys] = [0, 1, 2].map(|at| lengths.iter().map(|length| length.lens[at]).collect::<Vec<_>>());
        quote! {
            #(#jobs)*

            unsafe impl #generics #runtime::JobByLength<#types> for #name {
                const LENGTHS: &'static [::core::primitive::usize] = &[#(#keys),*];
                const MOST_SCRATCH: ::core::primitive::usize = #most;

                #[inline]
                fn run_by_length<const __CONJUGATE: ::core::primitive::bool>(
                    __len: ::core::primitive::usize, __read: &[#read], __written: &mut [#written], __scratch: #runtime::Lent<'_, #scalar>,
                ) -> ::core::option::Option<::core::result::Result<(), #runtime::Error>> {
                    ::core::option::Option::Some(match __len {
                        #(#keys => #runtime::run_job::<Self, #types, #from, #to, __CONJUGATE>(__read, __written, __scratch),)*
                        _ => return ::core::option::Option::None,
                    })
                }
            }
        }
    }

    fn is_real(&self) -> bool {
        matches!(self.kernel.lengths[0][0].interface.signature, Signature::Real { .. })
    }

    /// An element of the signal with parts of this type.
    fn element(&self, part: &TokenStream) -> TokenStream {
        let runtime = self.kernel.runtime;
        if self.is_real() { part.clone() } else { quote!(#runtime::Complex<#part>) }
    }

    fn convolution(&self) -> TokenStream {
        let (Kernel { runtime, scalar, .. }, inner, in_place) = (self.kernel, self.inner, !self.is_real());
        let length = |(spec, scalars): (&Spec, &[Compiled])| {
            let ([len, bins], Batch { outer, inner: columns }) = (scalars[0].interface.signature.lens(), spec.batch);
            let response = bins / (outer * columns);
            let body = self.with_scratch(scalars, |compiled, [scalar, signature], level| {
                let (offset, spectrum) =
                    (compiled.job_arrays[0], if in_place { quote!(__written.cast()) } else { quote!(__scratch) });
                quote!(#runtime::convolve::<#inner, #signature, #scalar, #in_place, __CONJUGATE>(
                    [__written.cast(), #spectrum, __scratch.add(#offset)],
                    ::core::slice::from_raw_parts(__read.cast(), #response), [#outer, #columns], #level,
                ))
            });
            Length { lens: [response, len, len], body }
        };
        self.job(
            [quote!(#runtime::Complex<#scalar>), self.element(scalar), quote!(ConvolutionKind)],
            self.each_length().map(length).collect(),
        )
    }

    fn analysis(&self, first: &Analysis) -> TokenStream {
        let (runtime, inner) = (self.kernel.runtime, self.inner);
        let types = |scalar: &TokenStream| {
            let output =
                if first.output == Output::Complex { quote!(#runtime::Complex<#scalar>) } else { scalar.clone() };
            [self.element(&first.input.map_or(scalar.clone(), primitive)), output]
        };
        let length = |(spec, scalars): (&Spec, &[Compiled])| {
            let Job::Analysis(Analysis { samples, window, ref bins, output, frames, .. }) = spec.job else {
                unreachable!("all lengths have one job")
            };
            let (n, start, count, Batch { outer, inner: columns }) = (spec.n(), bins.start, bins.len(), frames);
            let body = self.with_scratch(scalars, |compiled, [scalar, signature], level| {
                let ([input, element], [frame, spectrum], magnitude) = (types(&scalar), compiled.job_arrays, output == Output::Magnitude);
                let (in_place, offsets) = (spectrum == 0, [if spectrum == 0 { 0 } else { frame }, frame + spectrum]);
                let window = window.map(|window| self.window(window, samples, compiled));
                let window = window.map_or(quote!(None), |window| quote!(Some(#window)));
                quote! {
                    let __analysis = #runtime::Analysis::<#scalar> {
                        n: #n, samples: #samples, bins: [#start, #count], batch: [#outer, #columns], magnitude: #magnitude,
                        window: ::core::option::Option::#window, offsets: [#(#offsets),*], level: #level,
                    };
                    __analysis.run::<#inner, #signature, #input, #element, #in_place>(__read.cast(), __written.cast(), __scratch)
                }
            });
            Length { lens: [samples, count, samples].map(|len| len * outer * columns), body }
        };
        let (lengths, [input, output]) =
            (self.each_length().map(length).collect::<Vec<_>>(), types(&self.kernel.scalar));
        let constants = self.kernel.one_length([lengths[0].lens[0], lengths[0].lens[1]]);
        self.job([input, output, quote!(AnalysisKind)], lengths)
            .into_iter()
            .chain(constants.into_iter().flatten())
            .collect()
    }

    fn windowed(&self, window: Window) -> TokenStream {
        let (Kernel { name, runtime, generics, scalar, .. }, inner) = (self.kernel, self.inner);
        let length = |(spec, scalars): (&Spec, &[Compiled])| {
            let (Batch { outer, inner: columns }, borrowed, signature) =
                (spec.batch, self.borrowed(scalars), signature(&scalars[0].interface));
            let body = self.with_scratch(scalars, |compiled, [scalar, signature], level| {
                let (window, offset) = (self.window(window, 2 * spec.n(), compiled), compiled.job_arrays[0]);
                quote!(#runtime::windowed::<#inner, #signature, #scalar, __INVERSE>(
                    [__input.cast(), __output.cast(), __scratch], #offset, #window, [#outer, #columns], #level,
                ))
            });
            quote! {
                unsafe impl #generics #runtime::Compiled<#scalar, #runtime::#signature> for #name {
                    #borrowed

                    #[inline]
                    unsafe fn run<const __INVERSE: ::core::primitive::bool, const __IN_PLACE: ::core::primitive::bool>(
                        __input: *mut #scalar, __output: *mut #scalar, __lent: ::core::option::Option<*mut #scalar>,
                    ) {
                        #body
                    }
                }
            }
        };
        self.each_length().map(length).collect()
    }
}
