//! F(n) from F(n/2) of the even samples and two F(n/4) of the odd ones, in place, one length of block after another.

use super::{Built, Context, Scrambled, require};
use crate::formula::{Formula, Kernel, f, i, in_turn, kron, r};

/// Blocks of this length, and of half of it, are one split-radix codelet.
const LEAF: usize = 8;

/// The index tables grow with the length.
const MAX_LENGTH: usize = 1 << 20;

pub fn fits(n: usize) -> Result<(), String> {
    require(n.is_power_of_two() && n <= MAX_LENGTH, format!("a power of two up to {MAX_LENGTH}"))
}

pub fn natural(n: usize, context: &Context) -> Built {
    let levels = levels(n, context)?;
    Ok(if n <= LEAF { f(n) } else { levels * kron([r(n, 2), f(1)]) })
}

pub fn scrambled(n: usize, context: &Context) -> Built<Scrambled> {
    Ok(Scrambled { formula: levels(n, context)?.transposed(), permutation: r(n, 2) })
}

/// The transform of an input in bit-reversed order.
fn levels(n: usize, context: &Context) -> Built {
    context.without_radix("split_radix", "it mixes 2 and 4 at every level")?;
    // The blocks of each length, from the longest down: a block has one of half its length and two of a quarter.
    let mut blocks: Vec<Vec<usize>> = vec![vec![]; n.ilog2() as usize + 2];
    blocks[0].push(0);
    let mut levels = Vec::new();
    for level in 0..=n.ilog2() as usize {
        let (size, mut chosen) = (n >> level, std::mem::take(&mut blocks[level]));
        chosen.sort_unstable();
        let body = if size <= LEAF {
            f(size) * r(size, 2)
        } else {
            blocks[level + 1].extend(chosen.iter().map(|block| 2 * block));
            blocks[level + 2].extend(chosen.iter().flat_map(|block| [4 * block + 2, 4 * block + 3]));
            kron([Formula::Kernel(Kernel::SplitButterfly { transposed: false }), i(size / 4)])
                * Formula::SplitTwiddle(size)
        };
        levels.extend((!chosen.is_empty()).then(|| Formula::Blocks {
            size: n,
            chosen: chosen.into(),
            body: Box::new(body),
        }));
    }
    Ok(in_turn(levels.into_iter().rev()))
}
