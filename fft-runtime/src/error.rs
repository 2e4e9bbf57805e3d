//! What can go wrong at run time.

use core::fmt;

/// A call that was refused. The caller's data is as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A slice does not have the transform's length.
    WrongLength {
        /// The length that the transform takes.
        expected: usize,
        /// The length of the slice.
        actual: usize,
    },
    /// A slice has none of the lengths of a kernel declared with `sizes`.
    UnlistedLength {
        /// The lengths that the kernel takes.
        listed: &'static [usize],
        /// The length of the slice.
        actual: usize,
    },
    /// A slice does not hold a whole number of frames, or of complex numbers.
    PartialFrame {
        /// The length of one.
        frame: usize,
        /// The length of the slice.
        actual: usize,
    },
    /// The packed form was asked of an odd length or a `shape`, which have none.
    NoPackedForm {
        /// The length of the slice.
        actual: usize,
    },
    /// The lent scratch is too short.
    ScratchTooShort {
        /// The number of elements that the transform asks for.
        needed: usize,
        /// The number of elements lent.
        actual: usize,
    },
    /// A transform of length 0 was to be planned.
    ZeroLength,
    /// A DCT-I of 1 point, or an MDCT of an odd number of coefficients, was to be planned.
    UnsuitableLength {
        /// What the length must be.
        needed: &'static str,
        /// The length asked for.
        actual: usize,
    },
    /// A transform past the limit was to be planned.
    TooLong {
        /// The longest length on this target.
        limit: usize,
        /// The length asked for.
        actual: usize,
    },
    /// The allocator had no memory for a plan's tables or scratch.
    OutOfMemory {
        /// The size of the allocation that failed.
        bytes: usize,
    },
    /// `Planner::simd` was given a width other than 1, 2, 4, 8 or 16.
    UnknownWidth {
        /// The width asked for.
        actual: usize,
    },
    /// `Planner::threads` was given a count that is not from 1 to 256.
    UnsuitableThreads {
        /// The count asked for.
        actual: usize,
    },
}

impl Error {
    #[inline]
    pub(crate) fn unlisted(listed: &'static [usize], actual: usize) -> Self {
        if let &[expected] = listed {
            Self::WrongLength { expected, actual }
        } else {
            Self::UnlistedLength { listed, actual }
        }
    }
}

#[inline]
pub(crate) fn check_len(expected: usize, actual: usize) -> Result<(), Error> {
    if expected == actual { Ok(()) } else { Err(Error::WrongLength { expected, actual }) }
}

#[inline]
pub(crate) fn check_frames(frame: usize, actual: usize) -> Result<(), Error> {
    if actual.is_multiple_of(frame) { Ok(()) } else { Err(Error::PartialFrame { frame, actual }) }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::WrongLength { expected, actual } => {
                write!(f, "the transform takes {expected} elements, but the slice has {actual}")
            }
            Self::UnlistedLength { listed, actual } => {
                write!(f, "the transform takes one of the lengths {listed:?}, but the slice has {actual}")
            }
            Self::PartialFrame { frame, actual } => {
                write!(f, "the slice must have a multiple of {frame} elements, but has {actual}")
            }
            Self::NoPackedForm { actual } => {
                write!(f, "the packed form needs one dimension of even length, which this transform of {actual} is not")
            }
            Self::ScratchTooShort { needed, actual } => {
                write!(f, "the transform needs {needed} elements of scratch, but was lent {actual}")
            }
            Self::ZeroLength => write!(f, "a transform must have a length of at least 1"),
            Self::UnsuitableLength { needed, actual } => write!(f, "the length must be {needed}, and is {actual}"),
            Self::TooLong { limit, actual } => write!(f, "the length {actual} is past the limit of {limit}"),
            Self::OutOfMemory { bytes } => write!(f, "{bytes} bytes of memory could not be allocated"),
            Self::UnknownWidth { actual } => {
                write!(f, "the width for `simd` must be 1, 2, 4, 8 or 16, and is {actual}")
            }
            Self::UnsuitableThreads { actual } => {
                write!(f, "the count for `threads` must be from 1 to 256, and is {actual}")
            }
        }
    }
}

impl core::error::Error for Error {}
