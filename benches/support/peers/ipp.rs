//! Intel IPP, which has single transforms of one dimension.

use super::{Library, string};
use crate::problem::{Buffer, Job, Kind, Problem, Real};
use std::ffi::{c_char, c_int};

const NO_DIVISION: c_int = 8;
const NO_HINT: c_int = 0;

/// The `ippCPUID` bits of a Haswell CPU.
const UP_TO_AVX2: u64 = 0x0003_dfff;

#[repr(C)]
struct Version {
    numbers: [c_int; 4],
    cpu: [c_char; 4],
    name: *const c_char,
    version: *const c_char,
}

type GetSize = unsafe extern "C" fn(c_int, c_int, c_int, &mut c_int, &mut c_int, &mut c_int) -> c_int;
type InitFft = unsafe extern "C" fn(&mut *mut u8, c_int, c_int, c_int, *mut u8, *mut u8) -> c_int;
type GetDctSize = unsafe extern "C" fn(c_int, c_int, &mut c_int, &mut c_int, &mut c_int) -> c_int;
type InitDct = unsafe extern "C" fn(&mut *mut u8, c_int, c_int, *mut u8, *mut u8) -> c_int;
type InitDft = unsafe extern "C" fn(c_int, c_int, c_int, *mut u8, *mut u8) -> c_int;
type Transform<T> = unsafe extern "C" fn(*const T, *mut T, *mut u8, *mut u8) -> c_int;
type InPlace<T> = unsafe extern "C" fn(*mut T, *mut u8, *mut u8) -> c_int;

pub struct Ipp(Library);

impl Ipp {
    pub fn load(avx2: bool) -> Option<Self> {
        // The core library keeps the setting, and stays loaded only because this one needs it.
        let library = Library::open("libipps.so.12")?;
        if avx2 {
            // SAFETY: the type is that of ippcore.h.
            let status = unsafe { library.get::<unsafe extern "C" fn(u64) -> c_int>("ippSetCpuFeatures")(UP_TO_AVX2) };
            assert!(status >= 0, "IPP cannot be held to AVX2: status {status}");
        }
        Some(Self(library))
    }

    pub fn version(&self) -> String {
        // SAFETY: the types are those of ipps.h.
        unsafe {
            let version = self.0.get::<unsafe extern "C" fn() -> &'static Version>("ippsGetLibVersion")();
            format!("{}, {}", string(version.version), string(version.name))
        }
    }

    pub fn dct<T: Real>(&self, &Problem { ref shape, input, output }: &Problem<T>) -> Option<Job> {
        let (&[n], Kind::Dct(number @ 2..=3)) = (&shape.dims[..], shape.kind) else { return None };
        let name =
            |step: &str| format!("ippsDCT{}{step}_{}f", if number == 2 { "Fwd" } else { "Inv" }, 8 * size_of::<T>());
        // SAFETY: as in `job`.
        unsafe {
            let [mut spec_bytes, mut init_bytes, mut work_bytes] = [0; 3];
            self.0.get::<GetDctSize>(&name("GetSize"))(
                n as c_int,
                NO_HINT,
                &mut spec_bytes,
                &mut init_bytes,
                &mut work_bytes,
            );
            let [memory, init, work] =
                [spec_bytes, init_bytes, work_bytes].map(|bytes| Buffer::scratch(bytes as usize));
            let (mut spec, transform) = (memory.at(), self.0.get::<Transform<T>>(&name("")));
            assert_eq!(self.0.get::<InitDct>(&name("Init"))(&mut spec, n as c_int, NO_HINT, memory.at(), init.at()), 0);
            Some(Job::new("ipp", move || {
                let _keep = &memory;
                transform(input, output, spec, work.at());
            }))
        }
    }

    pub fn job<T: Real>(&self, problem: &Problem<T>) -> Option<Job> {
        let &Problem { ref shape, input, output } = problem;
        let (&[n], 1) = (&shape.dims[..], shape.batch) else { return None };
        let bits = 8 * size_of::<T>();
        let (kind, direction) = if shape.is_real() {
            (format!("R_{bits}f"), format!("{}_{bits}f", if shape.is_inverse() { "CCSToR" } else { "RToCCS" }))
        } else if shape.kind == Kind::Split {
            (format!("C_{bits}f"), format!("CToC_{bits}f"))
        } else {
            (format!("C_{bits}fc"), format!("CToC_{bits}fc"))
        };
        let (family, size) = if n.is_power_of_two() { ("FFT", n.ilog2() as c_int) } else { ("DFT", n as c_int) };
        // SAFETY: the types are those of ipps.h; the buffers are the problem's, or as large as IPP asks.
        unsafe {
            let [mut spec_bytes, mut init_bytes, mut work_bytes] = [0; 3];
            self.0.get::<GetSize>(&format!("ipps{family}GetSize_{kind}"))(
                size,
                NO_DIVISION,
                NO_HINT,
                &mut spec_bytes,
                &mut init_bytes,
                &mut work_bytes,
            );
            let [memory, init, work] =
                [spec_bytes, init_bytes, work_bytes].map(|bytes| Buffer::scratch(bytes as usize));
            let (mut spec, name) = (memory.at(), format!("ipps{family}Init_{kind}"));
            let status = if n.is_power_of_two() {
                self.0.get::<InitFft>(&name)(&mut spec, size, NO_DIVISION, NO_HINT, memory.at(), init.at())
            } else {
                self.0.get::<InitDft>(&name)(size, NO_DIVISION, NO_HINT, spec, init.at())
            };
            assert_eq!(status, 0, "{name} failed");
            let way = if shape.is_inverse() { "Inv" } else { "Fwd" };
            let name = format!("ipps{family}{way}_{direction}{}", if problem.is_in_place() { "_I" } else { "" });
            // The closure owns the memory that its pointers point to.
            let (scratch, owned) = (work.at(), [memory, work]);
            Some(if problem.is_in_place() && shape.kind != Kind::Split {
                let transform = self.0.get::<InPlace<T>>(&name);
                Job::new("ipp", move || _ = (&owned, transform(output, spec, scratch)))
            } else {
                // A split call in place takes its two arrays where another call takes its input and its output.
                let second = if shape.kind == Kind::Split { output.add(n) } else { output };
                let transform = self.0.get::<Transform<T>>(&name);
                Job::new("ipp", move || _ = (&owned, transform(input, second, spec, scratch)))
            })
        }
    }
}
