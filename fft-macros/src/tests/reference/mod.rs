//! The transforms and windows by their definitions. Nothing here is shared with the compiler.

pub mod cosine;
pub mod dft;
pub mod windows;

/// Applies `transform` to each line of `len` elements, which lie `stride` apart. The lines may change their length.
pub fn along_axis<T: Copy>(data: &[T], len: usize, stride: usize, transform: impl Fn(&[T]) -> Vec<T>) -> Vec<T> {
    let mut result = Vec::new();
    for block in data.chunks(len * stride) {
        let line = |column: usize| transform(&block[column..].iter().step_by(stride).copied().collect::<Vec<_>>());
        let lines: Vec<Vec<T>> = (0..stride).map(line).collect();
        result.extend((0..lines[0].len()).flat_map(|at| lines.iter().map(move |line| line[at])));
    }
    result
}

/// The length and the stride of each dimension of a row-major array whose elements lie `columns` apart.
pub fn axes(dims: &[usize], columns: usize) -> Vec<(usize, usize)> {
    (0..dims.len()).map(|axis| (dims[axis], dims[axis + 1..].iter().product::<usize>() * columns)).collect()
}
