//! The factors that connect a row of a real or cosine transform with the complex array of the DFT inside it.
//!
//! Such a factor, a *bridge*, is a sparse matrix that is linear over the reals only. It is made of *bands*. A band applies
//! one codelet again and again, at positions that advance by fixed steps.
//!
//! Positions count *cells*. A cell holds one real number, so a complex number takes two cells. For example, the bridge that
//! untangles a real transform of length 16 has these bands, from the 8 numbers Z to the 9 bins X:
//!
//! | Band | Iterations | Iteration t reads | It writes |
//! | --- | --- | --- | --- |
//! | `OuterBins` | 1 | Z₀, at cell 0 | X₀ and X₈, at cells 0 and 16 |
//! | `Blend` | 4 | Z at the cells 2 + 2t and 14 − 2t | X at the same cells |

use super::codelet::{Codelet, Side};
use crate::math::C64;

#[derive(Clone, Debug, PartialEq)]
pub struct Bridge {
    /// The elements of the row that is read. They are reals or complex numbers, as the view of that row has them.
    pub input_len: usize,
    pub output_len: usize,
    /// The bands run in this order, so a later one may overwrite a result of an earlier one.
    pub bands: Vec<Band>,
    /// Present if the last band takes the DFT's numbers in pairs. Such a bridge can be folded into a pass of the DFT.
    pub pairing: Option<Pairing>,
    /// Whether the bridge moves only whole complex numbers on the DFT's side, so that registers can hold that side.
    pub keeps_parts_together: bool,
    /// Whether each iteration writes only cells that it has read itself, or that no iteration reads.
    pub works_in_place: bool,
}

/// Which of the DFT's m numbers meet in one iteration of the last band. That band has two runs on the DFT's side, of which
/// the first ascends and the second descends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pairing {
    /// Iteration t takes the numbers t and m − 1 − t.
    Reversed,
    /// Iteration t takes the numbers k = t + 1 and m − k. The earlier bands take number 0 alone.
    Negated,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Band {
    pub codelet: Codelet,
    pub iterations: usize,
    /// The codelet's inputs are the numbers of these runs, one run after another.
    pub inputs: Vec<Run>,
    pub outputs: Vec<Run>,
    pub weights: Vec<BandWeights>,
}

/// Some of a codelet's inputs or outputs, which all advance by the same step.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub numbers: Numbers,
    /// The cell at which each number starts in the first iteration.
    pub cells: Vec<usize>,
    /// The cells that each iteration adds.
    pub step: isize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numbers {
    /// Each takes one cell. It is loaded with an imaginary part of zero, and stored without one.
    Real,
    /// Each takes two neighbouring cells.
    Complex,
}

/// One weight for each input, for each output, or for each weight that the codelet asks for.
#[derive(Clone, Debug, PartialEq)]
pub struct BandWeights {
    pub side: Side,
    /// The order of the root of unity ω that the spirals are made of.
    pub order: usize,
    pub spirals: Vec<Spiral>,
}

/// The weight `constant`·ω^(`first` + t·`step`) in iteration t.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spiral {
    pub constant: C64,
    pub first: isize,
    pub step: isize,
}

impl Bridge {
    /// A bridge that has passes of its own, from one buffer to another. Bands without iterations are left out.
    pub fn new(input_len: usize, output_len: usize, bands: impl IntoIterator<Item = Band>) -> Self {
        let bands = bands.into_iter().filter(|band| band.iterations > 0).collect();
        Self { input_len, output_len, bands, pairing: None, keeps_parts_together: false, works_in_place: false }
    }

    /// The bridge that, when it runs with −i for i, is the adjoint of this one. No two bands may write the same cell.
    pub fn transposed(&self) -> Self {
        let bands = self.bands.iter().map(Band::transposed).collect();
        Self { input_len: self.output_len, output_len: self.input_len, bands, ..*self }
    }
}

impl Band {
    pub fn new(codelet: Codelet, iterations: usize, inputs: Vec<Run>, outputs: Vec<Run>) -> Self {
        let keep = |runs: Vec<Run>| runs.into_iter().filter(|run| !run.cells.is_empty()).collect();
        Self { codelet, iterations, inputs: keep(inputs), outputs: keep(outputs), weights: vec![] }
    }

    /// Adds weights that are made of the root of unity of this `order`.
    pub fn weighted(mut self, side: Side, order: usize, spirals: impl IntoIterator<Item = Spiral>) -> Self {
        self.weights.push(BandWeights { side, order, spirals: spirals.into_iter().collect() });
        self
    }

    /// Adds weights that are the same in every iteration.
    pub fn scaled(self, side: Side, constants: impl IntoIterator<Item = C64>) -> Self {
        self.weighted(side, 1, constants.into_iter().map(|constant| Spiral { constant, first: 0, step: 0 }))
    }

    fn transposed(&self) -> Self {
        let opposite = |weights: &BandWeights| BandWeights { side: weights.side.opposite(), ..weights.clone() };
        Self {
            codelet: self.codelet.transposed(),
            iterations: self.iterations,
            inputs: self.outputs.clone(),
            outputs: self.inputs.clone(),
            weights: self.weights.iter().map(opposite).collect(),
        }
    }
}

impl Run {
    pub fn reals(cells: impl IntoIterator<Item = usize>, step: isize) -> Self {
        Self { numbers: Numbers::Real, cells: cells.into_iter().collect(), step }
    }

    pub fn complex(cells: impl IntoIterator<Item = usize>, step: isize) -> Self {
        Self { numbers: Numbers::Complex, cells: cells.into_iter().collect(), step }
    }

    /// The complex numbers that go up from the cell `start`, and those that go down from just below the cell `end`.
    pub fn from_both_ends(start: usize, end: usize) -> Vec<Self> {
        vec![Self::complex([start], 2), Self::complex([end - 2], -2)]
    }
}
