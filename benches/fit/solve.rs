//! Finds the prices under which the model ranks the candidates of each case as the clock does.

use crate::cases::{Candidate, Case};
use crate::measure::Timed;
use crate::with_prices;
use fft_codegen::algorithms::estimate;
use fft_codegen::algorithms::primes::ConvolutionMethod;
use fft_codegen::machine::{Backend, Prices};
use rayon::prelude::*;

/// Gives each price a value that is plausible on any core. A price that the times say little about stays near it.
///
/// `planar_twiddle` is not fitted by itself, because the fit would use it to make up for other errors.
macro_rules! guesses {
    ($($name:ident: $guess:literal,)*) => {
        const GUESSES: &[f64] = &[$($guess),*];

        fn from_list(values: &[f64]) -> Prices {
            let mut values = values.iter().copied().map(rounded);
            let prices = Prices { $($name: values.next().expect("there is one for each guess"),)* planar_twiddle: 0.0 };
            // Few candidates move quarters of a register. If those were cheap, a transposition would move single numbers.
            let quarter_move = prices.quarter_move.max(prices.half_move);
            Prices { quarter_move, planar_twiddle: rounded(PLANAR_TWIDDLE * prices.twiddle), ..prices }
        }

        fn to_list(prices: &Prices) -> Vec<f64> {
            vec![$(prices.$name),*]
        }
    };
}

guesses! {
    twiddle: 2.6,
    lane_twiddle: 0.3,
    conversion: 1.0,
    times_i: 1.0,
    shuffle: 1.0,
    wide_shuffle: 1.0,
    load: 0.4,
    store: 0.8,
    piece: 0.7,
    mask: 0.6,
    straddle: 0.14,
    half_arithmetic: 0.65,
    quarter_arithmetic: 0.55,
    half_move: 0.65,
    quarter_move: 0.55,
    literal: 0.4,
    latency: 10.0,
    stall: 0.4,
    busy_moves: 0.5,
    counted_spill: 3.0,
    counted_planar_spill: 1.5,
    iteration: 3.6,
    call: 10.0,
    chain: 0.13,
    spill: 1.5,
    live_first: 1.5,
    live_middle: 1.6,
    live_last: 2.2,
    live_besides: 0.5,
    live_twiddle: 0.15,
    planar_live: 0.9,
    planar_spill: 0.5,
    table: 0.5,
    overlap: 0.5,
    odd_spill: 0.5,
    far_spill: 1.5,
    second_level: 0.3,
    third_level: 0.5,
    copy: 0.1,
    crowding: 0.23,
    eviction_first: 1.0,
    eviction_middle: 3.7,
    eviction_last: 6.0,
    gather: 1.2,
    product: 6.0,
    convolution: 50.0,
}

/// A twiddle of a planar vector takes four operations, and one of an interleaved vector three, of which one is a cheap shuffle.
const PLANAR_TWIDDLE: f64 = 1.4;

fn rounded(price: f64) -> f64 {
    (1000.0 * price).round() / 1000.0
}

/// How much each part of the loss counts, beside the errors of the estimates within a case.
const REGRET: f64 = 0.05;
const DISTANCE_FROM_GUESSES: f64 = 2e-4;

/// Estimates within this ratio of each other are as good as tied.
const TIE: f64 = 0.015;

/// The logarithms of a candidate's cost and of its time.
type Point = [f64; 2];

/// How badly the costs of one case's candidates agree with their times, at any common scale.
fn disagreement(points: &[Point]) -> f64 {
    let [cheapest, fastest] = [0, 1].map(|part| points.iter().map(|point| point[part]).fold(f64::INFINITY, f64::min));
    let mean = |weight: &dyn Fn(&Point) -> f64, value: &dyn Fn(&Point) -> f64| {
        points.iter().map(|point| weight(point) * value(point)).sum::<f64>() / points.iter().map(weight).sum::<f64>()
    };
    // Slow candidates need only be known as slow.
    let nearness = |&[_, time]: &Point| 0.05 + ((fastest - time) / 0.15).exp();
    let scale = mean(&nearness, &|[cost, time]| cost - time);
    let odds_of_choice = |&[cost, _]: &Point| ((cheapest - cost) / TIE).exp();
    mean(&nearness, &|[cost, time]| (cost - time - scale).powi(2))
        + REGRET * mean(&odds_of_choice, &|[_, time]| time - fastest)
}

