//! Writes one node as a Rust expression, which is a call into the runtime.
//!
//! The node at position 3 of a block is the variable `v3`, and cursor 1 is the pointer `p1`. The module `w4` holds the
//! operations of the register type with 4 lanes. `INV` is the routine's const parameter that puts −i for i.
//!
//! ```text
//! Load of 4 lanes, 8 scalars from cursor 1    w4::load(p1, 8)
//! Add { a: 3, b: 5, power: 2 }                w4::sub(v3, v5)
//! Add { a: 3, b: 5, power: 1 }                w4::add_i::<INV>(v3, v5)
//! ```

use super::source::{commas, literal};
use crate::machine::Machine;
use crate::program::{Address, BlockShift, Cursor, Format, Id, Narrowing, Node, Op, Routine, Size, Spread};

/// The longest offset that an instruction can hold when it loads two words on Cortex-M.
const NEAR_BYTES: isize = 1016;

/// The same when it loads one word.
const NEAR_WORD_BYTES: isize = 4092;

/// Writes the nodes of `routine`.
pub struct ExpressionWriter<'a> {
    pub machine: &'a Machine,
    pub routine: &'a Routine,
}

impl ExpressionWriter<'_> {
    /// Returns the expression that computes `node`, or that performs it if it is a store.
    pub fn write(&self, node: &Node) -> String {
        let width = node.width;
        match node.op {
            Op::Load { at, count } => {
                let MemoryCall { suffix, arguments } = self.memory_call(at, count, width);
                format!("w{width}::load{suffix}({arguments})")
            }
            Op::Store { at, count, value } => {
                let MemoryCall { suffix, arguments } = self.memory_call(at, count, width);
                format!("w{width}::store{suffix}({arguments}, v{})", value.0)
            }
            Op::Prefetch { cursor, offset } => format!("rt::x86::prefetch(p{cursor}, {offset})"),
            Op::Entry { cursor, offset } => format!("rt::entry(p{cursor}, {offset})"),
            Op::Multiple { size, times } => format!("{times} * {}", size_name(size)),
            Op::Sum(index) => format!("sum{index}"),
            Op::ScaleParts { a, after } => {
                format!("w{width}::scale_parts::<SCALES>(v{}, {})", a.0, if after { "after" } else { "before" })
            }
            Op::Factor { cursor, offset, spread } => format!("w{width}::{}(p{cursor}, {offset})", table_read(spread)),
            Op::Literal(ref lanes) => self.literal_vector(lanes, width),
            Op::Hankel { start, ref inputs, ref coefficients } => self.hankel(start, inputs, coefficients, width),
            Op::Element { array, index } => format!("v{}[{index}]", array.0),
            Op::Widen { a, gain, bias } => format!("w1::widen(v{}, {gain}, {})", a.0, rounding_bias(bias)),
            Op::Narrow { a, narrowing: Narrowing::Block(shift), biased } => {
                format!("w1::{}(v{}, block)", block_narrowing(shift, biased), a.0)
            }
            Op::Narrow { narrowing: Narrowing::Shift(shift), biased, .. } => {
                call(node, &format!("narrow::<{shift}, {biased}>"))
            }
            Op::WidenRotate { .. } => call(node, "widen_rotate::<INV>"),
            Op::AddWidenRotated { .. } => call(node, "add_widen_rotated::<INV>"),
            Op::Normalize(_) => call(node, "normalize::<INV, Norm>"),
            Op::Zero => call(node, "zero"),
            Op::Add { power, .. } => call(node, ["add", "add_i::<INV>", "sub", "sub_i::<INV>"][usize::from(power)]),
            Op::AddMul { power, .. } => {
                call(node, ["add_mul", "add_mul_i::<INV>", "sub_mul", "sub_mul_i::<INV>"][usize::from(power)])
            }
            Op::TimesI { power, .. } => {
                call(node, ["", "times_i::<INV>", "neg", "neg_times_i::<INV>"][usize::from(power)])
            }
            Op::Center { a, offset, mask } => {
                let scalars = (0..2 * width).map(|at| self.scalar(if mask >> at & 1 == 1 { offset } else { 0 }));
                format!("w{width}::sub(v{}, w{width}::literal([{}]))", a.0, commas(scalars))
            }
            Op::Mul { .. } | Op::Window { .. } => call(node, "mul"),
            // Only a convolution sets `back`, and a convolution has no inverse, so `INV` is false there.
            Op::Rotate { back: true, .. } => call(node, "rotate::<true>"),
            Op::Rotate { back: false, .. } => call(node, "rotate::<INV>"),
            Op::AddRotated { back: true, .. } => call(node, "add_rotated::<true>"),
            Op::AddRotated { back: false, .. } => call(node, "add_rotated::<INV>"),
            Op::Reflect { .. } => call(node, "reflect"),
            Op::Part { imaginary, .. } => call(node, &format!("factor::<{imaginary}>")),
            Op::Powers(..) => call(node, "powers"),
            Op::PlanarPowers(a) => format!("w{}::squared_magnitudes(v{})", 2 * width, a.0),
            Op::Root(_) => call(node, "root"),
            Op::Conj(_) => call(node, "conj"),
            Op::Pick { imaginary: [a, b], .. } => call(node, &format!("pick::<{a}, {b}>")),
            Op::RealPart(_) => call(node, "real_part"),
            Op::Reverse(_) => call(node, "reverse"),
            Op::Slide(..) => call(node, "slide"),
            Op::Exchange { span, high: false, .. } => call(node, &format!("lows::<{span}>")),
            Op::Exchange { span, high: true, .. } => call(node, &format!("highs::<{span}>")),
            Op::Deal { high, .. } => call(node, &format!("deal::<{high}>")),
            Op::Join(..) => call(node, "join"),
            // The function that takes a half belongs to the module of the whole vector.
            Op::Half { a, high } => format!("w{}::{}(v{})", 2 * width, if high { "high" } else { "low" }, a.0),
        }
    }

    /// Writes a constant real factor. An interleaved vector needs each value twice, once for each part of its lane.
    fn literal_vector(&self, lanes: &[u64], width: usize) -> String {
        if let [bits] = *lanes {
            return format!("w{width}::splat({})", self.scalar(bits));
        }
        let copies = if self.machine.is_planar(width) { 1 } else { 2 };
        let scalars = lanes.iter().flat_map(|&bits| std::iter::repeat_n(self.scalar(bits), copies));
        format!("w{width}::literal([{}])", commas(scalars))
    }

    /// Writes the `f64` with these bits as a literal of the machine's scalar type.
    fn scalar(&self, bits: u64) -> String {
        literal(f64::from_bits(bits), self.machine.scalar)
    }

    /// Writes the call of the runtime's loop for `Op::Hankel`.
    ///
    /// The loop computes the outputs in equal groups that fit the registers. The last group may therefore have a few
    /// outputs that are not used, and the coefficients are padded with zeros for them.
    fn hankel(&self, start: Id, inputs: &[Id], coefficients: &[u64], width: usize) -> String {
        let count = inputs.len();
        let groups = count.div_ceil((self.machine.registers() * 3 / 4).min(16));
        let group = count.div_ceil(groups);
        let outputs = groups * group;
        let padded = coefficients.iter().copied().chain(std::iter::repeat(0.0_f64.to_bits()));
        let coefficients = commas(padded.take(count + outputs - 1).map(|bits| self.scalar(bits)));
        let add_product = match self.machine.fused {
            true => format!("w{width}::add_mul(sum, input, w{width}::splat(factor))"),
            false => format!("w{width}::add(sum, w{width}::mul(input, w{width}::splat(factor)))"),
        };
        let arguments = format!("v{}, [{}], &[{coefficients}]", start.0, variables(inputs));
        format!("rt::hankel::<_, T, {count}, {outputs}, {group}>({arguments}, |sum, input, factor| {add_product})")
    }

    /// Chooses the form of a load or store that moves `count` of `width` lanes.
    fn memory_call(&self, at: Address, count: usize, width: usize) -> MemoryCall {
        let cursor = at.cursor;
        let offset = match at.via {
            Some(entry) if at.offset == 0 => format!("v{}", entry.0),
            Some(entry) => format!("v{} + {}", entry.0, at.offset),
            None => at.offset.to_string(),
        };
        let usual = format!("p{cursor}, {offset}");
        let (suffix, arguments) = match at.format {
            Format::Interleaved if count < width => (format!("_first::<{count}>"), usual),
            Format::Interleaved if self.machine.backend.in_order && self.shares_entry(at) => {
                (String::new(), self.anchored(at))
            }
            Format::Interleaved if self.is_far(at) => {
                (String::new(), format!("rt::opaque(p{cursor}.offset({offset})), 0"))
            }
            Format::Interleaved => (String::new(), usual),
            Format::Blocked => ("_blocked".into(), usual),
            Format::Split => ("_split".into(), format!("p{cursor}, p{}, {offset}", cursor + 1)),
            Format::Real => ("_real".into(), usual),
            // A whole vector of adjacent scalars that need no conversion is an ordinary move. The cursor of an edge may
            // stand outside its array, so the offset is added with wrapping arithmetic.
            Format::Spaced { lane: 2, part: 1, mask }
                if mask.count_ones() as usize == 2 * width
                    && self.routine.cursors[cursor] == (Cursor::End { converts: false }) =>
            {
                (String::new(), format!("p{cursor}.wrapping_offset({offset}), 0"))
            }
            Format::Spaced { lane, part, mask } => (format!("_spaced::<{lane}, {part}, {mask}>"), usual),
        };
        MemoryCall { suffix, arguments }
    }

    /// Whether the address comes from an entry of a table, from which the block also reaches another address.
    fn shares_entry(&self, address: Address) -> bool {
        let is_neighbour = |node: &Node| matches!(node.op, Op::Load { at, .. } | Op::Store { at, .. } if at.via == address.via && at.offset != address.offset);
        address.via.is_some() && self.routine.block.iter().any(is_neighbour)
    }

    /// Writes an address that comes from a table as an *anchor*, which nearby addresses share, and a short offset from it.
    /// LLVM would otherwise keep a pointer for each offset and add the entry to each, for which a microcontroller lacks registers.
    fn anchored(&self, Address { cursor, offset, via, .. }: Address) -> String {
        let entry = via.expect("the address comes from a table").0;
        let reach = if self.machine.scalar.bytes() > 2 { NEAR_BYTES } else { NEAR_WORD_BYTES };
        let near = offset % (reach / self.machine.scalar.bytes() as isize);
        format!("rt::anchor(p{cursor}.offset(v{entry} + {})), {near}", offset - near)
    }

    /// Whether the offset is too long for an instruction of an in-order core. LLVM would then compute the address of
    /// the real and the imaginary part separately, so the sum is hidden from it.
    fn is_far(&self, at: Address) -> bool {
        let scalar_bytes = self.machine.scalar.bytes() as isize;
        self.machine.backend.in_order && scalar_bytes > 2 && (at.offset * scalar_bytes).abs() > NEAR_BYTES
    }
}

