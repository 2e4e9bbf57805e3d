//! Supertraits that no other crate can name, so that the public traits can gain methods.
//!
//! Each takes the parameters of the traits that it seals. A type has it only where it has those traits already, so even a
//! user's own kernel cannot be given another length by hand.

use crate::compiled::{Compiled, CompiledBlock, Kernel, OneLength};
use crate::jobs::{Job, JobByLength};
use crate::slices::ByLength;
use core::fmt::Debug;

pub trait Arrays<T, Signature>: Debug + Send + Sync {}

impl<K: Compiled<T, Signature>, T, Signature> Arrays<T, Signature> for K {}

pub trait Blocks<T, Signature>: Debug + Send + Sync {}

impl<K: CompiledBlock<T, Signature>, T, Signature> Blocks<T, Signature> for K {}

pub trait Slices<T, Kind>: Debug + Send + Sync {}

impl<K: Kernel + ByLength<T, Kind>, T, Kind> Slices<T, Kind> for K {}

pub trait Lengths {}

impl<K: OneLength> Lengths for K {}

pub trait Jobs<T, A, B, Kind, const READ: usize, const WRITTEN: usize>: Debug + Send + Sync {}

impl<K: Job<T, A, B, Kind, READ, WRITTEN>, T, A, B, Kind, const READ: usize, const WRITTEN: usize>
    Jobs<T, A, B, Kind, READ, WRITTEN> for K
{
}

pub trait JobsOnSlices<T, A, B, Kind>: Debug + Send + Sync {}

impl<K: JobByLength<T, A, B, Kind>, T, A, B, Kind> JobsOnSlices<T, A, B, Kind> for K {}
