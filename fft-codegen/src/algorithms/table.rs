//! The algorithms that the option `algo` can name. The parser, its error messages and the tuner all read this table.

use super::context::Context;
use super::lengths::{composite, multiple_of_four, smooth};
use super::scrambled::{self, Scrambled};
use super::{convolution, coprime, iterative, postpischil, radices, recursive, reversal, split_radix, two_factor};
use crate::formula::Formula;
use crate::passes::Scratch;
use crate::request::{Refusal, refuse};

/// Says what a length lacks, if it does not suit an algorithm.
type LengthCheck = fn(usize) -> Result<(), String>;

/// Builds the DFT of a length, with its bins in natural order.
type NaturalFormula = fn(usize, &Context) -> Result<Formula, Refusal>;

/// Builds the DFT of a length without its reordering.
type ScrambledFormula = fn(usize, &Context) -> Result<Scrambled, Refusal>;

/// One row of `ALGORITHMS`.
#[derive(Debug)]
pub struct Algorithm {
    pub name: &'static str,
    pub(super) fits: LengthCheck,
    pub(super) natural: NaturalFormula,
    /// Only an algorithm that has a reordering to skip has this form.
    pub(super) scrambled: Option<ScrambledFormula>,
    pub(super) scratch: Scratch,
}

const fn algorithm(name: &'static str, fits: LengthCheck, natural: NaturalFormula) -> Algorithm {
    Algorithm { name, fits, natural, scrambled: None, scratch: Scratch::Free }
}

impl Algorithm {
    const fn in_place(self) -> Self {
        Self { scratch: Scratch::Avoided, ..self }
    }

    const fn or_scrambled(self, scrambled: ScrambledFormula) -> Self {
        Self { scrambled: Some(scrambled), ..self }
    }
}

pub static ALGORITHMS: &[Algorithm] = &[
    algorithm("stockham", smooth, |n, context| Ok(iterative::stockham(&radices::for_time(n, context)?))),
    algorithm("stockham_dif", smooth, |n, context| Ok(iterative::stockham_dif(&radices::for_frequency(n, context)?))),
    algorithm("cooley_tukey", smooth, |n, context| Ok(iterative::cooley_tukey(&reversal::radices(n, context)?)))
        .in_place()
        .or_scrambled(|n, context| scrambled::by(iterative::cooley_tukey_scrambled, n, context)),
    algorithm("gentleman_sande", smooth, |n, context| Ok(iterative::gentleman_sande(&reversal::radices(n, context)?)))
        .in_place()
        .or_scrambled(|n, context| scrambled::by(iterative::gentleman_sande_scrambled, n, context)),
    algorithm("pease", smooth, |n, context| Ok(iterative::pease(&reversal::radices(n, context)?))),
    algorithm("korn_lambiotte", smooth, |n, context| Ok(iterative::korn_lambiotte(&reversal::radices(n, context)?)))
        .or_scrambled(|n, context| scrambled::by(iterative::korn_lambiotte_scrambled, n, context)),
    algorithm("recursive_dit", smooth, |n, context| Ok(recursive::in_time(&reversal::radices(n, context)?))),
    algorithm("recursive_dif", smooth, |n, context| Ok(recursive::in_frequency(&reversal::radices(n, context)?)))
        .or_scrambled(|n, context| scrambled::by(recursive::in_frequency_scrambled, n, context)),
    algorithm("four_step", composite, two_factor::four_step),
    algorithm("six_step", composite, two_factor::six_step),
    algorithm("short_vector", multiple_of_four, two_factor::short_vector),
    algorithm("vector_recursion", smooth, |n, context| {
        Ok(recursive::vector_recursion(&radices::for_frequency(n, context)?))
    }),
    algorithm("multicore", composite, two_factor::multicore),
    algorithm("postpischil", postpischil::fits, postpischil::natural).in_place().or_scrambled(postpischil::scrambled),
    algorithm("split_radix", split_radix::fits, split_radix::natural).in_place().or_scrambled(split_radix::scrambled),
    algorithm("prime_factor", coprime::fits_prime_factor, coprime::prime_factor),
    algorithm("rader", convolution::fits_rader, convolution::rader),
    algorithm("bluestein", convolution::fits_bluestein, convolution::bluestein),
    algorithm("winograd", coprime::fits_winograd, coprime::winograd),
];

/// The algorithm called `name`, or a refusal that lists the alternatives if it cannot do the length `n`.
pub fn suited(name: &str, n: usize) -> Result<&'static Algorithm, Refusal> {
    let algorithm =
        ALGORITHMS.iter().find(|algorithm| algorithm.name == name).expect("the parser knows the same names");
    let Err(lack) = (algorithm.fits)(n) else { return Ok(algorithm) };
    let able = names(|other| (other.fits)(n).is_ok());
    refuse("algo", format!("`{name}` cannot do a DFT of length {n}: it needs {lack}; use {able}"))
}

/// Lists `auto` and the algorithms that `keep` accepts, for an error message.
pub fn names(keep: impl Fn(&Algorithm) -> bool) -> String {
    ALGORITHMS
        .iter()
        .filter(|algorithm| keep(algorithm))
        .fold("`auto`".into(), |list, next| format!("{list}, `{}`", next.name))
}
