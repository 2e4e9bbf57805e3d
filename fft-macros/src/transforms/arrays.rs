//! Describes the caller's arrays of one route, before anything is lowered.

use super::blueprint::Blueprint;
use crate::spec::{Analysis, Job, Kind};
use fft_codegen::passes::{End, Region, Room, View};
use fft_codegen::program::{Buffer, Route, Signature};
use std::rc::Rc;

/// An array that a transform reads or writes. The kind of transform decides how its elements are viewed.
#[derive(Clone)]
pub struct Array {
    pub buffer: Buffer,
    pub offset: isize,
    /// The stride of each loop around the transform.
    pub outer: Vec<isize>,
    /// Present if something is done to the elements as they are loaded or stored.
    pub end: Option<Rc<End>>,
    /// Whether the data between two passes may lie in the array.
    pub has_room: bool,
}

#[derive(Clone)]
pub struct Arrays {
    pub input: Array,
    pub output: Array,
}

impl Array {
    /// A whole buffer, to whose elements nothing is done.
    pub fn plain(buffer: Buffer) -> Self {
        Self { buffer, offset: 0, outer: vec![], end: None, has_room: true }
    }

    pub fn of_temporary(view: &View) -> Self {
        Self { offset: view.offset, outer: view.outer.clone(), ..Self::plain(view.region.buffer) }
    }

    /// The same memory as the input of a transform that must leave it as it is.
    pub fn read_only(&self) -> Self {
        Self { has_room: false, ..self.clone() }
    }

    /// A view that starts `first` scalars into the array. Each of `dims` is a size and a stride.
    pub fn view(&self, region: Region, first: isize, dims: &[(usize, isize)]) -> View {
        // Passes in between cannot write an array of which only the real parts are stored.
        let room = if self.has_room && region != Region::real(self.buffer) { Room::Same } else { Room::None };
        View { outer: self.outer.clone(), end: self.end.clone(), room, ..View::new(region, self.offset + first, dims) }
    }

    /// The array as `len` interleaved complex numbers.
    pub fn numbers(&self, len: usize) -> View {
        self.view(Region::interleaved(self.buffer), 0, &[(len, 2)])
    }
}

impl Arrays {
    /// The caller's arrays for a transform by `route`. `signature` is that of the blueprint's transform.
    pub fn new(blueprint: &Blueprint, signature: Signature, route: Route) -> Self {
        let (signal, spectrum) = ends(blueprint, signature);
        let (read, written) = if route.is_inverse() { (spectrum, signal) } else { (signal, spectrum) };
        let buffer = if route.in_place { Buffer::Output } else { Buffer::Input };
        let input = array(blueprint, End { buffer, normalizes: normalizes_input(blueprint), ..read }).read_only();
        Self { input, output: array(blueprint, End { buffer: Buffer::Output, ..written }) }
    }
}

fn array(blueprint: &Blueprint, end: End) -> Array {
    let outer = Vec::from_iter((blueprint.frames.count() > 1).then_some(end.len));
    let (buffer, has_room) = (end.buffer, end.is_dense());
    Array { outer, has_room, end: (!end.is_dense() || end.normalizes).then(|| Rc::new(end)), ..Array::plain(buffer) }
}

/// Whether the `norm` is applied as the input is loaded.
fn normalizes_input(blueprint: &Blueprint) -> bool {
    match blueprint.spec.kind {
        Kind::Complex(_) | Kind::Real(_) => blueprint.spec.scales() != [1.0; 2] && !blueprint.window_has_norm,
        // The first has the `norm` in the gains of its passes, and the second in the weights that it has anyway.
        Kind::Fixed(_) | Kind::Cosine(_) => false,
    }
}

/// The end that has the signal, and then the end that has the spectrum. The route decides their buffers.
fn ends(blueprint: &Blueprint, signature: Signature) -> (End, End) {
    let [samples, bins] = signature.lens();
    let dense = |len: usize, is_complex: bool| End::dense(Buffer::Input, len, is_complex);
    let (signal, spectrum) = match signature {
        Signature::Interleaved { .. } | Signature::Split { .. } => (dense(2 * samples, true), dense(2 * bins, true)),
        Signature::Real { .. } => (dense(samples, false), dense(2 * bins, true)),
        Signature::Cosine { .. } | Signature::Lapped { .. } => (dense(samples, false), dense(bins, false)),
    };
    let step = blueprint.frames.inner as isize;
    let (signal, spectrum) = (End { step, window: blueprint.window.clone(), ..signal }, End { step, ..spectrum });
    match &blueprint.spec.job {
        Job::None | Job::Convolution | Job::Window(_) => (signal, spectrum),
        Job::Analysis(Analysis { input, offset, samples, bins, output, window: _ }) => (
            End { kept: 0..*samples as isize * signal.element(), converts: input.is_some(), offset: *offset, ..signal },
            End { kept: 2 * bins.start as isize..2 * bins.end as isize, output: *output, ..spectrum },
        ),
    }
}
