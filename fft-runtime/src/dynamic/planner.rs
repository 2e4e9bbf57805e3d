//! A cache of plans, and the generated kernels that stand in for some.

use super::baked::Kind;
use super::cosine::Waves;
use super::engine::Engine;
use super::even::{Even, Half};
use super::memory::{reserve, share};
use super::odd::Odd;
use super::plan::Code;
use super::real::RealEngine;
use super::sums::{Inner, Sums};
use super::wave::Wave;
use super::{Bakeable, Baked, DctKind, DctPlan, Float, MdctPlan, Norm, Plan, RealPlan};
use crate::Error;
use alloc::vec::Vec;
use core::fmt;
use triomphe::Arc;

/// Makes plans, keeps their tables, and uses a generated kernel for each length that has one.
///
/// Plans of one length share their tables, and so do the transforms that real and prime lengths run inside. The tables
/// live until the planner and its plans have been dropped.
///
/// ```
/// use kronfft::{Norm, Planner, prelude::*};
///
/// let mut planner = Planner::new().norm(Norm::Ortho).with(fft!(n = 1024));
/// for n in [1000, 1024] {
///     let (plan, mut data) = (planner.plan(n)?, vec![Complex::new(1.0, 0.0); n]);
///     plan.try_forward(&mut data)?;
///     assert_eq!((plan.is_baked(), data[0].norm_sqr().round()), (n == 1024, n as f32));
/// }
/// # Ok::<(), kronfft::Error>(())
/// ```
#[derive(Clone)]
pub struct Planner<T> {
    norm: Norm,
    /// In the place of `norm`.
    scales: Option<[f64; 2]>,
    baked: Vec<Baked<T>>,
    /// Why a kernel could not be registered.
    failure: Option<Error>,
    complex: Cache<Engine<T>>,
    real: Cache<RealEngine<T>>,
}

/// Sorted by length.
type Cache<E> = Vec<(usize, Arc<E>)>;

fn find<E>(cache: &Cache<E>, n: usize) -> Option<Arc<E>> {
    cache.binary_search_by_key(&n, |entry| entry.0).ok().map(|at| cache[at].1.clone())
}

fn keep<E>(cache: &mut Cache<E>, n: usize, engine: E) -> Result<Arc<E>, Error> {
    let engine = share(engine)?;
    reserve(cache, 1)?;
    cache.insert(cache.partition_point(|entry| entry.0 < n), (n, engine.clone()));
    Ok(engine)
}

impl<T: Float> Planner<T> {
    /// A planner with [`Norm::Backward`] and no kernels.
    pub const fn new() -> Self {
        Self {
            norm: Norm::Backward,
            scales: None,
            baked: Vec::new(),
            failure: None,
            complex: Vec::new(),
            real: Vec::new(),
        }
    }

    /// Sets the scale of the plans that are made from now on.
    #[must_use]
    pub fn norm(self, norm: Norm) -> Self {
        Self { norm, scales: None, ..self }
    }

    /// Gives the plans that are made from now on two factors of your own, in the place of a [`norm`](Self::norm).
    #[must_use]
    pub fn scale(self, forward: impl Into<f64>, inverse: impl Into<f64>) -> Self {
        Self { scales: Some([forward.into(), inverse.into()]), ..self }
    }

    fn scales(&self, n: usize) -> [f64; 2] {
        self.scales.unwrap_or_else(|| self.norm.scales(n))
    }

    /// Registers a kernel for each of its lengths, in the place of any earlier one. A complex
    /// one also serves the real plan of twice its length.
    ///
    /// A plan always has the planner's norm: if the kernel has another, its result is rescaled. A kernel with `shape`,
    /// `batch`, `layout = split` or an `order` is a compile error.
    #[must_use]
    pub fn with<K: Bakeable<T>>(mut self, _kernel: K) -> Self {
        K::register(&mut |baked| match reserve(&mut self.baked, 1) {
            Ok(()) => {
                self.real.retain(|known| known.0 != 2 * baked.n);
                self.baked.push(baked);
            }
            Err(error) => self.failure = Some(error),
        });
        self
    }

    /// The complex transform of length `n`.
    ///
    /// # Errors
    /// As for [`Plan::new`].
    pub fn plan(&mut self, n: usize) -> Result<Plan<T>, Error> {
        let code = match self.baked(n, Kind::Complex)? {
            Some(baked) => Code::Baked(baked),
            None => Code::Planned(self.engine(n)?),
        };
        Ok(Plan::with_code(n, self.scales(n), code))
    }

