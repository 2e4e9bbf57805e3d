//! Each algorithm is a function from a length to a formula. Equation numbers are those of Franchetti and Püschel.

pub mod auto;
pub mod convolution;
mod coprime;
pub mod estimate;
mod firmware;
mod iterative;
mod postpischil;
mod radices;
mod recursive;
pub mod rows;
mod scrambled;
pub mod search;
mod split_radix;
mod tensor;
mod two_factor;
pub mod vector_radix;

use crate::formula::Formula;
use crate::machine::Machine;
use crate::passes::{Policy, Scratch};
use crate::request::{Algo, Radix, Refusal, refuse};

pub use radices::{odd_real_radix, usual_radices};
pub use scrambled::Scrambled;

type Built<T = Formula> = Result<T, Refusal>;

/// What an algorithm may take into account.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub machine: Machine,
    pub radix: &'a Radix,
    /// The transform runs as I(outer) ⊗ F ⊗ I(inner).
    pub outer: usize,
    pub inner: usize,
    /// How many of the `outer` transforms follow each other, and so may go through the registers together.
    pub rows: usize,
    /// As in `Policy`.
    pub fused_up_to: usize,
    pub threads: usize,
    pub scratch: Scratch,
    /// Whether the result overwrites the input.
    pub in_place: bool,
    pub butterflies: Butterflies,
    /// The longest that `auto` considers, besides primes and whole transforms on one lane.
    pub longest_radix: usize,
}

/// Which radices to take where the user names none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Butterflies {
    /// As the cost model says.
    Fastest,
    /// Radix 4 and primes, which need the least code and the fewest registers.
    Shortest,
}

impl Context<'static> {
    /// For one transform by itself, with nothing asked of it.
    pub fn alone(machine: Machine) -> Self {
        Self {
            machine,
            radix: &Radix::Auto,
            outer: 1,
            inner: 1,
            rows: 1,
            fused_up_to: machine.resident(),
            threads: 1,
            scratch: Scratch::Free,
            in_place: false,
            butterflies: Butterflies::Fastest,
            longest_radix: search::LONGEST,
        }
    }
}

#[derive(Debug)]
pub struct Algorithm {
    pub name: &'static str,
    /// Says what a length lacks, if it does not suit.
    fits: fn(usize) -> Result<(), String>,
    natural: fn(usize, &Context) -> Built,
    /// For an algorithm that has a reordering to skip.
    scrambled: Option<fn(usize, &Context) -> Built<Scrambled>>,
    scratch: Scratch,
}

const fn algorithm(
    name: &'static str,
    fits: fn(usize) -> Result<(), String>,
    natural: fn(usize, &Context) -> Built,
) -> Algorithm {
    Algorithm { name, fits, natural, scrambled: None, scratch: Scratch::Free }
}

impl Algorithm {
    const fn in_place(self) -> Self {
        Self { scratch: Scratch::Avoided, ..self }
    }

    const fn or_scrambled(self, scrambled: fn(usize, &Context) -> Built<Scrambled>) -> Self {
        Self { scrambled: Some(scrambled), ..self }
    }
}

pub static ALGORITHMS: &[Algorithm] = {
    use radices::smooth;
    use two_factor::composite;
    &[
        algorithm("stockham", smooth, |n, context| Ok(iterative::stockham(&context.for_time(n)?))),
        algorithm("stockham_dif", smooth, |n, context| Ok(iterative::stockham_dif(&context.for_frequency(n)?))),
        algorithm("cooley_tukey", smooth, |n, context| Ok(iterative::cooley_tukey(&context.for_reversal(n)?)))
            .in_place()
            .or_scrambled(|n, context| scrambled::by(iterative::cooley_tukey_scrambled, n, context)),
        algorithm("gentleman_sande", smooth, |n, context| Ok(iterative::gentleman_sande(&context.for_reversal(n)?)))
            .in_place()
            .or_scrambled(|n, context| scrambled::by(iterative::gentleman_sande_scrambled, n, context)),
        algorithm("pease", smooth, |n, context| Ok(iterative::pease(&context.for_reversal(n)?))),
        algorithm("korn_lambiotte", smooth, |n, context| Ok(iterative::korn_lambiotte(&context.for_reversal(n)?)))
            .or_scrambled(|n, context| scrambled::by(iterative::korn_lambiotte_scrambled, n, context)),
        algorithm("recursive_dit", smooth, |n, context| Ok(recursive::in_time(&context.for_reversal(n)?))),
        algorithm("recursive_dif", smooth, |n, context| Ok(recursive::in_frequency(&context.for_reversal(n)?)))
            .or_scrambled(|n, context| scrambled::by(recursive::in_frequency_scrambled, n, context)),
        algorithm("four_step", composite, two_factor::four_step),
        algorithm("six_step", composite, two_factor::six_step),
        algorithm("short_vector", two_factor::multiple_of_four, two_factor::short_vector),
        algorithm("vector_recursion", smooth, |n, context| Ok(recursive::vector_recursion(&context.for_frequency(n)?))),
        algorithm("multicore", composite, two_factor::multicore),
        algorithm("postpischil", postpischil::fits, postpischil::natural)
            .in_place()
            .or_scrambled(postpischil::scrambled),
        algorithm("split_radix", split_radix::fits, split_radix::natural)
            .in_place()
            .or_scrambled(split_radix::scrambled),
        algorithm("prime_factor", coprime::fits_prime_factor, coprime::prime_factor),
        algorithm("rader", convolution::fits_rader, convolution::rader),
        algorithm("bluestein", convolution::fits_bluestein, convolution::bluestein),
        algorithm("winograd", coprime::fits_winograd, coprime::winograd),
    ]
};