/// The positions of the two results of `costs`.
const ESTIMATE: usize = 0;
const COUNT: usize = 1;

/// A candidate's estimate, and the price of its code.
pub fn costs(case: &Case, candidate: &Candidate, timed: &Timed, backend: &'static Backend) -> [f64; 2] {
    let planar = case.planar_context(backend).filter(|_| matches!(candidate, Candidate::Planar(_)));
    let context = planar.unwrap_or_else(|| case.context(backend));
    let estimate = match candidate {
        Candidate::Auto | Candidate::Detuned(..) => f64::NAN,
        Candidate::Radices(radices) | Candidate::Planar(radices) => estimate::of(radices, &context),
        Candidate::Rader => ConvolutionMethod::Rader.cost(case.n, &context),
        Candidate::Bluestein => ConvolutionMethod::Bluestein.cost(case.n, &context),
    };
    [estimate, timed.census.price(&context.machine)]
}

fn loss_of(case: &Case, race: &[Timed], backend: &'static Backend) -> f64 {
    let costs: Vec<[f64; 2]> =
        case.candidates.iter().zip(race).map(|(each, timed)| costs(case, each, timed, backend)).collect();
    let among = |way: usize, is_compared: &dyn Fn(&Candidate) -> bool| {
        let compared = costs.iter().zip(race).zip(&case.candidates).filter(|(_, candidate)| is_compared(candidate));
        let points = compared.map(|((costs, timed), _)| [costs[way].ln(), timed.time.ln()]);
        let points: Vec<Point> = points.filter(|point| point[0].is_finite()).collect();
        if points.is_empty() { 0.0 } else { disagreement(&points) }
    };
    // The estimate chooses the radices for each kind of vector, and the count then chooses between the two kinds.
    let is_planar = |candidate: &Candidate| matches!(candidate, Candidate::Planar(_));
    let estimated = among(ESTIMATE, &|candidate| !is_planar(candidate)) + among(ESTIMATE, &is_planar);
    let fastest_planar = case
        .candidates
        .iter()
        .zip(race)
        .filter(|(each, _)| is_planar(each))
        .min_by(|a, b| a.1.time.total_cmp(&b.1.time));
    let is_finalist = |candidate: &Candidate| {
        matches!(candidate, Candidate::Detuned(..)) || fastest_planar.is_some_and(|(best, _)| best == candidate)
    };
    // For a short transform, the estimate only makes the shortlist.
    let is_counted = case.context(backend).is_short(case.n) && !case.candidates.contains(&Candidate::Rader);
    among(COUNT, &is_finalist)
        + if is_counted {
            0.15 * estimated + among(COUNT, &|candidate| *candidate != Candidate::Auto)
        } else {
            estimated
        }
}

/// Tries a step up and a step down for one price after another, with ever smaller steps.
pub fn prices(cases: &[Case], races: &[Vec<Timed>], backend: &'static Backend) -> &'static Backend {
    let loss = |values: &[f64]| {
        let backend = with_prices(backend, from_list(values));
        let losses: Vec<f64> = cases.par_iter().zip(races).map(|(case, race)| loss_of(case, race, backend)).collect();
        let distance: f64 = values.iter().zip(GUESSES).map(|(value, guess)| (value / guess).ln().powi(2)).sum();
        losses.iter().sum::<f64>() / cases.len() as f64 + DISTANCE_FROM_GUESSES * distance
    };
    let descend = |mut values: Vec<f64>| {
        let mut least = loss(&values);
        for step in [2.0, 1.5, 1.25, 1.1, 1.5, 1.25, 1.1, 1.04].into_iter().flat_map(|step: f64| [step; 4]) {
            for (at, factor) in (0..values.len()).flat_map(|at| [(at, step), (at, 1.0 / step)]) {
                let mut changed = values.clone();
                changed[at] *= factor;
                let found = loss(&changed);
                if found < least {
                    (values, least) = (changed, found);
                }
            }
        }
        (least, values)
    };
    let [from_guesses, from_before] = [GUESSES.to_vec(), to_list(backend.prices)].map(descend);
    with_prices(backend, from_list(&if from_guesses.0 < from_before.0 { from_guesses.1 } else { from_before.1 }))
}
