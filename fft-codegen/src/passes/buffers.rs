//! Chooses the buffer between each two passes: the fewest temporaries, and then the most passes in place.

/// Where the data lies between two passes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Home {
    Source,
    Destination,
    Temporary(usize),
}

/// In the order that they are tried.
const HOMES: [Home; 4] = [Home::Source, Home::Destination, Home::Temporary(0), Home::Temporary(1)];

/// What a temporary is worth.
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
    No,
    /// By following the cycles of its permutation.
    Slowly,
    Yes,
    /// It skips some elements.
    Only,
}

/// The home of each of `passes + 1` boundaries, from `first` to the destination.
///
/// `fits(boundary, home)` says whether the data can lie there, and `in_place(pass, home)` whether it can stay.
pub fn assign(
    passes: usize,
    first: Home,
    scratch: Scratch,
    fits: impl Fn(usize, Home) -> bool,
    in_place: impl Fn(usize, Home) -> InPlace,
) -> Vec<Home> {
    let attempt = |homes: &[Home], scratch: Scratch| {
        let mut paths = vec![(0, vec![first])];
        for pass in 0..passes {
            let is_last = pass + 1 == passes;
            let allowed =
                homes.iter().filter(|&&home| if is_last { home == Home::Destination } else { fits(pass + 1, home) });
            let extend = |&home: &Home| {
                let step = |(cost, path): &(usize, Vec<Home>)| {
                    let ability = in_place(pass, path[pass]);
                    let price = match (path[pass] == home, ability) {
                        (true, InPlace::Yes | InPlace::Only) => 0,
                        (true, InPlace::Slowly) if scratch == Scratch::Avoided => 100,
                        (true, _) | (false, InPlace::Only) => return None,
                        (false, _) => 4,
                    };
                    // A temporary is aligned, and the caller's arrays may not be.
                    let unaligned = usize::from(!matches!(home, Home::Temporary(_)));
                    Some((cost + price + unaligned, [&path[..], &[home]].concat()))
                };
                paths.iter().filter_map(step).min_by_key(|path| path.0)
            };
            paths = allowed.filter_map(extend).collect();
        }
        paths.pop().map(|path| path.1)
    };
    let attempts = [(2, scratch), (3, scratch), (4, scratch), (4, Scratch::Avoided)];
    let found = attempts.into_iter().find_map(|(homes, scratch)| attempt(&HOMES[..homes], scratch));
    found.expect("two temporaries carry any two passes, and cycles any one")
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
