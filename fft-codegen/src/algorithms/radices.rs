//! The radices of the passes, in the order that they run: the user's, or the cost model's.

use super::{Built, Context, convolution, estimate, require, search};
use crate::formula::MAX_RADIX;
use crate::machine::{Machine, Scalar};
use crate::math::integers::{divisor_up_to, divisors, is_prime, largest_prime_factor, prime_factors};
use crate::request::{Radix, refuse};

/// Beyond this, a table with an entry for each element would be too long to compile.
pub const LONGEST_UNTILED: usize = 1 << 18;

pub fn smooth(n: usize) -> Result<(), String> {
    let prime = largest_prime_factor(n);
    require(prime <= MAX_RADIX, format!("prime factors below {MAX_RADIX}, not {prime}"))
}

impl Context<'_> {
    /// For decimation in frequency, whose first pass transposes.
    pub(super) fn for_frequency(&self, n: usize) -> Built<Vec<usize>> {
        Ok(self.given(n)?.unwrap_or_else(|| search::cheapest(n, self).0))
    }

    /// For decimation in time, whose last pass transposes.
    pub(super) fn for_time(&self, n: usize) -> Built<Vec<usize>> {
        Ok(self.given(n)?.unwrap_or_else(|| search::cheapest(n, self).0.into_iter().rev().collect()))
    }

    /// For a digit reversal, which moves whole tiles if the first and last radix are the same.
    pub(super) fn for_reversal(&self, n: usize) -> Built<Vec<usize>> {
        if let Some(given) = self.given(n)? {
            return Ok(given);
        }
        // Longer tiles than these spill so much that they never win, and trying them takes time.
        let longest = if self.machine.lanes >= 4 { 10 } else { 5 };
        let ends_of = |n: usize| {
            divisors(n).into_iter().filter(move |&end| (2..=longest).contains(&end) && n.is_multiple_of(end * end))
        };
        // The length of the table of tiles decides whether a long array compiles at all, so the weights have no say in it.
        let largest = [8].into_iter().chain((2..=16).rev()).find(|end| n.is_multiple_of(end * end));
        let ends = if n > LONGEST_UNTILED { Vec::from_iter(largest) } else { ends_of(n).collect() };
        let with_ends = ends.into_iter().map(|end| {
            let mut middle = search::cheapest(n / (end * end), &self.within(end * self.inner)).0;
            // A long array moves in larger tiles, which reach into the next radix from each end, so these are equal too.
            let twin = ends_of(n / (end * end)).rev().min_by_key(|&twin| twin.abs_diff(middle[middle.len() / 2]));
            if let Some(twin) = twin.filter(|_| middle.len() > 3 || n > LONGEST_UNTILED) {
                let inside = search::cheapest(n / (end * twin).pow(2), &self.within(end * twin * self.inner)).0;
                middle = [vec![twin], inside, vec![twin]].concat();
            }
            [vec![end], middle.into_iter().filter(|&radix| radix > 1).collect(), vec![end]].concat()
        });
        let (plain, plain_cost) = search::cheapest(n, self);
        let best = with_ends.map(|radices| (estimate::of(&radices, self), radices)).min_by(|a, b| a.0.total_cmp(&b.0));
        // Without tiles, each element is moved alone, and all of a short array may stay in registers.
        let untiled = plain_cost
            + if n <= self.machine.resident() {
                0.0
            } else {
                self.machine.backend.weights.gather * (2 * n * self.inner) as f64
            };
        Ok(best
            .filter(|best| (best.0 < untiled || n > LONGEST_UNTILED) && plain.len() > 1)
            .map_or(plain, |best| best.1))
    }

    pub(super) fn given(&self, n: usize) -> Built<Option<Vec<usize>>> {
        let too_large = |radix| {
            refuse(
                "radix",
                format!(
                    "a pass has a radix of at most {MAX_RADIX}, not {radix}; `four_step` splits into longer transforms"
                ),
            )
        };
        match *self.radix {
            Radix::Auto => Ok(None),
            Radix::One(radix) if radix > MAX_RADIX => too_large(radix),
            Radix::One(radix) if !n.is_multiple_of(radix) => {
                let usable: Vec<usize> =
                    divisors(n).into_iter().filter(|radix| (2..=MAX_RADIX).contains(radix)).collect();
                let way_out = if usable.is_empty() { "remove `radix`".into() } else { format!("these do: {usable:?}") };
                refuse("radix", format!("{radix} does not divide the DFT's length, {n}; {way_out}"))
            }
            Radix::One(radix) => {
                let (mut radices, mut rest) = (vec![], n);
                while rest > 1 {
                    let next = if rest.is_multiple_of(radix) { radix } else { divisor_up_to(rest, radix) };
                    let next = if next > 1 { next } else { divisors(rest)[1] };
                    radices.push(next);
                    rest /= next;
                }
                Ok(Some(radices))
            }
            Radix::List(ref radices) => match radices.iter().find(|&&radix| radix > MAX_RADIX) {
                Some(&radix) => too_large(radix),
                None => multiply_to(radices, n).map(|()| Some(radices.clone())),
            },
        }
    }
}

/// The radix of the last pass of an odd real transform, or 1 to run a complex transform of the whole length.
pub fn odd_real_radix(n: usize, context: &Context) -> usize {
    let inner =
        |radix: usize| move |count: usize| search::cheapest(n / radix, &context.within(count * context.inner)).1;
    let is_codelet = |&radix: &usize| radix <= search::LONGEST || (radix <= MAX_RADIX && radix == prime_factors(n)[0]);
    let radices = divisors(n).into_iter().skip(1).filter(is_codelet);
    let priced = radices.map(|radix| (estimate::odd_real(n, radix, context, inner(radix)), radix));
    match priced.min_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((_, radix)) if radix < n || !is_prime(n) || !convolution::beats_codelet(n, context) => radix,
        _ => 1,
    }
}

/// What the wildcard for `radix` tries: each usual radix that divides the length, and the lists nearest to `auto`'s.
pub fn usual_radices(n: usize, rank: usize, scalar: Scalar) -> Vec<String> {
    let single = [2, 4, 8, 16].into_iter().filter(|&radix| n.is_multiple_of(radix)).map(|radix| radix.to_string());
    let context = Context::alone(Machine::new(Machine::reference().backend, scalar));
    let lists = if rank == 1 { search::runners_up(n, &context, 4) } else { vec![] };
    single.chain(lists.iter().map(|radices| format!("{radices:?}"))).collect()
}

pub fn multiply_to(radices: &[usize], n: usize) -> Built<()> {
    match radices.iter().fold(1, |product: usize, &radix| product.saturating_mul(radix)) {
        product if product == n => Ok(()),
        product => refuse("radix", format!("these multiply to {product}, but the DFT's length is {n}")),
    }
}