    /// The transform of `n` real samples.
    ///
    /// # Errors
    /// As for [`Plan::new`].
    pub fn plan_real(&mut self, n: usize) -> Result<RealPlan<T>, Error> {
        let code = match self.baked(n, Kind::Real)? {
            Some(baked) => Code::Baked(baked),
            None => Code::Planned(self.real_engine(n)?),
        };
        Ok(RealPlan::with_code(n, self.scales(n), code))
    }

    /// The cosine or sine transform of length `n`.
    ///
    /// [`Norm::Ortho`] also changes the first and last terms of some types, so there a kernel is used only if both it and the
    /// planner have that norm, or neither.
    ///
    /// # Errors
    /// As for [`Plan::new`], and for a DCT-I of 1 point.
    pub fn plan_dct(&mut self, kind: DctKind, n: usize) -> Result<DctPlan<T>, Error> {
        let is_ortho = self.scales.is_none() && self.norm == Norm::Ortho;
        let mut baked = self.baked(n, Kind::Cosine(kind as usize, is_ortho))?;
        if matches!(kind, DctKind::Dct4 | DctKind::Dst1 | DctKind::Dst4) {
            baked = baked.or(self.baked(n, Kind::Cosine(kind as usize, !is_ortho))?);
        }
        let wave = Wave::new(kind, n, is_ortho);
        if wave.period == 0 {
            return Err(Error::UnsuitableLength { needed: "at least 2 for a DCT-I", actual: n });
        }
        self.waves(wave, 2 * wave.period, baked).map(DctPlan)
    }

    /// The MDCT of `n` coefficients.
    ///
    /// # Errors
    /// As for [`Plan::new`], and if `n` is odd.
    pub fn plan_mdct(&mut self, n: usize) -> Result<MdctPlan<T>, Error> {
        let baked = self.baked(n, Kind::Lapped)?;
        if n % 2 == 1 {
            return Err(Error::UnsuitableLength { needed: "even for an MDCT", actual: n });
        }
        self.waves(Wave::lapped(n), n / 2, baked).map(MdctPlan)
    }

    /// A round trip without scales multiplies by `growth`.
    fn waves(&mut self, wave: Wave, growth: usize, baked: Option<Baked<T>>) -> Result<Waves<T>, Error> {
        let scales = self.scales(growth);
        if let Some(baked) = baked {
            return Ok(Waves::new(wave.lens, scales, Code::Baked(baked)));
        }
        let inner = match wave.dft_len() {
            Some(len) if len > Plan::<T>::MAX_LEN => {
                return Err(Error::TooLong { limit: Plan::<T>::MAX_LEN, actual: len });
            }
            Some(len) => Inner::Complex(Plan::with_code(len, [1.0; 2], Code::Planned(self.engine(len)?))),
            None => {
                Inner::Real(RealPlan::with_code(wave.period, [1.0; 2], Code::Planned(self.real_engine(wave.period)?)))
            }
        };
        Ok(Waves::new(wave.lens, scales, Code::Planned(share(Sums::new(wave, scales, inner)?)?)))
    }

    fn real_engine(&mut self, n: usize) -> Result<Arc<RealEngine<T>>, Error> {
        if let Some(known) = find(&self.real, n) {
            return Ok(known);
        }
        let engine = if n % 2 == 1 {
            RealEngine::Odd(Odd::new(n, &mut |len| self.engine(len))?)
        } else {
            RealEngine::Even(Even::new(n, || match self.baked(n / 2, Kind::Complex)? {
                Some(baked) => Ok(Half::Baked(baked)),
                None => self.engine(n / 2).map(Half::Planned),
            })?)
        };
        keep(&mut self.real, n, engine)
    }

    /// Checks the length, and looks for its kernel.
    fn baked(&self, n: usize, kind: Kind) -> Result<Option<Baked<T>>, Error> {
        match (n, self.failure) {
            (0, _) => Err(Error::ZeroLength),
            _ if n > Plan::<T>::MAX_LEN => Err(Error::TooLong { limit: Plan::<T>::MAX_LEN, actual: n }),
            (_, Some(failure)) => Err(failure),
            _ => Ok(self.baked.iter().rfind(|baked| baked.n == n && baked.kind == kind).copied()),
        }
    }

    fn engine(&mut self, n: usize) -> Result<Arc<Engine<T>>, Error> {
        if let Some(known) = find(&self.complex, n) {
            return Ok(known);
        }
        let engine = Engine::new(n, &mut |len| self.engine(len))?;
        keep(&mut self.complex, n, engine)
    }
}

impl<T: Float> Default for Planner<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> fmt::Debug for Planner<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Planner").field("norm", &self.norm).field("kernels", &self.baked.len()).finish_non_exhaustive()
    }
}
