//! Codelets whose radix is known only at run time, as loops over the sums of the definition.
//!
//! Straight-line code for each prime up to 61 would take longer to build than all other codelets together. These loops
//! need no more multiply-adds than that code, because they use the same symmetry: inputs j and n − j share a cosine and
//! a sine, and so do outputs k and n − k. So each loop first *folds* its input into the sums and the differences of
//! those pairs. With E = x₀ + Σ sum·Re(ω^jk) and O = Σ difference·Im(ω^jk), output k is then E + i·O, and output n − k
//! is E − i·O.
//!
//! The fields of the runtime's `Set` say what each of these functions expects of its `RowSweep`.

use crate::machine::Machine;
use crate::text::source::Source;

/// The body of `prime`: a pass after the first, whose radix is an odd prime. The lanes run along a row.
///
/// For each vector it folds the inputs, stores their total as output 0, and then accumulates three pairs of outputs at
/// a time. A middle pass multiplies each output by its twiddle. The last pass, which is known by weights that do not
/// move with the rows, multiplies by the scale factor instead.
const PRIME: &str = "
    let RowSweep { len, rows, row_steps, span: radix, .. } = *sweep;
    let ([from, to], half) = ([sweep.offsets[0][1] as isize, sweep.offsets[1][1] as isize], radix as isize / 2);
    let mut room = ::core::mem::MaybeUninit::<[[w::Vector; 2]; MAX_PRIME / 2]>::uninit();
    let folded = room.as_mut_ptr().cast::<[w::Vector; 2]>();
    let (factor, roots) = (w::load(factor, 0), sweep.weights);
    for row in 0..rows {
        let twiddles = roots.add(sweep.weights_step + row * row_steps[2]);
        let mut next = 0;
        while next < len {
            let at = 2 * if next + LANES < len { next } else { len - LANES };
            let (x, y) = (x.add(row * row_steps[0] + at), y.add(row * row_steps[1] + at));
            let finish = |k: isize, value| w::store(y, k * to, if row_steps[2] == 0 { w::mul(value, factor) } else {
                w::add_i::<INV>(w::mul(value, w::broadcast(twiddles, 2 * k - 2)), w::mul(value, w::broadcast(twiddles, 2 * k - 1)))
            });
            let origin = w::load(x, 0);
            let mut total = origin;
            for j in 1..half + 1 {
                let (a, b) = (w::load(x, j * from), w::load(x, (2 * half + 1 - j) * from));
                folded.offset(j - 1).write([w::add(a, b), w::sub(a, b)]);
                total = w::add(total, w::add(a, b));
            }
            w::store(y, 0, if row_steps[2] == 0 { w::mul(total, factor) } else { total });
            let (mut root, mut k) = (roots, 1);
            while k <= half {
                let (mut even, mut odd) = ([origin; 3], [w::zero(); 3]);
                for j in 0..half {
                    let [sum, difference] = *folded.offset(j);
                    for i in 0..3 {
                        even[i] = add_mul(even[i], sum, w::broadcast(root, 2 * i as isize));
                        odd[i] = add_mul(odd[i], difference, w::broadcast(root, 2 * i as isize + 1));
                    }
                    root = root.add(6);
                }
                for i in 0..3 {
                    if k <= half {
                        finish(k, w::add_i::<INV>(even[i], odd[i]));
                        finish(2 * half + 1 - k, w::sub_i::<INV>(even[i], odd[i]));
                    }
                    k += 1;
                }
            }
            next += LANES;
        }
    }";

