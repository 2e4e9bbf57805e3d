//! Chooses the buffer between each two passes: first the fewest temporaries, and then the most passes in place.
//!
//! The *boundaries* of n passes are the n + 1 places where the data rests: before the first pass, between two, and
//! after the last. Take a transform in place, whose data starts in the destination, with two passes that permute and a
//! third that does not. The first two must each write another buffer than they read, so one temporary is enough:
//!
//! ```text
//! Destination → Temporary(0) → Destination → Destination
//! ```
//!
//! The search is a shortest path through the boundaries. It is tried with no temporary, then one, and then two.

/// Where the data lies between two passes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Home {
    Source,
    Destination,
    Temporary(usize),
}

/// All homes, in the order that the search is allowed to use them.
const HOMES: [Home; 4] = [Home::Source, Home::Destination, Home::Temporary(0), Home::Temporary(1)];

/// How readily a transform takes temporary buffers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Scratch {
    /// Take one wherever it is faster.
    #[default]
    Free,
    /// Permute in place instead, by following cycles, although that is slower.
    Avoided,
}

/// Whether a pass can write the buffer that it reads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum InPlace {
    /// The pass must write another buffer.
    No,
    /// The pass can run in place by following the cycles of its permutation.
    Slowly,
    /// The pass can run in place at no extra cost.
    Yes,
    /// The pass must run in place, because it skips some elements, which have to stay where they are.
    Only,
}

/// The price of a pass that writes another buffer than it reads. A pass that simply runs in place costs nothing.
const OUT_OF_PLACE_PRICE: usize = 4;

/// The price of a pass that runs in place by following cycles.
const CYCLES_PRICE: usize = 100;

/// The extra price of writing one of the caller's arrays, which may not be aligned as a temporary is.
const UNALIGNED_PRICE: usize = 1;

/// Returns the home of each of the `passes + 1` boundaries, which begin at `first` and end in the destination.
///
/// `fits(boundary, home)` says whether the data at a boundary can lie in that home. `in_place(pass, home)` says whether
/// a pass that reads that home can also write it.
pub fn assign(
    passes: usize,
    first: Home,
    scratch: Scratch,
    fits: impl Fn(usize, Home) -> bool,
    in_place: impl Fn(usize, Home) -> InPlace,
) -> Vec<Home> {
    let search = HomeSearch { passes, first, fits: &fits, in_place: &in_place };
    // The first two homes are the caller's arrays, and each further one is a temporary.
    (2..=HOMES.len())
        .find_map(|count| search.cheapest(&HOMES[..count], scratch))
        .or_else(|| search.cheapest(&HOMES, Scratch::Avoided))
        .expect("two temporaries carry any two passes, and cycles any one")
}

/// The arguments of `assign` that all its attempts share.
struct HomeSearch<'a> {
    passes: usize,
    first: Home,
    fits: &'a dyn Fn(usize, Home) -> bool,
    in_place: &'a dyn Fn(usize, Home) -> InPlace,
}

/// The homes of the boundaries up to some pass, and the total price of the passes between them.
struct HomePath {
    homes: Vec<Home>,
    price: usize,
}

impl HomeSearch<'_> {
    /// Finds the cheapest assignment that uses only `homes`, if there is one.
    fn cheapest(&self, homes: &[Home], scratch: Scratch) -> Option<Vec<Home>> {
        // For each home that the data can have reached, this keeps the cheapest way there.
        let mut paths = vec![HomePath { homes: vec![self.first], price: 0 }];
        for pass in 0..self.passes {
            let targets = homes.iter().filter(|&&home| self.may_write(pass, home));
            paths = targets.filter_map(|&home| self.extend(&paths, pass, home, scratch)).collect();
        }
        paths.pop().map(|path| path.homes)
    }

    fn may_write(&self, pass: usize, home: Home) -> bool {
        if pass + 1 == self.passes { home == Home::Destination } else { (self.fits)(pass + 1, home) }
    }

    /// Continues whichever of `paths` is the cheapest once `pass` has written `to`.
    fn extend(&self, paths: &[HomePath], pass: usize, to: Home, scratch: Scratch) -> Option<HomePath> {
        let (path, price) = paths
            .iter()
            .filter_map(|path| Some((path, path.price + self.price(pass, path.homes[pass], to, scratch)?)))
            .min_by_key(|&(_, price)| price)?;
        Some(HomePath { homes: [&path.homes[..], &[to]].concat(), price })
    }

    /// The price of `pass` if it reads `from` and writes `to`, or `None` if it cannot.
    fn price(&self, pass: usize, from: Home, to: Home, scratch: Scratch) -> Option<usize> {
        let price = match (self.in_place)(pass, from) {
            InPlace::Yes | InPlace::Only if from == to => 0,
            InPlace::Slowly if from == to && scratch == Scratch::Avoided => CYCLES_PRICE,
            InPlace::No | InPlace::Slowly | InPlace::Yes if from != to => OUT_OF_PLACE_PRICE,
            _ => return None,
        };
        Some(if matches!(to, Home::Temporary(_)) { price } else { price + UNALIGNED_PRICE })
    }
}

#[cfg(test)]
mod tests {
    use super::Home::*;
    use super::*;

    fn homes(first: Home, abilities: &[InPlace]) -> Vec<Home> {
        assign(abilities.len(), first, Scratch::Free, |_, home| home != Source, |pass, _| abilities[pass])
    }

    #[test]
    fn stockham_needs_one_temporary_in_place_and_none_for_two_passes() {
        let (no, yes) = (InPlace::Slowly, InPlace::Yes);
        assert_eq!(homes(Source, &[no, yes]), [Source, Destination, Destination]);
        assert_eq!(homes(Destination, &[no, no, yes]), [Destination, Temporary(0), Destination, Destination]);
        assert_eq!(homes(Destination, &[no, yes]), [Destination, Temporary(0), Destination]);
    }
}