/// The text that a load and a store of the same address have in common.
struct MemoryCall {
    /// What follows `load` or `store` in the function's name.
    suffix: String,
    /// The pointers and the offset.
    arguments: String,
}

/// Writes a call of `function` from the module of the node's width, with the node's operands as its arguments.
fn call(node: &Node, function: &str) -> String {
    format!("w{}::{function}({})", node.width, variables(&node.op.operands()))
}

fn variables(ids: &[Id]) -> String {
    commas(ids.iter().map(|id| format!("v{}", id.0)))
}

/// Writes the argument of an open routine that holds `size`.
pub fn size_name(size: Size) -> String {
    format!("arguments.{size:?}").to_lowercase()
}

/// Names the function that reads a table of weights in this way.
fn table_read(spread: Spread) -> &'static str {
    match spread {
        Spread::Broadcast => "broadcast",
        Spread::Re => "load_re",
        Spread::Im => "load_im",
        Spread::Planar => "load_factor",
        Spread::Whole => "load",
    }
}

/// Writes the half that is added before a narrowing so that its shift rounds to nearest.
fn rounding_bias(narrowing: Option<Narrowing>) -> String {
    match narrowing {
        None => "0".into(),
        Some(Narrowing::Shift(shift)) => (1_i64 << (shift - 1)).to_string(),
        Some(Narrowing::Block(_)) => "block.half()".into(),
    }
}

/// Names the function that narrows a number in block floating point.
fn block_narrowing(shift: BlockShift, biased: bool) -> &'static str {
    match shift {
        BlockShift::Saturating => "rescale_saturating",
        _ if biased => "rescale_biased",
        _ => "rescale",
    }
}
