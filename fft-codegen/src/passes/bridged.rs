//! Makes the passes of a stage into which a bridge is folded. `folding` explains the rows, columns and partners.
//!
//! With m = 16 elements, radix 4 and `Pairing::Reversed`, the first iteration of the pass has the butterfly of column 0, on
//! the elements 0 4 8 12, and that of its partner, on 3 7 11 15. It also does the iterations 0, 3, 4 and 7 of the bridge's band,
//! which take the pairs (0, 15), (3, 12), (4, 11) and (7, 8). Each such iteration of a band is called a *link*.
//!
//! The pass has two sides in memory. The *near* side is that of the butterflies, and the *far* side is that of the bridge.
//! The data between the two is never stored.

use super::addressing::{self, Sites};
use super::affine::Affine;
use super::bands::{RowInMemory, weighting};
use super::digits::{DigitStrides, size};
use super::lowering::Scope;
use super::pass::{Body, Link, Pass, Wiring};
use super::port::{Port, Region};
use super::stage::{Folded, Work};
use super::view::{Site, View};
use super::weights::Weighting;
use crate::formula::{Band, Pairing, Side};
use crate::machine::Scalar;
use crate::program::Buffer;
use std::rc::Rc;

/// The butterflies of some columns, with everything that must change when their loops are reversed or cut.
///
/// A `Pass` keeps its addresses and weights in step with its loops, so one serves as the container here. It is never run. Its
/// three ports are not its real inputs and outputs, and are read only through the methods below.
#[derive(Clone)]
struct Columns(Pass);

/// A link that has yet to get its ports and its weights.
struct OpenLink {
    /// The position of the band in the bridge.
    band: usize,
    /// Which iteration of that band it is, in each iteration of the pass.
    iteration: Affine,
    /// As in `Link`.
    butterfly_points: Vec<Option<usize>>,
}

/// Puts the butterflies and the links together into passes.
struct Assembly<'a> {
    folded: &'a Folded,
    /// The scalars from one element to the next, in the row on the bridge's other side.
    far_stride: isize,
    radix: usize,
    /// The number of columns.
    width: usize,
}

pub fn passes(folded: &Folded, sites: Sites, scope: &Scope, scalar: Scalar) -> Vec<Pass> {
    let (all, far_stride) = all_columns(folded, sites, scope, scalar);
    let radix = all.0.codelet.inputs();
    let elements = if folded.side == Side::After { folded.bridge.input_len } else { folded.bridge.output_len };
    let assembly = Assembly { folded, far_stride, radix, width: elements / radix };
    match folded.bridge.pairing.expect("only a bridge with a pairing is folded") {
        Pairing::Reversed if folded.is_paired => vec![assembly.reversed_pairs(all)],
        Pairing::Reversed => vec![assembly.single_columns(all)],
        Pairing::Negated => {
            vec![assembly.first_column(all.clone()), Pass { continues_factor: true, ..assembly.negated_pairs(all) }]
        }
    }
}

/// The butterflies of every column, and the stride of the row on the bridge's other side.
fn all_columns(folded: &Folded, sites: Sites, scope: &Scope, scalar: Scalar) -> (Columns, isize) {
    let Folded { bridge_stage: bridge, butterflies, .. } = folded;
    let Work::Codelet(codelet) = butterflies.work else {
        unreachable!("a bridge is folded only into a codelet's stage")
    };
    let digits = butterflies.loop_digits();
    let is_after = folded.side == Side::After;

    // The data between the butterflies and the bridge is never stored, so any site will do for it.
    let between = View::dense(Region::interleaved(Buffer::Registers), size(&butterflies.read));
    let between = &Site::whole(&View { outer: vec![0; scope.outer.len()], ..between });
    let own_sites = if is_after { Sites { write: between, ..sites } } else { Sites { read: between, ..sites } };
    let mut pass = addressing::pass(butterflies, codelet, own_sites, scope, scalar);

    let (near, far, row, points) = match is_after {
        true => {
            let far = RowInMemory::new(sites.write, &bridge.write, &bridge.produced, &digits);
            (pass.inputs.remove(0), far, &bridge.consumed, &butterflies.produced)
        }
        false => {
            let far = RowInMemory::new(sites.read, &bridge.read, &bridge.consumed, &digits);
            (pass.outputs.remove(0), far, &bridge.produced, &butterflies.consumed)
        }
    };
    let row = DigitStrides::index(row);
    (pass.inputs, pass.outputs) =
        (vec![near], vec![between.view.port(row.offsets(points), &row.strides(&digits)), far.start]);
    pass.merge_loops();
    (Columns(pass), far.stride)
}

