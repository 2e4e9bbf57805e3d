//! The cost model: the vector operations of each pass, estimated from the radices alone.
//!
//! The weights are a least-squares fit to about 1400 kernels that the tuner timed, on AVX-512 and AVX2.

use super::{Butterflies, Context};
use crate::codelets::operations;
use crate::formula::{Kernel, MAX_RADIX, running};
use crate::machine::Machine;
use crate::math::integers::{divisors, gcd, is_prime, prime_factors};

/// The longest radix that `auto` considers, besides primes and whole transforms on one lane.
const LONGEST: usize = 32;

/// The first-level data cache of most CPUs: this many ways of this many bytes.
const WAYS: usize = 8;
const WAY_BYTES: usize = 4096;

/// Half of a second-level cache.
pub const FAR_BYTES: usize = 512 << 10;

/// The cheapest radices for decimation in frequency, and their cost. A prime too long for a codelet comes last.
pub fn cheapest(n: usize, context: &Context) -> (Vec<usize>, f64) {
    if context.butterflies == Butterflies::Shortest {
        let radices = fours(n);
        let cost = of(&radices, context);
        return (radices, cost);
    }
    let [stockham, sorted] = [false, true].map(|sorted| Model { n, context, sorted }.cheapest());
    if sorted.1 > stockham.1 || !sorted.1.is_finite() || !sorts_first(&sorted.0, context) {
        return stockham;
    }
    // The placement of the twiddles leaves the fewest to the second pass.
    let (mut radices, cost) = sorted;
    let last = radices.len() - 1;
    radices[1..last].sort_unstable_by(|a, b| b.cmp(a));
    (radices, cost)
}

/// The `count` cheapest radices after the very cheapest, among those that differ in their first or last pass.
pub fn runners_up(n: usize, context: &Context, count: usize) -> Vec<Vec<usize>> {
    let ends: Vec<usize> = divisors(n).into_iter().filter(|radix| (2..=LONGEST).contains(radix)).collect();
    let pairs = ends
        .iter()
        .flat_map(|&first| ends.iter().map(move |&last| (first, last)))
        .filter(|(first, last)| n.is_multiple_of(first * last));
    let with_ends = |(first, last): (usize, usize)| {
        let middle = cheapest(n / (first * last), &context.within(first)).0;
        [first].into_iter().chain(middle).chain([last]).filter(|&radix| radix > 1).collect::<Vec<_>>()
    };
    let best = cheapest(n, context).0;
    let mut lists: Vec<(f64, Vec<usize>)> = pairs
        .map(with_ends)
        .filter(|radices| *radices != best)
        .map(|radices| (of(&radices, context), radices))
        .collect();
    lists.sort_by(|a, b| a.0.total_cmp(&b.0));
    lists.into_iter().take(count).map(|list| list.1).collect()
}

/// Radix 4 and primes, whose butterflies are short and need few registers. A lone 2 comes last, without twiddles.
fn fours(n: usize) -> Vec<usize> {
    let twos = n.trailing_zeros() as usize;
    let (short, long): (Vec<usize>, Vec<usize>) =
        prime_factors(n >> twos).into_iter().rev().partition(|&prime| prime <= MAX_RADIX);
    let radices = [short, vec![4; twos / 2], vec![2; twos % 2], long].concat();
    if radices.is_empty() { vec![1] } else { radices }
}

pub fn of(radices: &[usize], context: &Context) -> f64 {
    let model = Model { n: radices.iter().product(), context, sorted: sorts_first(radices, context) };
    running(radices).map(|(done, radix)| model.pass(done, radix)).sum()
}

/// Whether the first pass can do the whole digit reversal with full vectors, so that the others work in place.
pub fn sorts_first(radices: &[usize], context: &Context) -> bool {
    let is_whole = |radix: usize| radix.is_multiple_of(context.machine.lanes) && radix <= MAX_RADIX;
    context.inner == 1 && matches!(*radices, [first, _, .., last] if is_whole(first) && is_whole(last))
}

