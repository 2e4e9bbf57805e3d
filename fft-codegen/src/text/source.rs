//! Indented Rust source.
//!
//! Kernels are written as text and lexed once by rustc. Building their tokens one by one would be far slower in a macro
//! that is compiled without optimization, and the text is also what users read.

use crate::machine::{Machine, Scalar};
use crate::program::Cursor;
use std::f64::consts;

/// The text written so far, and the number of braces that are open at its end.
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

    /// Writes `head` and an opening brace, and indents the lines that follow.
    pub fn open(&mut self, head: impl AsRef<str>) {
        self.line(format!("{} {{", head.as_ref()));
        self.depth += 1;
    }

    pub fn close(&mut self) {
        self.close_with("");
    }

    /// Writes a closing brace, with `rest` after it on the same line.
    pub fn close_with(&mut self, rest: &str) {
        self.depth -= 1;
        self.line(format!("}}{rest}"));
    }

    /// Writes `head`, and then whatever `body` writes, in braces.
    pub fn block(&mut self, head: impl AsRef<str>, body: impl FnOnce(&mut Self)) {
        self.open(head);
        body(self);
        self.close();
    }

    /// Writes an `unsafe fn` that may use the instructions of `machine`. `inline` is the text of its inlining
    /// attribute.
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

    /// Writes an `unsafe fn` whose whole body relies on its caller's promises.
    pub fn unsafe_fn(&mut self, signature: impl AsRef<str>, body: impl FnOnce(&mut Self)) {
        self.block(format!("pub unsafe fn {}", signature.as_ref()), |source| source.block("unsafe", body));
    }
}

/// The attribute that enables the instructions of `machine`, if it needs one.
fn target_features(machine: &Machine) -> Option<String> {
    let features = machine.backend.features;
    (!features.is_empty()).then(|| format!("#[target_feature(enable = {features:?})]"))
}

/// Clippy's `approx_constant` rejects a literal that resembles one of these, also in generated code.
#[rustfmt::skip]
const NAMED_CONSTANTS: [f64; 19] = [
    consts::E, consts::FRAC_1_PI, consts::FRAC_1_SQRT_2, consts::FRAC_2_PI, consts::FRAC_2_SQRT_PI, consts::FRAC_PI_2,
    consts::FRAC_PI_3, consts::FRAC_PI_4, consts::FRAC_PI_6, consts::FRAC_PI_8, consts::LN_2, consts::LN_10,
    consts::LOG2_10, consts::LOG2_E, consts::LOG10_2, consts::LOG10_E, consts::PI, consts::SQRT_2, consts::TAU,
];

/// Writes the shortest literal that rounds to the scalar nearest to `value`. For fixed point, it writes a real factor
/// as an integer in units of 2⁻³⁰.
pub fn literal(value: f64, scalar: Scalar) -> String {
    let text = match scalar {
        Scalar::F32 => format!("{:?}", value as f32),
        Scalar::F64 => format!("{value:?}"),
        Scalar::Q15 | Scalar::Q31 => return ((value * f64::from(1 << 30)).round() as i32).to_string(),
    };
    // An `allow` would clash with a user's `forbid`, so such a number is written as an exact product instead.
    if resembles_a_constant(value, &text) { format!("{} * 32.0", literal(value / 32.0, scalar)) } else { text }
}

/// Whether `text`, the literal of `value`, agrees with a named constant closely enough that Clippy might object.
fn resembles_a_constant(value: f64, text: &str) -> bool {
    let decimals = text.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let last_place = 0.1_f64.powi(decimals.clamp(2, 6) as i32);
    NAMED_CONSTANTS.iter().any(|constant| (value.abs() - constant).abs() < last_place)
}

pub fn commas(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

/// Writes `pointer`, advanced by `offset` and by each variable of `terms` times its stride. For example, it gives
/// `p0.offset(8 + i0 * 2)`. The cursor of an edge may leave its array, so it advances with wrapping arithmetic.
pub fn advanced<'a>(
    pointer: &str,
    cursor: Cursor,
    offset: isize,
    terms: impl IntoIterator<Item = (&'a str, isize)>,
) -> String {
    let products = terms.into_iter().filter_map(|(variable, stride)| product(variable, stride));
    let sum: Vec<String> = (offset != 0).then(|| offset.to_string()).into_iter().chain(products).collect();
    let method = if matches!(cursor, Cursor::End { .. }) { "wrapping_offset" } else { "offset" };
    if sum.is_empty() { pointer.to_owned() } else { format!("{pointer}.{method}({})", sum.join(" + ")) }
}

/// Writes `variable` times `stride`, unless that is zero.
fn product(variable: &str, stride: isize) -> Option<String> {
    match stride {
        0 => None,
        // Clippy objects to a product with −1, even in generated code.
        -1 => Some(format!("-{variable}")),
        _ => Some(format!("{variable} * {stride}")),
    }
}
