//! A transform so short that one routine keeps all of it in registers.

use super::routines::{Arguments, Menu, Routine, Routines};
use super::scalar::{Lists, Scalar};
use super::step::{Factors, call};

#[derive(Clone, Copy)]
pub struct Whole<T> {
    routine: Routine<T>,
    /// A length that leaves lanes empty also has this routine, which takes several frames at once.
    across: Option<Routine<T>>,
}

impl<T: Scalar> Whole<T> {
    pub fn new(n: usize, menu: Menu) -> Option<Self> {
        let find = |list| menu.allowed(list).iter().find(|routine: &&Routine<T>| routine.radix == n).copied();
        Some(Self { routine: find(Lists::<T>::WHOLE)?, across: find(Lists::<T>::ACROSS) })
    }

    /// The frames that `run_many` takes at once. It is a power of two.
    pub fn frames_together(&self) -> usize {
        self.across.map_or(1, |across| across.span)
    }

    /// # Safety
    /// The arrays are valid for the length, and are equal or disjoint.
    #[inline(always)]
    pub unsafe fn run(&self, input: *mut T, output: *mut T, factors: Factors<T>) {
        // SAFETY: the caller's promise.
        unsafe { call(&self.routine, &Arguments::ONE_ROW, input, output, factors) }
    }

    /// # Safety
    /// The arrays are valid for `count` frames, and are equal or disjoint.
    pub unsafe fn run_many(&self, count: usize, [input, output]: [*mut T; 2], factors: Factors<T>) {
        let together = self.across.map_or(0, |across| count & !(across.span - 1));
        let (done, rest) = (2 * together * self.routine.radix, (count - together) as isize);
        // SAFETY: the caller's promise. The span divides `together`.
        unsafe {
            if let Some(across) = &self.across {
                call(across, &Arguments::row(together), input, output, factors);
            }
            let arguments = Arguments { rows: rest, ..Arguments::ONE_ROW };
            call(&self.routine, &arguments, input.add(done), output.add(done), factors);
        }
    }
}