/// `count` codelets of a prime length, side by side. Beyond `LONGEST`, more and more of their operands are spilled.
pub fn prime_codelets(prime: usize, count: usize, machine: &Machine) -> f64 {
    let spills = (prime as f64 / LONGEST as f64).max(1.0);
    operations(Kernel::Dft(prime), machine.fused) as f64 * spills * vectors(count, machine.lanes, machine)
}

/// A real transform of an odd length: its pairs of subsequences side by side, the one left over, and the last pass.
pub fn odd_real(n: usize, radix: usize, context: &Context) -> f64 {
    let (machine, m) = (&context.machine, n / radix);
    let [paired, alone] = [radix / 2, 1].map(|count| cheapest(m, &context.within(count * context.inner)).1);
    let butterfly = (operations(Kernel::OddReal { radix, inverse: false }, machine.fused) + 6 * radix) as f64;
    let beside = |bins: usize| vectors(bins * context.inner, machine.lanes, machine);
    paired + alone + butterfly * (beside(m / 2) + beside(1) / 2.0)
}

/// The effort of the vectors of `width` lanes that cover `len` numbers.
fn vectors(len: usize, width: usize, machine: &Machine) -> f64 {
    let tail = if len.is_multiple_of(width) { 0.0 } else { machine.effort((len % width).next_power_of_two()) };
    (len / width) as f64 * machine.effort(width) + tail
}

struct Model<'a> {
    n: usize,
    context: &'a Context<'a>,
    sorted: bool,
}

