//! FFmpeg's `av_tx`. Its assembly is for powers of two and the inverse MDCT in f32, on aligned buffers; its C is no contest.

use super::{Library, string};
use crate::problem::{Job, Kind, Problem, Real};
use std::ffi::{c_char, c_int, c_void};
use std::ptr::null_mut;

// From libavutil/tx.h.
const FLOAT_FFT: c_int = 0;
const FLOAT_MDCT: c_int = 1;
const IN_PLACE: u64 = 1;
const FULL_IMDCT: u64 = 4;
const FLOAT_RDFT: c_int = 6;

type Context = *mut c_void;
type Transform<T> = Option<unsafe extern "C" fn(Context, *mut T, *mut T, isize)>;
type Init<T> = unsafe extern "C" fn(&mut Context, &mut Transform<T>, c_int, c_int, c_int, &f32, u64) -> c_int;

pub struct Ffmpeg(Library);

impl Ffmpeg {
    pub fn load() -> Option<Self> {
        Library::open("libavutil-peer.so").map(Self)
    }

    pub fn version(&self) -> String {
        // SAFETY: the type is that of avutil.h.
        unsafe { string(self.0.get::<unsafe extern "C" fn() -> *const c_char>("av_version_info")()) }
    }

    pub fn job<T: Real>(&self, &Problem { ref shape, input, output }: &Problem<T>) -> Option<Job> {
        let (&[n @ 4..=131_072], 1, 4) = (&shape.dims[..], shape.batch, size_of::<T>()) else { return None };
        let is_mdct = shape.kind == Kind::InverseMdct;
        if !(n.is_power_of_two() || is_mdct) || !(input.addr() | output.addr()).is_multiple_of(32) {
            return None;
        }
        let (kind, stride, flags) = match shape.kind {
            Kind::Complex | Kind::Scrambled => (FLOAT_FFT, 8, if input == output { IN_PLACE } else { 0 }),
            Kind::Real => (FLOAT_RDFT, 4, 0),
            Kind::InverseMdct => (FLOAT_MDCT, 4, FULL_IMDCT),
            _ => return None,
        };
        let (mut context, mut transform) = (null_mut(), None);
        // SAFETY: the types are those of tx.h, and the buffers are the problem's.
        unsafe {
            self.0.get::<Init<T>>("av_tx_init")(
                &mut context,
                &mut transform,
                kind,
                is_mdct.into(),
                n as c_int,
                &1.0,
                flags,
            );
            let transform = transform.expect("FFmpeg takes a power of two");
            Some(Job::new("ffmpeg", move || transform(context, output, input, stride)))
        }
    }
}