/// A formula for F(n) ⊗ I(inner), and how to lower it.
#[derive(Clone)]
pub struct Design {
    pub name: &'static str,
    pub formula: Formula,
    pub policy: Policy,
    /// The rows of a batch that go through the registers together.
    pub together: usize,
}

pub fn design(algo: &Algo, n: usize, context: &Context) -> Built<Design> {
    let designs = match algo {
        Algo::Named(name) => {
            let algorithm = suited(name, n)?;
            vec![context.design(algorithm.name, (algorithm.natural)(n, context)?, algorithm.scratch)]
        }
        Algo::Formula(formula) => {
            vec![context.design("formula", formula.with_dfts(&|n| auto::expand(n, context)), Scratch::Free)]
        }
        _ => auto::designs(n, context)?,
    };
    Ok(rows::cheapest(designs, context))
}

/// Like `design`, with the permutation that the formula leaves undone. That is the same on every machine.
pub fn scrambled_design(algo: &Algo, n: usize, context: &Context) -> Built<(Design, Formula)> {
    let actual = context;
    let context = &Context { machine: Machine::reference(), butterflies: Butterflies::Fastest, ..*context };
    let (name, scratch, Scrambled { formula, permutation }) = match algo {
        Algo::Named(name) => {
            let algorithm = suited(name, n)?;
            let Some(scrambled) = algorithm.scrambled else {
                let able = names(|other| other.scrambled.is_some() && (other.fits)(n).is_ok());
                return refuse(
                    "order",
                    format!(
                        "`{}` has no final reordering to skip; for `order = scrambled`, use {able}",
                        algorithm.name
                    ),
                );
            };
            // Without its reordering, only an algorithm of constant geometry has to move elements.
            (
                algorithm.name,
                if *name == "korn_lambiotte" { Scratch::Free } else { Scratch::Avoided },
                scrambled(n, context)?,
            )
        }
        _ => ("auto", Scratch::Avoided, auto::scrambled(n, context)?),
    };
    let design = rows::cheapest(vec![context.design(name, formula, scratch)], actual);
    Ok((design, crate::formula::kron([permutation, crate::formula::i(context.inner)])))
}

/// The algorithm of that name, if it can do the length.
fn suited(name: &str, n: usize) -> Built<&'static Algorithm> {
    let algorithm =
        ALGORITHMS.iter().find(|algorithm| algorithm.name == name).expect("the parser knows the same names");
    let Err(lack) = (algorithm.fits)(n) else { return Ok(algorithm) };
    let able = names(|other| (other.fits)(n).is_ok());
    refuse("algo", format!("`{name}` cannot do a DFT of length {n}: it needs {lack}; use {able}"))
}

fn names(keep: impl Fn(&Algorithm) -> bool) -> String {
    ALGORITHMS
        .iter()
        .filter(|algorithm| keep(algorithm))
        .fold("`auto`".into(), |list, next| format!("{list}, `{}`", next.name))
}

impl Context<'_> {
    /// Whether a transform of length `n` stays in vector registers.
    pub fn is_short(&self, n: usize) -> bool {
        self.machine.lanes > 1 && n * self.inner <= self.machine.resident()
    }

    fn design(&self, name: &'static str, formula: Formula, scratch: Scratch) -> Design {
        let policy = Policy { scratch, min_block: self.machine.lanes.pow(2).max(16), ..Policy::default() };
        Design { name, formula: crate::formula::kron([formula, crate::formula::i(self.inner)]), policy, together: 1 }
    }

    /// For the transforms inside an algorithm.
    fn within(&self, inner: usize) -> Context<'static> {
        Context { radix: &Radix::Auto, outer: 1, inner, rows: 1, scratch: Scratch::Free, ..*self }
    }

    fn without_radix(&self, name: &str, instead: &str) -> Built<()> {
        if *self.radix == Radix::Auto {
            Ok(())
        } else {
            refuse("radix", format!("`{name}` has no choice of radix: {instead}; remove `radix`"))
        }
    }
}

fn require(condition: bool, lack: impl Into<String>) -> Result<(), String> {
    if condition { Ok(()) } else { Err(lack.into()) }
}
