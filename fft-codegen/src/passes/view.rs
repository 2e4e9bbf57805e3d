//! Arrays in memory, as the passes see them.

use super::{Affine, Maps, Port};
use crate::program::{Buffer, Format};
use std::rc::Rc;

/// A buffer, and how numbers lie in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    pub buffer: Buffer,
    pub format: Format,
    /// For the split format: the buffer of the imaginary parts, and their distance from the real parts' offsets.
    pub imaginary: Option<(Buffer, isize)>,
}

impl Region {
    pub fn interleaved(buffer: Buffer) -> Self {
        Self { buffer, format: Format::Interleaved, imaginary: None }
    }

    pub fn real(buffer: Buffer) -> Self {
        Self { buffer, format: Format::Real, imaginary: None }
    }

    pub fn split(buffer: Buffer, imaginary: (Buffer, isize)) -> Self {
        Self { buffer, format: Format::Split, imaginary: Some(imaginary) }
    }
}

/// Names the data that one pass writes only for the next to read. Those two may agree on any format for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handoff(pub usize);

/// The vector that a formula reads or writes. Offsets and strides count scalars.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub region: Region,
    pub offset: isize,
    /// The stride for each enclosing loop.
    pub outer: Vec<isize>,
    /// The size and stride of each digit of the index, most significant first.
    pub dims: Vec<(usize, isize)>,
    /// The offset of each index, in the place of `dims`' strides.
    pub lookup: Option<Rc<[isize]>>,
    pub maps: Maps,
    pub handoff: Option<Handoff>,
    /// Whether a source may be overwritten once it has been read.
    pub expendable: bool,
}

impl View {
    pub fn new(region: Region, offset: isize, dims: &[(usize, isize)]) -> Self {
        let mut merged: Vec<(usize, isize)> = Vec::new();
        for &(size, stride) in dims.iter().filter(|dim| dim.0 > 1) {
            match merged.last_mut() {
                Some(last) if last.1 == size as isize * stride => *last = (last.0 * size, stride),
                _ => merged.push((size, stride)),
            }
        }
        Self {
            region,
            offset,
            outer: vec![],
            dims: merged,
            lookup: None,
            maps: vec![],
            handoff: None,
            expendable: false,
        }
    }

    pub fn dense(region: Region, size: usize) -> Self {
        Self::new(region, 0, &[(size, region.format.unit())])
    }

    pub fn mapped(self, maps: Maps) -> Self {
        Self { maps, ..self }
    }

    pub fn size(&self) -> usize {
        self.dims.iter().map(|dim| dim.0).product()
    }

    /// The stride of a view with one dimension.
    pub fn stride(&self) -> isize {
        self.dims.last().map_or(0, |dim| dim.1)
    }

    /// The elements at `indices` of a view with one dimension.
    pub fn picking(&self, indices: &[usize]) -> Self {
        let lookup = Some(indices.iter().map(|&index| index as isize * self.stride()).collect());
        Self { dims: vec![(indices.len(), 1)], lookup, expendable: false, ..self.clone() }
    }

    /// A port for these points, and these strides of the loops after the enclosing ones.
    pub fn port(&self, points: impl IntoIterator<Item = isize>, strides: &[isize]) -> Port {
        let points: Vec<isize> = points.into_iter().collect();
        let affine = |points: &[isize], offset, outer: &[isize], inner: &[isize]| {
            Affine::new(points.iter().map(|point| point + offset), [outer, inner].concat())
        };
        let zeros = |len| vec![0; len];
        let (address, lookup) = match &self.lookup {
            None => (affine(&points, self.offset, &self.outer, strides), None),
            Some(table) => (
                affine(&zeros(points.len()), self.offset, &self.outer, &zeros(strides.len())),
                Some((table.clone(), affine(&points, 0, &zeros(self.outer.len()), strides))),
            ),
        };
        Port { region: self.region, address, lookup, maps: self.maps.clone(), handoff: self.handoff }
    }
}
