//! Builds each candidate for one back end, as a shared library, and times those of a case in turns.

use crate::cases::{Candidate, Case, DETUNINGS};
use crate::syntax::Options;
use crate::{Outcome, compile, emit, with_prices};
use benches::problem::{Buffer, Job};
use benches::timing::time_in_turns;
use fft_codegen::cost::Census;
use fft_codegen::machine::{Backend, PlanarUse, Target};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::process::Command;

pub struct Timed {
    pub time: f64,
    pub census: Census,
}

/// Keeps what it has built in the target directory, by a hash of the source.
pub struct Bench {
    directory: PathBuf,
}

struct Kernel {
    /// Of its function, and of a link to the library that has it.
    name: String,
    census: Census,
    scratch_bytes: usize,
}

/// Addresses alone change a time by a tenth. These are the cache lines from a page to the input, output and scratch.
const PLACEMENTS: [[usize; 3]; 4] = [[0, 21, 42], [9, 46, 27], [37, 2, 55], [50, 33, 14]];

type Run = unsafe extern "C" fn(*mut u8, *mut u8, *mut u8);

pub fn runs_here(backend: &Backend) -> bool {
    #[cfg(target_arch = "x86_64")]
    return kronfft::__private::x86::level() >= backend.level;
    #[cfg(not(target_arch = "x86_64"))]
    false
}

fn succeed(command: &mut Command) -> Result<(), String> {
    let status = command.status().map_err(|error| format!("{command:?}: {error}"))?;
    if status.success() { Ok(()) } else { Err(format!("{command:?} failed")) }
}

impl Bench {
    pub fn new() -> Outcome<Self> {
        let root = PathBuf::from(env!("CARGO_MANIFEST_DIR"));
        let directory = root.join("target/fit");
        let arguments =
            "build --quiet --release --package fft-runtime --no-default-features --features std --target-dir";
        succeed(Command::new("cargo").current_dir(root.join("..")).args(arguments.split(' ')).arg(&directory))?;
        Ok(Self { directory })
    }

    /// For each case, the result of each candidate.
    pub fn race(&self, cases: &[Case], backend: &'static Backend) -> Outcome<Vec<Vec<Timed>>> {
        let built = cases.par_iter().with_max_len(1).map(|case| self.build(case, backend));
        let built = built.collect::<Result<Vec<_>, String>>()?;
        cases.iter().zip(built).map(|(case, kernels)| self.time(case, kernels)).collect()
    }

    fn build(&self, case: &Case, backend: &'static Backend) -> Result<Vec<Kernel>, String> {
        let (mut kernels, mut missing) = (Vec::new(), BTreeMap::new());
        for candidate in &case.candidates {
            let mut prices = backend.prices.clone();
            if let Candidate::Detuned(_, which) = candidate {
                DETUNINGS[*which](&mut prices);
            }
            let planar_use = match candidate {
                Candidate::Auto => backend.planar_use,
                Candidate::Planar(_) => PlanarUse::Always,
                Candidate::Radices(_) | Candidate::Detuned(..) | Candidate::Rader | Candidate::Bluestein => {
                    PlanarUse::Never
                }
            };
            let backend = with_prices(&Backend { planar_use, ..backend.clone() }, prices);
            let target = Target { backends: std::slice::from_ref(backend), ..Target::new(&|flag| flag == "std") };
            let options = format!("{}, {candidate}", case.options());
            let specs = Options::parse(options.parse().expect("these are tokens")).and_then(|all| all.specs(&target));
            let compiled = compile::compile(&specs.map_err(|error| format!("{options}: {error}"))?, &target);
            let compiled = compiled.map_err(|refusal| format!("{options}: {}", refusal.message))?.remove(0);
            let module = emit::traits::module(&compiled, &quote::quote!(fft_runtime::__private), &target).to_string();
            let mut hasher = DefaultHasher::new();
            module.hash(&mut hasher);
            let (name, variant) = (format!("kernel_{:x}", hasher.finish()), &compiled.variants[0]);
            if !self.directory.join(&name).exists() {
                missing.insert(name.clone(), module);
            }
            let census = Census::of(&variant.programs[0].1, &variant.routines, &variant.machine);
            kernels.push(Kernel { name, census, scratch_bytes: compiled.scratch() * case.scalar.bytes() });
        }
        self.link(&missing).map(|()| kernels)
    }