impl Model<'_> {
    fn cheapest(&self) -> (Vec<usize>, f64) {
        let machine = &self.context.machine;
        let longest = match self.n {
            // Spills of longer codelets would take a microcontroller's stack.
            n if machine.backend.in_order => {
                if n <= LONGEST {
                    n
                } else {
                    machine.capacity()
                }
            }
            n if machine.lanes == 1 && n <= MAX_RADIX => n,
            _ => LONGEST,
        };
        let lengths = divisors(self.n);
        let radices: Vec<usize> =
            lengths[1..].iter().copied().filter(|&radix| radix <= longest || is_prime(radix)).collect();
        let mut best: Vec<(Vec<usize>, f64)> = vec![(vec![], 0.0)];
        for &length in &lengths[1..] {
            let extend = |&radix: &usize| {
                let before = &best[lengths.partition_point(|&known| known < length / radix)];
                (before, radix, before.1 + self.pass(length / radix, radix))
            };
            let choices = radices.iter().filter(|&&radix| length.is_multiple_of(radix)).map(extend);
            let (before, radix, cost) = choices.min_by(|a, b| a.2.total_cmp(&b.2)).expect("a prime factor is a radix");
            best.push(([&before.0[..], &[radix]].concat(), cost));
        }
        best.pop().filter(|_| self.n > 1).unwrap_or((vec![1], 0.0))
    }

    /// One pass, after passes whose radices multiply to `done`.
    fn pass(&self, done: usize, radix: usize) -> f64 {
        let (machine, inner, left) = (&self.context.machine, self.context.inner, self.n / (done * radix));
        if self.sorted && (done == 1 || left == 1) && !radix.is_multiple_of(machine.lanes) {
            return f64::INFINITY;
        }
        if radix > MAX_RADIX {
            let penalty = if left > 1 { 2.0 } else { 1.0 };
            return penalty * (self.n * inner) as f64 * (4.0 + 6.0 * (radix.ilog2() as f64) / machine.lanes as f64);
        }
        let butterfly = self.butterfly(done, radix);
        machine.widths().map(|width| self.in_lanes(done, radix, butterfly, width)).fold(f64::INFINITY, f64::min)
    }

    /// One butterfly on full registers.
    fn butterfly(&self, done: usize, radix: usize) -> f64 {
        let (machine, points) = (&self.context.machine, radix as f64);
        let (is_first, is_last) = (done == 1, done * radix == self.n);
        let (registers, elements) = ((machine.capacity() / machine.lanes) as f64, self.n * self.context.inner);
        let spilled = |live_for_each_point: f64| (points * live_for_each_point - registers).max(0.0);
        let (operations, twiddles) =
            (operations(Kernel::Dft(radix), machine.fused) as f64, if is_last { 0.0 } else { points - 1.0 });
        if machine.backend.in_order {
            // Instructions on pairs of scalars: a twiddle is 4 with its load, and each point is loaded and stored.
            return operations + 4.0 * twiddles + 2.0 * points + 3.0 * (points + 3.0 - registers).max(0.0) + 3.0;
        }
        if is_first && is_last && machine.lanes == 1 {
            return operations;
        }
        // Nothing follows the last pass that could hide its long chains.
        let arithmetic =
            operations + 2.2 * twiddles + if is_last { 0.13 * points * f64::from(radix.ilog2()) } else { 0.0 };
        if elements <= machine.resident() {
            return arithmetic + 0.15 * points + 1.7 * spilled(2.0) / 2.0;
        }
        // Spills cost little while the data, its copy and the doubled twiddles all stay in the first-level cache.
        // Odd radices have longer chains, which do wait for them.
        let is_near = machine.backend.bits == 512
            && radix.is_multiple_of(2)
            && 8 * elements * machine.scalar.bytes() <= WAYS * WAY_BYTES;
        let (spills, eviction) = match (is_first, is_last) {
            (_, true) if is_near => (0.5 * spilled(2.2), 0.0),
            (true, _) if is_near => (0.8 * spilled(1.5), 0.0),
            (_, true) => (1.5 * spilled(2.2), 6.0),
            (true, _) => (5.0 * spilled(1.5) + 0.05 * spilled(4.0), 1.0),
            _ => (2.6 * spilled(1.6), 3.7),
        };
        let is_unaligned = !(if is_first { radix } else { done } * self.context.inner).is_multiple_of(machine.lanes);
        let mut for_each_point = if is_unaligned { 0.46 } else { 0.32 };
        let element_bytes = 2 * machine.scalar.bytes();
        if 2 * elements * element_bytes > WAYS * WAY_BYTES {
            // Points a multiple of a way apart share a set of the cache, and too many evict each other.
            let stride = if self.sorted && !is_first { done } else { elements / radix };
            let crowding = (radix * gcd(stride * element_bytes, WAY_BYTES)) as f64 / (WAYS * WAY_BYTES) as f64;
            for_each_point += 0.23 * crowding.min(1.0) + eviction * (crowding - 1.0).max(0.0);
            for_each_point +=
                if elements * element_bytes >= FAR_BYTES { 0.32 } else { 0.0 } + if self.sorted { 0.0 } else { 0.1 };
        }
        arithmetic + spills + for_each_point * points + 3.6
    }

    /// All butterflies of a pass, on the best loop for `width` lanes.
    fn in_lanes(&self, done: usize, radix: usize, butterfly: f64, width: usize) -> f64 {
        let (context, run, left) = (self.context, done * self.context.inner, self.n / (done * radix));
        let vectors = |len: usize| vectors(len, width, &context.machine);
        let transposition =
            0.6 * radix.next_multiple_of(width.min(radix.next_power_of_two())) as f64 * f64::from(width.ilog2());
        let is_paired = context.outer.is_multiple_of(2) && self.n <= 2 * width;
        let along_run = left as f64 * vectors(run) * butterfly;
        let along_input = match run {
            1 if left == 1 => vectors(context.outer) / context.outer as f64 * (butterfly + 2.0 * transposition),
            1 => vectors(left) * (butterfly + transposition),
            _ if width.is_multiple_of(run) && (left * run).is_multiple_of(width) => {
                vectors(left * run) * (butterfly + transposition / 2.0)
            }
            // Two short transforms of a batch share each register of the last pass, which only exchanges halves.
            _ if left == 1 && [2 * run, context.machine.lanes] == [width; 2] && is_paired => {
                (butterfly + transposition / 5.0) / 2.0
            }
            _ => f64::INFINITY,
        };
        along_run.min(along_input)
    }
}