/// The body of `direct`: one entire transform as a product with its matrix. The lanes run along the outputs.
///
/// The first loop folds the input. The second accumulates two vectors of outputs at a time, and stores each with its
/// mirror image. For an even length the middle sample is its own partner and is folded twice, so output 0 takes half of
/// that sum back.
const DIRECT: &str = "
    let (n, half, lanes) = (sweep.span as isize, sweep.len as isize, LANES as isize);
    let mut room = ::core::mem::MaybeUninit::<[T; 2 * MAX_DIRECT]>::uninit();
    let (sums, differences) = (room.as_mut_ptr().cast::<T>(), room.as_mut_ptr().cast::<T>().add(MAX_DIRECT));
    let (before, after) = (w::load(before, 0), w::load(after, 0));
    let (start, mirror) = (|next: isize| next.min(half - lanes), |at: isize| 2 * (n - at - lanes));
    let mut next = 0;
    while next < half {
        let at = start(next);
        let (a, b) = (w::load(x, 2 * at + 2), reverse(w::load(x, mirror(at))));
        w::store(sums, 2 * at, w::mul(w::add(a, b), before));
        w::store(differences, 2 * at, w::mul(w::sub(a, b), before));
        next += lanes;
    }
    let origin = w::mul(repeated(x, 0), before);
    let (mut root, mut next) = (sweep.weights, 0);
    while next < half {
        let (mut even, mut odd, mut total) = ([origin; 2], [w::zero(); 2], origin);
        for j in 0..half {
            let (sum, difference) = (repeated(sums, 2 * j), repeated(differences, 2 * j));
            for i in 0..2 {
                even[i] = add_mul(even[i], sum, real_parts(root, 2 * lanes * i as isize));
                odd[i] = add_mul(odd[i], difference, imaginary_parts(root, 2 * lanes * i as isize));
            }
            (root, total) = (root.add(4 * LANES), w::add(total, sum));
        }
        if next == 0 {
            let twice = w::mul(repeated(sums, 2 * half - 2), w::splat(0.5));
            w::store(y, 0, w::mul(if n % 2 == 0 { w::sub(total, twice) } else { total }, after));
        }
        for i in 0..2 {
            w::store(y, 2 * start(next) + 2, w::mul(w::add_i::<INV>(even[i], odd[i]), after));
            w::store(y, mirror(start(next)), reverse(w::mul(w::sub_i::<INV>(even[i], odd[i]), after)));
            next += lanes;
        }
    }";

/// The body of `real_first`: the first pass of a real transform of odd length. It takes four columns of real inputs at
/// a time. The lanes run along the lower half of a column's outputs, since the upper half is their conjugates.
///
/// A sum and its difference are kept as the two parts of one number, so that a single multiply-add applies both the
/// cosine and the sine. If the pass has only one column, all four accumulators are stored in its place. They are stored
/// in reverse order, so that the first, which holds the true result, overwrites the three idle ones.
const REAL_FIRST: &str = "
    let (RowSweep { len, rows, span: radix, .. }, factor) = (*sweep, w::load(factor, 0));
    let (twiddles, mut row) = (sweep.weights.add(sweep.weights_step), 0);
    let mut room = ::core::mem::MaybeUninit::<[[[T; 2]; 4]; MAX_PRIME / 2 + 1]>::uninit();
    let folded = room.as_mut_ptr().cast::<[[T; 2]; 4]>();
    while row < rows {
        let (starts, mut at) = ([row, row + 2].map(|start| start.min(rows.saturating_sub(2))), 0);
        let columns = [0, 1, 2, 3].map(|i| (starts[i / 2] + i % 2).min(rows - 1));
        let two = |at: usize| if rows == 1 { w1::load_real(x, at as isize) } else { w1::load(x, at as isize) };
        let keep = |j: usize, half: usize, sums, differences| {
            w1::store(folded.add(j).cast(), 4 * half as isize, w1::pick::<false, false>(sums, differences));
            w1::store(folded.add(j).cast(), 4 * half as isize + 2, w1::pick::<true, true>(sums, differences));
        };
        (0..2).for_each(|half| keep(0, half, two(starts[half]), w1::zero()));
        for j in 1..radix / 2 + 1 {
            for half in 0..2 {
                let (a, b) = (two(j * rows + starts[half]), two((radix - j) * rows + starts[half]));
                keep(j, half, w1::add(a, b), w1::sub(a, b));
            }
        }
        while at < len {
            let mut sums = [w::zero(); 4];
            for j in 0..radix / 2 + 1 {
                let roots = w::load(sweep.weights.add(2 * (j * len + at)), 0);
                for i in 0..4 {
                    sums[i] = add_mul(sums[i], roots, repeated(folded.add(j).cast(), 2 * i as isize));
                }
            }
            for i in [3, 2, 1, 0] {
                let (place, sum) = (2 * (columns[i] * len + at) as isize, w::mul(sums[i], factor));
                w::store(y, place, w::add_i::<INV>(w::mul(sum, real_parts(twiddles, place)), w::mul(sum, imaginary_parts(twiddles, place))));
            }
            at += LANES;
        }
        row += 4;
    }";