impl Columns {
    /// The addresses of the butterflies' points on the near side.
    fn near_port(&self) -> &Port {
        &self.0.inputs[0]
    }

    /// The index that each point has among the DFT's elements, which is q·K + c in row q and column c.
    fn indices(&self) -> &Affine {
        &self.0.outputs[0].address
    }

    /// The address of the first element on the far side.
    fn far_start(&self) -> &Port {
        &self.0.outputs[1]
    }

    /// The iteration of a band that takes the element in row `q`, if its iteration 0 takes the element `first`.
    fn iteration(&self, q: usize, first: isize) -> Affine {
        Affine { points: vec![self.indices().points[q] - first], strides: self.indices().strides.clone() }
    }

    /// The loops that go from one column to another, with the most significant one last.
    fn column_loops(&self) -> Vec<usize> {
        let indices = self.indices();
        let mut loops: Vec<usize> = (0..self.0.loops.len()).filter(|&index| indices.depends_on(index)).collect();
        loops.sort_by_key(|&index| indices.step(index));
        loops
    }

    /// The butterflies of column K − 1 − c, in the iteration that has column c here.
    fn reversed(&self) -> Self {
        let mut pass = self.0.clone();
        self.column_loops().into_iter().for_each(|index| pass.reverse_loop(index, self.0.loops[index].count - 1));
        Self(pass)
    }
}

