//! The other libraries: forward, unscaled, one thread, and out of place unless their name says otherwise.

mod fftw;
mod ipp;
mod mkl;
mod rust;

use crate::support::problem::{Job, Problem, Real};
use std::ffi::{CStr, c_char};

pub const OPEN: &[&str] = &["fftw", "rustfft", "rustfft in place"];
pub const INTEL: &[&str] = &["ipp", "mkl"];

pub struct Peers {
    fftw: Option<fftw::Fftw>,
    ipp: Option<ipp::Ipp>,
    mkl: Option<mkl::Mkl>,
}

impl Peers {
    /// Loads those that are installed. With `avx2`, Intel's libraries use nothing newer.
    pub fn load(avx2: bool) -> Self {
        Self { fftw: fftw::Fftw::load(), ipp: ipp::Ipp::load(avx2), mkl: mkl::Mkl::load(avx2) }
    }

    /// Each peer's version and instruction set, or how to get it.
    pub fn describe(&self) -> Vec<String> {
        let loaded = [
            ("FFTW", self.fftw.as_ref().map(fftw::Fftw::version)),
            ("RustFFT", Some(rust::version())),
            ("Intel IPP", self.ipp.as_ref().map(ipp::Ipp::version)),
            ("Intel MKL", self.mkl.as_ref().map(mkl::Mkl::version)),
        ];
        let missing = "not installed, so skipped; get it with `eval \"$(benches/install-peers)\"`";
        loaded.map(|(name, version)| format!("{name}: {}", version.as_deref().unwrap_or(missing))).to_vec()
    }

    pub fn jobs<T: Real>(&self, problem: &Problem<T>) -> Vec<Job> {
        let mut jobs: Vec<Job> = self.fftw.iter().map(|fftw| fftw.job(problem)).collect();
        jobs.extend(rust::jobs(problem));
        jobs.extend(self.ipp.as_ref().and_then(|ipp| ipp.job(problem)));
        jobs.extend(self.mkl.as_ref().map(|mkl| mkl.job(problem)));
        jobs
    }
}

/// A shared library that stays loaded.
#[derive(Clone, Copy)]
struct Library(&'static libloading::Library);

impl Library {
    fn open(file: &str) -> Option<Self> {
        // SAFETY: these numerical libraries do nothing but set themselves up when they are loaded.
        unsafe { libloading::Library::new(file) }.ok().map(|library| Self(Box::leak(Box::new(library))))
    }

    /// # Safety
    /// `F` is the type of the symbol.
    unsafe fn get<F: Copy>(self, name: &str) -> F {
        // SAFETY: the caller's promise.
        *unsafe { self.0.get::<F>(name.as_bytes()) }.unwrap_or_else(|error| panic!("{name}: {error}"))
    }
}

/// # Safety
/// `text` is a C string.
unsafe fn string(text: *const c_char) -> String {
    // SAFETY: the caller's promise.
    unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned()
}
