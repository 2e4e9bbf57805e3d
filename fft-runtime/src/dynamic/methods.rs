//! The public methods that several kinds of plan have alike. Each plan is a struct whose one field is its `Frames`.

/// Defines the methods that every plan has. Its signal and its spectrum have elements of these types.
macro_rules! common_methods {
    ($plan:ident, $signal:ty, $spectrum:ty) => {
        impl<T: Float> $plan<T> {
            /// The length n that the plan was made with. It is never 0.
            #[allow(clippy::len_without_is_empty)]
            pub fn len(&self) -> usize {
                self.0.n
            }

            /// The length of the slice to lend to the methods that end in `_with_scratch`, for one frame or for many.
            pub fn scratch_len(&self) -> usize {
                self.0.lent_len()
            }

            /// Allocates scratch to lend, of the length [`scratch_len`](Self::scratch_len).
            pub fn make_scratch(&self) -> alloc::vec::Vec<Complex<T>> {
                alloc::vec![Complex::default(); self.scratch_len()]
            }

            /// Whether it runs a generated kernel that was registered with its planner. For a real plan, and for the types II
            /// and III of the DCT and DST, that may also be a complex kernel of half the length.
            pub fn is_baked(&self) -> bool {
                self.0.line.runs_kernel()
            }

            common_methods!(@many_into try_forward_many_into, try_forward_many_into_with_scratch, Forward, "forward", $signal, $spectrum);
            common_methods!(@many_into try_inverse_many_into, try_inverse_many_into_with_scratch, Inverse, "inverse", $spectrum, $signal);
        }

        impl<T> core::fmt::Debug for $plan<T> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                let Frames { n, line, .. } = &self.0;
                f.debug_struct(stringify!($plan)).field("n", n).field("baked", &line.runs_kernel()).finish_non_exhaustive()
            }
        }
    };
    (@many_into $plain:ident, $lent:ident, $direction:ident, $name:literal, $input:ty, $output:ty) => {
        #[doc = concat!("Writes the ", $name, " transform of each frame of `input` to `output`.")]
        ///
        /// Both slices hold the same number of frames, one after another. Any whole number will do.
        ///
        /// # Errors
        /// If `input` ends in part of a frame, `output` does not have as many frames, or there is no memory for scratch.
        pub fn $plain(&self, input: &[$input], output: &mut [$output]) -> Result<(), Error> {
            self.0.many_apart(Direction::$direction, input, output, None)
        }

        #[doc = concat!("The same as [`", stringify!($plain), "`](Self::", stringify!($plain), "), with lent scratch.")]
        ///
        /// It never allocates, unless the plan has threads and rayon does.
        ///
        /// # Errors
        /// If `input` ends in part of a frame, `output` does not have as many frames, or the scratch is too short.
        pub fn $lent(&self, input: &[$input], output: &mut [$output], scratch: &mut [Complex<T>]) -> Result<(), Error> {
            self.0.many_apart(Direction::$direction, input, output, Some(scratch))
        }
    };
}

/// Defines the methods that transform many frames in place, for a plan whose signal and spectrum have the same length.
macro_rules! many_in_place_methods {
    ($plan:ident, $element:ty) => {
        impl<T: Float> $plan<T> {
            many_in_place_methods!(try_forward_many, try_forward_many_with_scratch, Forward, "forward", $element);
            many_in_place_methods!(try_inverse_many, try_inverse_many_with_scratch, Inverse, "inverse", $element);
        }
    };
    ($plain:ident, $lent:ident, $direction:ident, $name:literal, $element:ty) => {
        #[doc = concat!("Replaces each frame of `frames` with its ", $name, " transform.")]
        ///
        /// The slice holds any whole number of frames, one after another.
        ///
        /// # Errors
        /// If the slice ends in part of a frame, or there is no memory for scratch.
        pub fn $plain(&self, frames: &mut [$element]) -> Result<(), Error> {
            // SAFETY: this plan's signal and spectrum have the same length.
            unsafe { self.0.many_in_place(Direction::$direction, frames, None) }
        }

        #[doc = concat!("The same as [`", stringify!($plain), "`](Self::", stringify!($plain), "), with lent scratch.")]
        ///
        /// It never allocates, unless the plan has threads and rayon does.
        ///
        /// # Errors
        /// If the slice ends in part of a frame, or the scratch is too short.
        pub fn $lent(&self, frames: &mut [$element], scratch: &mut [Complex<T>]) -> Result<(), Error> {
            // SAFETY: this plan's signal and spectrum have the same length.
            unsafe { self.0.many_in_place(Direction::$direction, frames, Some(scratch)) }
        }
    };
}

/// Defines `try_forward_into` and its like as a plan's own methods, so that they need no trait in scope.
macro_rules! own_into_methods {
    ($plain:ident, $lent:ident, $direction:ident, $input:ty, $output:ty, $summary:literal) => {
        #[doc = $summary]
        ///
        /// # Errors
        /// If a slice has the wrong length, or there is no memory for scratch.
        #[inline]
        pub fn $plain(&self, input: &[$input], output: &mut [$output]) -> Result<(), Error> {
            self.0.one_apart(Direction::$direction, input, output, None)
        }

        #[doc = concat!("The same as [`", stringify!($plain), "`](Self::", stringify!($plain), "), with lent scratch.")]
        ///
        /// It never allocates, unless the plan has threads and rayon does.
        ///
        /// # Errors
        /// If a slice has the wrong length, or the scratch is too short.
        #[inline]
        pub fn $lent(&self, input: &[$input], output: &mut [$output], scratch: &mut [Complex<T>]) -> Result<(), Error> {
            self.0.one_apart(Direction::$direction, input, output, Some(scratch))
        }
    };
}

/// Implements the methods that all the traits for slices have.
macro_rules! trait_methods {
    (apart: $signal:ty, $spectrum:ty) => {
        slice_methods!(try_forward_into, try_forward_into_with_scratch, (&self, input: &[$signal], output: &mut [$spectrum]), |scratch| {
            self.0.one_apart(Direction::Forward, input, output, scratch)
        });
        slice_methods!(try_inverse_into, try_inverse_into_with_scratch, (&self, input: &[$spectrum], output: &mut [$signal]), |scratch| {
            self.0.one_apart(Direction::Inverse, input, output, scratch)
        });

        fn max_scratch_len(&self) -> usize {
            self.0.lent_len()
        }
    };
    // These are for a plan whose signal and spectrum have the same length.
    (in_place: $element:ty) => {
        trait_methods!(apart: $element, $element);
        slice_methods!(try_forward, try_forward_with_scratch, (&self, data: &mut [$element]), |scratch| {
            // SAFETY: this plan's signal and spectrum have the same length.
            unsafe { self.0.one_in_place(Direction::Forward, data, scratch) }
        });
        slice_methods!(try_inverse, try_inverse_with_scratch, (&self, data: &mut [$element]), |scratch| {
            // SAFETY: as above.
            unsafe { self.0.one_in_place(Direction::Inverse, data, scratch) }
        });
    };
}