impl Assembly<'_> {
    fn last_band(&self) -> usize {
        self.folded.bridge.bands.len() - 1
    }

    /// Takes one column at a time, so each iteration of the band runs twice and keeps one of its two outputs each time. The
    /// rows below r/2 get first outputs, and the others get second ones.
    fn single_columns(&self, all: Columns) -> Pass {
        let partners = all.reversed();
        let link = |q: usize| match q < self.radix / 2 {
            true => OpenLink { band: 0, iteration: all.iteration(q, 0), butterfly_points: vec![Some(q), None] },
            false => OpenLink {
                band: 0,
                iteration: partners.iteration(self.radix - 1 - q, 0),
                butterfly_points: vec![None, Some(q)],
            },
        };
        let open_links = (0..self.radix).map(link).collect();
        self.assemble(vec![all], open_links)
    }

    fn reversed_pairs(&self, all: Columns) -> Pass {
        let highest = *all.column_loops().last().expect("there are several columns");
        let half = all.0.loops[highest].count / 2;
        let mut both = [all.clone(), all.reversed()];
        both.iter_mut().for_each(|columns| columns.0.limit_loop(highest, 0..half));
        self.pairs(both, 0)
    }

    /// Column K/2 is its own partner, so both of its butterflies compute the same.
    fn negated_pairs(&self, all: Columns) -> Pass {
        let [index] = all.column_loops()[..] else { unreachable!("the columns were found to be one loop") };
        let mut both = [all.clone(), all];
        both[1].0.reverse_loop(index, self.width);
        both.iter_mut().for_each(|columns| columns.0.limit_loop(index, 1..self.width / 2 + 1));
        self.pairs(both, 1)
    }

    /// Each element in a row q < r/2 of either butterfly meets the one in row r − 1 − q of the other. Iteration 0 of the band
    /// takes the element `first`.
    fn pairs(&self, both: [Columns; 2], first: isize) -> Pass {
        let mut open_links = Vec::new();
        for q in 0..self.radix / 2 {
            for (own, other) in [(0, 1), (1, 0)] {
                let butterfly_points = vec![Some(own * self.radix + q), Some(other * self.radix + self.radix - 1 - q)];
                open_links.push(OpenLink {
                    band: self.last_band(),
                    iteration: both[own].iteration(q, first),
                    butterfly_points,
                });
            }
        }
        self.assemble(both.into(), open_links)
    }

    /// In column 0, row q meets row r − q. Row r/2 meets itself, and element 0 has bands of its own, before the last.
    fn first_column(&self, mut column: Columns) -> Pass {
        column.0.fix_loop(column.column_loops()[0], 0);
        let alone = |band: usize| OpenLink { band, iteration: column.iteration(0, 0), butterfly_points: vec![Some(0)] };
        let pair = |q: usize| {
            let butterfly_points = vec![Some(q), Some(self.radix - q)];
            OpenLink { band: self.last_band(), iteration: column.iteration(q, 1), butterfly_points }
        };
        let open_links = (0..self.last_band()).map(alone).chain((1..=self.radix / 2).map(pair)).collect();
        self.assemble(vec![column], open_links)
    }

    fn assemble(&self, butterflies: Vec<Columns>, open_links: Vec<OpenLink>) -> Pass {
        let first = &butterflies[0].0;
        let far_row = RowInMemory { start: butterflies[0].far_start().clone(), stride: self.far_stride };
        let (far_ports, port_points) = merged(open_links.iter().map(|link| self.far_ports(link, &far_row)).collect());
        let near_ports = butterflies.iter().map(|columns| columns.near_port().clone()).collect();
        let (inputs, outputs) =
            if self.folded.side == Side::After { (near_ports, far_ports) } else { (far_ports, near_ports) };

        let mut links = Vec::new();
        for (at, (link, port_points)) in open_links.iter().zip(port_points).enumerate() {
            links.push(Link {
                codelet: self.band(link).codelet,
                owner: butterflies.len() + link.band,
                position: open_links[..at].iter().filter(|earlier| earlier.band == link.band).count(),
                butterfly_points: link.butterfly_points.clone(),
                port_points,
            });
        }
        let body = Body::Bridged(Rc::new(Wiring { side: self.folded.side, butterflies: butterflies.len(), links }));
        let label = format!("{} with {}", first.label, self.folded.bridge.bands[self.last_band()].codelet).into();
        Pass { label, body, inputs, outputs, weights: self.weights(&butterflies, &open_links), ..first.clone() }
    }

    fn band(&self, link: &OpenLink) -> &Band {
        &self.folded.bridge.bands[link.band]
    }

    fn far_ports(&self, link: &OpenLink, far_row: &RowInMemory) -> Vec<Port> {
        let band = self.band(link);
        let runs = if self.folded.side == Side::After { &band.outputs } else { &band.inputs };
        runs.iter().map(|run| far_row.port(run, &link.iteration)).collect()
    }

    /// The weights of each butterfly, and then those of each band that has a link.
    fn weights(&self, butterflies: &[Columns], open_links: &[OpenLink]) -> Vec<Weighting> {
        let mut all = Vec::new();
        for (owner, columns) in butterflies.iter().enumerate() {
            all.extend(columns.0.weights.iter().map(|weighting| Weighting { owner, ..weighting.clone() }));
        }
        for of_band in open_links.chunk_by(|a, b| a.band == b.band) {
            let iterations: Vec<Affine> = of_band.iter().map(|link| link.iteration.clone()).collect();
            let band = self.band(&of_band[0]);
            let owner = butterflies.len() + of_band[0].band;
            all.extend(
                band.weights.iter().map(|weights| Weighting { owner, ..weighting(band.codelet, weights, &iterations) }),
            );
        }
        all
    }
}

/// Merges the ports that advance alike, so that they share a cursor.
///
/// `of_links` has the ports of each link. Also returns, for each link, where its points are among those of the merged ports.
fn merged(of_links: Vec<Vec<Port>>) -> (Vec<Port>, Vec<Vec<usize>>) {
    let advance_alike = |a: &Port, b: &Port| a.region == b.region && a.address.strides == b.address.strides;
    let mut merged: Vec<Port> = Vec::new();
    let mut places: Vec<Vec<(usize, usize)>> = vec![vec![]; of_links.len()];
    for (ports, places) in of_links.into_iter().zip(&mut places) {
        for mut port in ports {
            let points = std::mem::take(&mut port.address.points);
            let position = merged.iter().position(|known| advance_alike(known, &port)).unwrap_or(merged.len());
            merged.extend((position == merged.len()).then_some(port));
            for point in points {
                places.push((position, merged[position].address.points.len()));
                merged[position].address.points.push(point);
            }
        }
    }
    let first_point = |port: usize| merged[..port].iter().map(|port| port.address.points.len()).sum::<usize>();
    let points =
        places.iter().map(|places| places.iter().map(|&(port, point)| first_point(port) + point).collect()).collect();
    (merged, points)
}