/// Writes the three looped codelets, after the small functions that they and the runtime's `passes!` and `ends!` call.
pub fn write(source: &mut Source, machine: &Machine) {
    source.line(format!("use w{0} as w; const LANES: usize = {0};", machine.lanes));
    write_arithmetic(source, machine);
    write_shuffles(source, machine);
    write_loads(source, machine);
    let pass = "(sweep: &RowSweep<T>, x: *mut T, y: *mut T, factor: *mut T)";
    let direct = "direct(sweep: &RowSweep<T>, x: *mut T, y: *mut T, before: *mut T, after: *mut T)";
    let (prime, real_first) = (format!("prime{pass}"), format!("real_first{pass}"));
    for (signature, body) in [(prime.as_str(), PRIME), (direct, DIRECT), (&real_first, REAL_FIRST)] {
        source.machine_fn(machine, "#[inline]", signature, |source| source.line(body));
    }
}

/// Writes a + b·k and a·(re + i·im), with fused multiply-adds if the machine has them.
fn write_arithmetic(source: &mut Source, machine: &Machine) {
    let body = if machine.fused { "w::add_mul(a, b, k)" } else { "w::add(a, w::mul(b, k))" };
    write_function(source, machine, "add_mul(a: w::Vector, b: w::Vector, k: w::Vector) -> w::Vector", body);

    let body =
        if machine.fused { "w::rotate::<INV>(a, re, im)" } else { "w::add_i::<INV>(w::mul(a, re), w::mul(a, im))" };
    write_function(source, machine, "rotate(a: w::Vector, re: w::Vector, im: w::Vector) -> w::Vector", body);
}

/// Writes the shuffles under names that work at any width, because a register of one lane lacks the usual ones.
///
/// `unzip` separates the real parts of two vectors from the imaginary parts, and `zip` is its inverse.
fn write_shuffles(source: &mut Source, machine: &Machine) {
    let body = if machine.lanes > 1 {
        "[w::evens(a, b), w::odds(a, b)]"
    } else {
        "[w::pick::<false, false>(a, b), w::pick::<true, true>(a, b)]"
    };
    write_function(source, machine, "unzip(a: w::Vector, b: w::Vector) -> [w::Vector; 2]", body);

    let body = if machine.lanes > 1 { "[w::zip_low(a, b), w::zip_high(a, b)]" } else { "unzip(a, b)" };
    write_function(source, machine, "zip(a: w::Vector, b: w::Vector) -> [w::Vector; 2]", body);

    let body = if machine.lanes > 1 { "w::reverse(a)" } else { "a" };
    write_function(source, machine, "reverse(a: w::Vector) -> w::Vector", body);
}

/// Writes `repeated`, which loads one complex number into every lane, and the two loads that take one part of each of
/// a vector's numbers as a real factor.
fn write_loads(source: &mut Source, machine: &Machine) {
    let scalars = vec!["*at.offset(offset), *at.offset(offset + 1)"; machine.lanes].join(", ");
    let body = format!("w::literal([{scalars}])");
    write_function(source, machine, "repeated(at: *mut T, offset: isize) -> w::Vector", &body);

    let body = if machine.lanes > 1 { "w::load_re(at, offset)" } else { "w::broadcast(at, offset)" };
    write_function(source, machine, "real_parts(at: *mut T, offset: isize) -> w::Vector", body);

    let body = if machine.lanes > 1 { "w::load_im(at, offset)" } else { "w::broadcast(at, offset + 1)" };
    write_function(source, machine, "imaginary_parts(at: *mut T, offset: isize) -> w::Vector", body);
}

fn write_function(source: &mut Source, machine: &Machine, signature: &str, body: &str) {
    source.inlined_fn(machine, signature, |source| source.line(body));
}
