//! The radices of the passes, in the order that they run: the user's, or the cost model's.

use super::{Built, Context, convolution, cost, require};
use crate::formula::MAX_RADIX;
use crate::machine::{Machine, Scalar};
use crate::math::integers::{divisor_up_to, divisors, largest_prime_factor};
use crate::spec::{Radix, refuse};

pub fn smooth(n: usize) -> Result<(), String> {
    let prime = largest_prime_factor(n);
    require(prime <= MAX_RADIX, format!("prime factors below {MAX_RADIX}, not {prime}"))
}

impl Context<'_> {
    /// For decimation in frequency, whose first pass transposes.
    pub(super) fn for_frequency(&self, n: usize) -> Built<Vec<usize>> {
        Ok(self.given(n)?.unwrap_or_else(|| cost::cheapest(n, self).0))
    }

    /// For decimation in time, whose last pass transposes.
    pub(super) fn for_time(&self, n: usize) -> Built<Vec<usize>> {
        Ok(self.given(n)?.unwrap_or_else(|| cost::cheapest(n, self).0.into_iter().rev().collect()))
    }

    /// For a digit reversal, which moves whole tiles if the first and last radix are the same.
    pub(super) fn for_reversal(&self, n: usize) -> Built<Vec<usize>> {
        if let Some(given) = self.given(n)? {
            return Ok(given);
        }
        let longest = if self.machine.lanes >= 4 { 10 } else { 5 };
        let ends = divisors(n).into_iter().filter(|&end| (2..=longest).contains(&end) && n.is_multiple_of(end * end));
        let with_ends = ends.map(|end| {
            let mut middle = cost::cheapest(n / (end * end), &self.within(end * self.inner)).0;
            // A long array moves in larger tiles, which reach into the next radix from each end, so these are equal too.
            if middle.len() > 3
                && let Some(twin) = middle.iter().rposition(|&radix| radix == middle[0]).filter(|&twin| twin > 0)
            {
                middle[twin..].rotate_left(1);
            }
            [vec![end], middle.into_iter().filter(|&radix| radix > 1).collect(), vec![end]].concat()
        });
        let (plain, plain_cost) = cost::cheapest(n, self);
        let best = with_ends.map(|radices| (cost::of(&radices, self), radices)).min_by(|a, b| a.0.total_cmp(&b.0));
        // Without tiles, each element is moved alone, and all of a short array may stay in registers.
        let untiled = plain_cost + if n <= self.machine.resident() { 0.0 } else { 3.0 * (n * self.inner) as f64 };
        Ok(best.filter(|best| best.0 < untiled && plain.len() > 1).map_or(plain, |best| best.1))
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
    // Up to here a second pass costs more than its lanes gain.
    const ONE_CODELET: usize = 21;
    if n <= ONE_CODELET {
        return n;
    }
    let longest = if context.machine.lanes == 1 { ONE_CODELET } else { 27 };
    let factors = &divisors(n)[1..];
    let priced =
        factors.iter().take_while(|&&radix| radix <= longest).map(|&radix| (cost::odd_real(n, radix, context), radix));
    let is_codelet = |&prime: &usize| prime <= MAX_RADIX && convolution::short_prime(n, context) != Some(n);
    match priced.min_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((_, radix)) => radix,
        None => factors.first().copied().filter(is_codelet).unwrap_or(1),
    }
}

/// What the wildcard for `radix` tries: each usual radix that divides the length, and the lists nearest to `auto`'s.
pub fn usual_radices(n: usize, rank: usize, scalar: Scalar) -> Vec<String> {
    let single = [2, 4, 8, 16].into_iter().filter(|&radix| n.is_multiple_of(radix)).map(|radix| radix.to_string());
    let context = Context::alone(Machine::new(Machine::reference().backend, scalar));
    let lists = if rank == 1 { cost::runners_up(n, &context, 4) } else { vec![] };
    single.chain(lists.iter().map(|radices| format!("{radices:?}"))).collect()
}

pub fn multiply_to(radices: &[usize], n: usize) -> Built<()> {
    match radices.iter().fold(1, |product: usize, &radix| product.saturating_mul(radix)) {
        product if product == n => Ok(()),
        product => refuse("radix", format!("these multiply to {product}, but the DFT's length is {n}")),
    }
}
