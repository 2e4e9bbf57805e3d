//! The converter's accuracy and allocations.

mod files;

use crate::converter::{Converter, resample};
use kronfft::Float;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::f64::consts::TAU;

const PAIRS: [[usize; 2]; 5] = [[44_100, 48_000], [48_000, 44_100], [44_100, 8000], [11_025, 32_000], [96_000, 48_000]];

fn tone(hertz: f64, rate: usize) -> impl Iterator<Item = f64> {
    (0..rate / 2).map(move |at| (TAU * hertz * at as f64 / rate as f64).sin())
}

/// The largest difference from the same tone at the new rate, times `gain`, away from the ends.
fn deviation<T: Float>(hertz: f64, rates: [usize; 2], gain: f64) -> f64 {
    let signal: Vec<T> = tone(hertz, rates[0]).map(|sample| T::from_f64(sample).unwrap()).collect();
    let differences = resample(&signal, rates).unwrap().into_iter().zip(tone(hertz, rates[1]));
    let middle = differences.skip(rates[1] / 8).take(rates[1] / 4);
    middle.map(|(found, expected)| (found.into() - gain * expected).abs()).fold(0.0, f64::max)
}

#[test]
fn the_pass_band_is_flat_and_has_no_images() {
    for rates in PAIRS {
        for hertz in [0.01, 0.3, 0.48].map(|share| share * rates[0].min(rates[1]) as f64) {
            let worst = deviation::<f32>(hertz, rates, 1.0).max(deviation::<f64>(hertz, rates, 1.0));
            assert!(worst < 1e-5, "{hertz} Hz, {rates:?}: {worst}");
        }
    }
}

#[test]
fn aliases_are_100_decibels_down() {
    for rates @ [from, to] in PAIRS.into_iter().filter(|[from, to]| from > to) {
        for hertz in [0.501 * to as f64, 0.499 * from as f64] {
            assert!(deviation::<f32>(hertz, rates, 0.0) < 1e-5, "{hertz} Hz, {rates:?}");
        }
    }
}

struct Counting;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn nothing_is_allocated_after_the_set_up() {
    let (mut converter, before) = (Converter::<f64>::new([44_100, 8000]).unwrap(), ALLOCATIONS.get());
    converter.convert(&[1.0; 500]).unwrap();
    assert_eq!(ALLOCATIONS.get(), before);
}
