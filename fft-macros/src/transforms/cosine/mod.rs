//! Cosine and sine transforms and the MDCT, one dimension after another.
//!
//! A short dimension is one codelet. A long one is a complex DFT between two bridges: the first makes complex numbers of the
//! reals, and the second takes the DFT's results apart. Each of `halved`, `symmetric`, `reordered` and `padded` has the
//! bridges for some types and lengths.

mod halved;
mod line;
mod padded;
mod reordered;
mod symmetric;
mod transform;