    /// Builds one library of these modules.
    fn link(&self, modules: &BTreeMap<String, String>) -> Result<(), String> {
        let Some(first) = modules.keys().next() else { return Ok(()) };
        let export = |(name, module): (&String, &String)| {
            format!(
                "mod {name} {{ {module} #[unsafe(no_mangle)] unsafe extern \"C\" fn {name}(x: *mut T, y: *mut T, lent: *mut T) \
                 {{ unsafe {{ run::<false, false>(x, y, Some(lent)) }} }} }}\n"
            )
        };
        let (library, source) = (self.directory.join(first), self.directory.join(first).with_extension("rs"));
        std::fs::write(&source, modules.iter().map(export).collect::<String>()).map_err(|error| error.to_string())?;
        let flags = "--edition=2024 --crate-type=cdylib -Copt-level=3 -Cstrip=debuginfo --cap-lints=allow \
                     --extern=fft_runtime=release/libfft_runtime.rlib -Lrelease/deps -o";
        succeed(Command::new("rustc").current_dir(&self.directory).arg(&source).args(flags.split(' ')).arg(&library))?;
        let mut links = modules.keys().skip(1).map(|name| std::fs::hard_link(&library, self.directory.join(name)));
        links.try_for_each(|link| link).and(std::fs::remove_file(source)).map_err(|error| error.to_string())
    }

    fn time(&self, case: &Case, kernels: Vec<Kernel>) -> Outcome<Vec<Timed>> {
        let bytes = 2 * case.n * case.batch.outer * case.batch.inner * case.scalar.bytes();
        let most_scratch = kernels.iter().map(|kernel| kernel.scratch_bytes).max().unwrap_or(0);
        // Candidates with the same code run once.
        let mut names: Vec<&str> = kernels.iter().map(|kernel| &*kernel.name).collect();
        names.sort_unstable();
        names.dedup();
        // SAFETY: `link` built these libraries, which run nothing as they are loaded.
        let libraries = names.iter().map(|name| unsafe { libloading::Library::new(self.directory.join(name)) });
        let libraries = libraries.collect::<Result<Vec<_>, _>>()?;
        let mut times = vec![1.0; names.len()];
        for lines in PLACEMENTS {
            let buffers =
                [(bytes, 0), (bytes, 1), (most_scratch, 2)].map(|(len, slot)| Buffer::new(len, 0, 64 * lines[slot]));
            let [x, y, scratch] = buffers.each_ref().map(Buffer::at::<u8>);
            // SAFETY: the buffer has this length. Pages that were never written would all be the same memory.
            unsafe { x.write_bytes(0x3c, bytes) };
            // SAFETY: the function has this type, and takes buffers of these lengths.
            let job = |(name, library): (&&str, &libloading::Library)| unsafe {
                let run = *library.get::<Run>(name.as_bytes()).expect("`link` exports it");
                Job::new("", move || run(x, y, scratch))
            };
            let found = time_in_turns(&mut names.iter().zip(&libraries).map(job).collect::<Vec<_>>(), 7);
            times.iter_mut().zip(found).for_each(|(mean, (_, time))| *mean *= time.powf(1.0 / PLACEMENTS.len() as f64));
        }
        let time = |name: &str| times[names.partition_point(|other| *other < name)];
        Ok(kernels.iter().map(|kernel| Timed { time: time(&kernel.name), census: kernel.census.clone() }).collect())
    }
}
