//! Indented Rust source.
//!
//! Kernels are written as text and lexed once by rustc. Building their tokens one by one would be far slower in a macro
//! that is compiled without optimization, and the text is also what users read.

use crate::machine::{Machine, Scalar};
use crate::program::Cursor;
use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

#[derive(Default)]
pub struct Source {
    pub text: String,
    depth: usize,
}

impl Source {
    pub fn line(&mut self, line: impl AsRef<str>) {
        (0..self.depth).for_each(|_| self.text.push_str("    "));
        self.text.push_str(line.as_ref());
        self.text.push('\n');
    }

    pub fn open(&mut self, head: impl AsRef<str>) {
        self.line(format!("{} {{", head.as_ref()));
        self.depth += 1;
    }

    pub fn close(&mut self) {
        self.close_with("");
    }

    pub fn close_with(&mut self, rest: &str) {
        self.depth -= 1;
        self.line(format!("}}{rest}"));
    }

    pub fn block(&mut self, head: impl AsRef<str>, body: impl FnOnce(&mut Self)) {
        self.open(head);
        body(self);
        self.close();
    }

    /// An `unsafe_fn` that may use the instructions of `machine`. `inline` is its other attribute.
    pub fn machine_fn(
        &mut self,
        machine: &Machine,
        inline: &str,
        signature: impl AsRef<str>,
        body: impl FnOnce(&mut Self),
    ) {
        target_features(machine).into_iter().for_each(|attribute| self.line(attribute));
        self.line(inline);
        self.unsafe_fn(signature, body);
    }

    /// An `unsafe fn` whose whole body relies on its caller's promises.
    pub fn unsafe_fn(&mut self, signature: impl AsRef<str>, body: impl FnOnce(&mut Self)) {
        self.block(format!("pub unsafe fn {}", signature.as_ref()), |source| source.block("unsafe", body));
    }
}

/// The attribute that enables the instructions of `machine`, if it needs one.
pub fn target_features(machine: &Machine) -> Option<String> {
    let features = machine.backend.features;
    (!features.is_empty()).then(|| format!("#[target_feature(enable = {features:?})]"))
}

/// The shortest literal that rounds to the nearest scalar, or a fixed-point factor in units of 2⁻³⁰.
pub fn literal(value: f64, scalar: Scalar) -> String {
    // Clippy's `approx_constant` would reject these in users' crates, and an `allow` would clash with their `forbid`.
    let has_a_name = [FRAC_1_SQRT_2, SQRT_2].iter().any(|constant| (value.abs() - constant).abs() < 1e-6);
    match scalar {
        Scalar::F32 | Scalar::F64 if has_a_name => format!("{} * 4.0", literal(value / 4.0, scalar)),
        Scalar::F32 => format!("{:?}", value as f32),
        Scalar::F64 => format!("{value:?}"),
        Scalar::Q15 | Scalar::Q31 => ((value * f64::from(1 << 30)).round() as i32).to_string(),
    }
}

pub fn commas(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

/// `pointer`, advanced by `offset` and by each variable times its stride.
pub fn advanced<'a>(
    pointer: &str,
    cursor: Cursor,
    offset: isize,
    terms: impl IntoIterator<Item = (&'a str, isize)>,
) -> String {
    // Clippy objects to a product with −1, even in generated code.
    let product =
        |(variable, stride)| if stride == -1 { format!("-{variable}") } else { format!("{variable} * {stride}") };
    let products = terms.into_iter().filter(|term| term.1 != 0).map(product);
    let sum: Vec<String> = (offset != 0).then(|| offset.to_string()).into_iter().chain(products).collect();
    let method = if matches!(cursor, Cursor::Edge { .. }) { "wrapping_offset" } else { "offset" };
    if sum.is_empty() { pointer.to_owned() } else { format!("{pointer}.{method}({})", sum.join(" + ")) }
}
