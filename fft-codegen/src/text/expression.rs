//! One node as a call. `w4::add` is the addition of the register type that holds 4 complex numbers.

use super::routine::RoutineWriter;
use super::source::{commas, literal};
use crate::program::{Address, BlockShift, Cursor, Format, Narrowing, Node, Op, Spread};

/// The longest offset of a load of two words on Cortex-M.
const NEAR_BYTES: isize = 1016;

impl RoutineWriter<'_> {
    pub fn expression(&self, &Node { ref op, width }: &Node) -> String {
        let operands = commas(op.operands().iter().map(|id| format!("v{}", id.0)));
        let by_turn = |turn: u8, names: [&str; 4]| {
            format!("{}{}", names[usize::from(turn)], if turn % 2 == 1 { "::<INV>" } else { "" })
        };
        let scalar = |value: f64| literal(value, self.machine.scalar);
        let function = match *op {
            Op::Load { at, count } => return format!("w{width}::load{})", self.access(at, count, width)),
            Op::Store { at, count, value } => {
                return format!("w{width}::store{}, v{})", self.access(at, count, width), value.0);
            }
            Op::Entry { cursor, offset } => return format!("rt::entry(p{cursor}, {offset})"),
            Op::Factor { cursor, offset, spread } => {
                let function = match spread {
                    Spread::Broadcast => "broadcast",
                    Spread::Re => "load_re",
                    Spread::Im => "load_im",
                    Spread::Planar => "load_factor",
                    Spread::Whole => "load",
                };
                return format!("w{width}::{function}(p{cursor}, {offset})");
            }
            Op::Literal(ref lanes) => {
                return match lanes[..] {
                    [bits] => format!("w{width}::splat({})", scalar(f64::from_bits(bits))),
                    _ => format!(
                        "w{width}::literal([{}])",
                        commas(
                            lanes
                                .iter()
                                .flat_map(|&bits| vec![bits; if self.machine.is_planar(width) { 1 } else { 2 }])
                                .map(|bits| scalar(f64::from_bits(bits)))
                        )
                    ),
                };
            }
            Op::Normalize(_) => return format!("w{width}::normalize::<INV, Norm>({operands})"),
            Op::Half { high, .. } => {
                return format!("w{}::{}({operands})", 2 * width, if high { "high" } else { "low" });
            }
            Op::Widen { gain, bias, .. } => {
                let bias = match bias {
                    None => "0".into(),
                    Some(Narrowing::Shift(shift)) => (1_i64 << (shift - 1)).to_string(),
                    Some(Narrowing::Block(_)) => "block.half()".into(),
                };
                return format!("w1::widen({operands}, {gain}, {bias})");
            }
            Op::Narrow { narrowing: Narrowing::Block(shift), biased, .. } => {
                let function = match shift {
                    BlockShift::Saturating => "rescale_saturating",
                    _ if biased => "rescale_biased",
                    _ => "rescale",
                };
                return format!("w1::{function}({operands}, block)");
            }
            Op::Narrow { narrowing: Narrowing::Shift(shift), biased, .. } => format!("narrow::<{shift}, {biased}>"),
            Op::WidenRotate { .. } => "widen_rotate::<INV>".into(),
            Op::Zero => "zero".into(),
            Op::Add { turn, .. } => by_turn(turn, ["add", "add_i", "sub", "sub_i"]),
            Op::AddMul { turn, .. } => by_turn(turn, ["add_mul", "add_mul_i", "sub_mul", "sub_mul_i"]),
            Op::Turn { turn, .. } => by_turn(turn, ["", "times_i", "neg", "neg_times_i"]),
            Op::Mul { .. } | Op::Window { .. } => "mul".into(),
            // Only a convolution goes back, and that has no inverse.
            Op::Rotate { back, .. } => format!("rotate::<{}>", if back { "true" } else { "INV" }),
            Op::Part { imaginary, .. } => format!("factor::<{imaginary}>"),
            Op::Powers(..) => "powers".into(),
            Op::Root(_) => "root".into(),
            Op::Conj(_) => "conj".into(),
            Op::Pick { imaginary: [a, b], .. } => format!("pick::<{a}, {b}>"),
            Op::RealPart(_) => "real_part".into(),
            Op::Reverse(_) => "reverse".into(),
            Op::Slide(..) => "slide".into(),
            Op::Exchange { span, high, .. } => format!("{}::<{span}>", if high { "highs" } else { "lows" }),
            Op::Deal { high, .. } => format!("deal::<{high}>"),
            Op::Join(..) => "join".into(),
        };
        format!("w{width}::{function}({operands})")
    }

    /// The end of a function's name, and its arguments up to the offset.
    fn access(&self, Address { cursor, offset, via, format }: Address, count: usize, width: usize) -> String {
        // Left to itself, LLVM computes the address of each part anew where the offset is too long for an instruction.
        let bytes = offset * self.machine.scalar.bytes() as isize;
        let is_far = self.machine.backend.in_order && self.machine.scalar.bytes() > 2 && bytes.abs() > NEAR_BYTES;
        let offset = via.map_or_else(|| offset.to_string(), |entry| format!("v{} + {offset}", entry.0));
        match format {
            Format::Interleaved if count < width => format!("_first::<{count}>(p{cursor}, {offset}"),
            Format::Interleaved if is_far => format!("(rt::opaque(p{cursor}.offset({offset})), 0"),
            Format::Interleaved => format!("(p{cursor}, {offset}"),
            Format::Blocked => format!("_blocked(p{cursor}, {offset}"),
            Format::Split => format!("_split(p{cursor}, p{}, {offset}", cursor + 1),
            Format::Real => format!("_real(p{cursor}, {offset}"),
            Format::Spaced { lane: 2, part: 1, mask }
                if mask.count_ones() as usize == 2 * width
                    && self.routine.cursors[cursor] == (Cursor::Edge { converts: false }) =>
            {
                format!("(p{cursor}.wrapping_offset({offset}), 0")
            }
            Format::Spaced { lane, part, mask } => format!("_spaced::<{lane}, {part}, {mask}>(p{cursor}, {offset}"),
        }
    }
}
