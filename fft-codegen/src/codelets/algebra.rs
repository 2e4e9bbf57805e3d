//! Complex arithmetic that folds constants, signs and factors of i into the operations around them.
//!
//! Multiplying a `Value` by a real constant or by i generates no code. The value only records that the multiplication
//! is *pending*, and a later addition absorbs it. With FMA, y + (c + i·s)·x for constants c > s > 0 takes two
//! operations:
//!
//! ```text
//! c·x             nothing: the node x, with the scale c pending
//! i·s·x           nothing: the node x, with the scale s and one factor of i pending
//! their sum       t = x + i·x·(s/c), with the scale c pending
//! y + that sum    y + t·c
//! ```
//!
//! `Algebra::settle` applies whatever is still pending when a value must exist in a register, as for a store.

use super::graph::Graph;
use crate::math::C64;
use crate::program::{Id, Op};

/// The number `node · scale · iᵖᵒʷᵉʳ`. Only `node` has been computed, and the two multiplications are pending.
#[derive(Clone, Copy, Debug)]
pub struct Value {
    node: Id,
    /// The scale is positive, because a minus sign is kept as i².
    scale: f64,
    /// The power of i, from 0 to 3.
    power: u8,
}

impl From<Id> for Value {
    fn from(node: Id) -> Self {
        Self { node, scale: 1.0, power: 0 }
    }
}

impl Value {
    pub fn times(self, factor: f64) -> Self {
        Self { scale: self.scale * factor.abs(), ..self.times_power_of_i(if factor < 0.0 { 2 } else { 0 }) }
    }

    pub fn times_i(self) -> Self {
        self.times_power_of_i(1)
    }

    pub fn times_minus_i(self) -> Self {
        self.times_power_of_i(3)
    }

    fn has_scale_of(self, other: Self) -> bool {
        (self.scale - other.scale).abs() <= self.scale * f64::EPSILON
    }

    fn times_power_of_i(self, power: u8) -> Self {
        Self { power: (self.power + power) % 4, ..self }
    }
}

/// Adds the operations of complex arithmetic to a graph.
pub struct Algebra<'a> {
    pub graph: &'a mut Graph,
    /// The number of lanes of every vector.
    pub width: usize,
    /// Whether the machine has fused multiply-add instructions.
    pub fused: bool,
    /// Whether a twiddle becomes a part of the butterfly after it.
    pub fuses_twiddles: bool,
    /// Whether both parts of a number share a register, so that a factor of i costs a shuffle and a change of sign.
    pub interleaved: bool,
    /// Whether i stands for −i, whichever direction the program runs in.
    pub backward: bool,
    /// Whether the code may have loops of its own.
    pub may_loop: bool,
}

impl Algebra<'_> {
    /// Adds one operation to the graph. If the algebra is `backward`, its power of i is conjugated first.
    pub fn op(&mut self, mut op: Op) -> Id {
        match &mut op {
            Op::Add { power, .. } | Op::AddMul { power, .. } | Op::TimesI { power, .. } if self.backward => {
                *power = conjugate_power(*power)
            }
            _ => {}
        }
        self.graph.add(self.width, op)
    }

    /// Makes all later operations use −i for i, or i again if they used −i. The pending powers of `values` are adjusted
    /// so that they stay the same numbers.
    pub fn reverse_direction(&mut self, values: &mut [Value]) {
        self.backward = !self.backward;
        values.iter_mut().for_each(|value| value.power = conjugate_power(value.power));
    }

    /// A constant real factor with these `lanes`. If they are all equal, the value fills the vector. Otherwise the
    /// lanes that are not given are zero.
    pub fn literal(&mut self, lanes: &[f64]) -> Id {
        let same = lanes.iter().all(|lane| *lane == lanes[0]);
        let lanes = lanes.iter().chain(std::iter::repeat(&0.0)).take(if same { 1 } else { self.width });
        let bits = lanes.map(|lane| lane.to_bits()).collect();
        self.op(Op::Literal(bits))
    }

    pub fn is_zero(&self, x: Value) -> bool {
        self.graph.is_zero(x.node)
    }

    /// Returns x + y.
    ///
    /// With FMA, the scale of one operand stays pending, and the other operand is multiplied by the ratio of the two
    /// scales. A constant twiddle is then one FMA by its tangent, and its cosine is absorbed by the next addition.
    pub fn add(&mut self, x: Value, y: Value) -> Value {
        if self.graph.is_zero(x.node) || self.graph.is_zero(y.node) {
            return if self.graph.is_zero(y.node) { x } else { y };
        }
        let equal_scales = x.has_scale_of(y);
        if !equal_scales && !self.fused {
            let (x, y) = (self.without_scale(x), self.without_scale(y));
            return self.add(x, y);
        }
        let (base, other) = base_and_other(x, y, equal_scales);
        let (a, b) = (base.node, other.node);
        let power = (4 + other.power - base.power) % 4;
        // An interleaved factor of i changes the sign of one part, which an FMA by ±1 does at no extra cost.
        let node = if equal_scales && !(self.fused && self.interleaved && power % 2 == 1) {
            self.op(Op::Add { a, b, power })
        } else {
            let factor = self.literal(&[if equal_scales { 1.0 } else { other.scale / base.scale }]);
            self.op(Op::AddMul { a, b, factor, power })
        };
        Value { node, ..base }
    }

    pub fn sub(&mut self, x: Value, y: Value) -> Value {
        self.add(x, y.times_power_of_i(2))
    }

    /// Returns x + y and x − y.
    pub fn butterfly(&mut self, x: Value, y: Value) -> (Value, Value) {
        if let Some(results) = self.twiddled_butterfly(x, y) {
            return results;
        }
        (self.add(x, y), self.sub(x, y))
    }

    /// Returns x + y and x − y, if y has just been multiplied by a twiddle that can become a part of the butterfly.
    ///
    /// With y = w·b, the sum s = x + w·b takes no more operations than w·b alone, and the difference is 2·x − s. The node
    /// for w·b is then not needed, so this saves one of the butterfly's two additions.
    fn twiddled_butterfly(&mut self, x: Value, y: Value) -> Option<(Value, Value)> {
        if !self.fuses_twiddles || self.graph.is_zero(x.node) || !x.has_scale_of(y) || x.power % 2 != y.power % 2 {
            return None;
        }
        let sum = self.op(match self.graph.nodes[y.node.0].op {
            Op::Rotate { a: b, re, im, back } => Op::AddRotated { a: x.node, b, re, im, back },
            Op::WidenRotate { a: b, weight } => Op::AddWidenRotated { a: x.node, b, weight },
            _ => return None,
        });
        let difference = self.op(Op::Reflect { a: sum, center: x.node });
        let [sum, difference] = [sum, difference].map(|node| Value { node, ..x });
        Some(if x.power == y.power { (sum, difference) } else { (difference, sum) })
    }

    pub fn sum(&mut self, terms: impl IntoIterator<Item = Value>) -> Value {
        terms.into_iter().reduce(|sum, term| self.add(sum, term)).expect("a sum has terms")
    }

    pub fn times_constant(&mut self, x: Value, constant: C64) -> Value {
        match (constant.re == 0.0, constant.im == 0.0) {
            (true, true) => self.op(Op::Zero).into(),
            (false, true) => x.times(constant.re),
            (true, false) => x.times(constant.im).times_i(),
            (false, false) => self.add(x.times(constant.re), x.times(constant.im).times_i()),
        }
    }

    /// Multiplies x by the real factor that the node `factor` holds.
    pub fn times_factor(&mut self, x: Value, factor: Id) -> Value {
        Value { node: self.op(Op::Mul { a: x.node, factor }), ..x }
    }

    /// Returns x·(re + i·im), where the nodes `re` and `im` are real factors.
    pub fn rotate(&mut self, x: Value, re: Id, im: Id) -> Value {
        // A literal twiddle of an interleaved vector does not use `Op::Rotate`: the signs of i fold into the literal, and
        // LLVM takes the instruction apart when its factors are known. That of a planar vector uses it so that it can be fused.
        let is_literal = matches!(self.graph.nodes[im.0].op, Op::Literal(_));
        if self.fused && (!is_literal || self.fuses_twiddles && !self.interleaved) {
            return Value { node: self.op(Op::Rotate { a: x.node, re, im, back: self.backward }), ..x };
        }
        let along = self.times_factor(x, re).node;
        Value { node: self.add_mul(along, x.node, im, 1), ..x }
    }

    /// Returns x·y, where y is a vector of complex numbers that has been loaded.
    pub fn product(&mut self, x: Value, y: Id) -> Value {
        // conj(a)·y = conj(a·conj(y)). The right side is cheaper, because the untangling of a real transform comes next
        // and conjugates the product again, so that the two conjugations cancel.
        if let Op::Conj(_) = self.graph.nodes[x.node.0].op {
            let mut plain = [self.conj(x)];
            self.reverse_direction(&mut plain);
            let mut product = [self.product(plain[0], y)];
            self.reverse_direction(&mut product);
            return self.conj(product[0]);
        }
        let [re, im] = [false, true].map(|imaginary| self.op(Op::Part { a: y, imaginary }));
        self.rotate(x, re, im)
    }

    /// Returns `start` + Σ `coefficients[j + k]`·`inputs[j]` for each k, computed by a loop. `None` stands for zero.
    pub fn hankel(&mut self, start: Option<Value>, inputs: &[Option<Value>], coefficients: &[f64]) -> Vec<Value> {
        let start = self.settle_or_zero(start);
        let inputs: Vec<Id> = inputs.iter().map(|&input| self.settle_or_zero(input)).collect();
        let count = inputs.len();
        let coefficients = coefficients.iter().map(|each| each.to_bits()).collect();
        let array = self.op(Op::Hankel { start, inputs, coefficients });
        (0..count).map(|index| self.op(Op::Element { array, index }).into()).collect()
    }

    fn settle_or_zero(&mut self, value: Option<Value>) -> Id {
        match value {
            Some(value) => self.settle(value),
            None => self.op(Op::Zero),
        }
    }

    /// Returns a + iᵖᵒʷᵉʳ·b·factor, as one operation if the machine has FMA and as two otherwise.
    pub fn add_mul(&mut self, a: Id, b: Id, factor: Id, power: u8) -> Id {
        if self.graph.is_zero(b) {
            return a;
        }
        if self.fused {
            return self.op(Op::AddMul { a, b, factor, power });
        }
        let b = self.op(Op::Mul { a: b, factor });
        self.op(Op::Add { a, b, power })
    }

    /// Returns the conjugate of x. Two conjugations in a row cancel.
    pub fn conj(&mut self, x: Value) -> Value {
        let node = if let Op::Conj(a) = self.graph.nodes[x.node.0].op { a } else { self.op(Op::Conj(x.node)) };
        Value { node, power: conjugate_power(x.power), ..x }
    }

    /// Makes a number from one part of `a` and one part of `b`, as `Op::Pick` describes.
    pub fn pick(&mut self, [a, b]: [Value; 2], imaginary: [bool; 2]) -> Value {
        let (a, b) = (self.settle(a), self.settle(b));
        if a == b && imaginary == [false, true] { a } else { self.op(Op::Pick { a, b, imaginary }) }.into()
    }

    pub fn real_part(&mut self, x: Value) -> Value {
        let a = self.settle(x);
        self.op(Op::RealPart(a)).into()
    }

    /// Applies the pending scale and power of i, and returns the node that holds the result.
    pub fn settle(&mut self, x: Value) -> Id {
        let Value { node: a, power, .. } = self.without_scale(x);
        if power == 0 { a } else { self.op(Op::TimesI { a, power }) }
    }

    /// Applies the pending scale, and leaves the power of i pending.
    fn without_scale(&mut self, x: Value) -> Value {
        if x.scale == 1.0 {
            return x;
        }
        let factor = self.literal(&[x.scale]);
        Value { scale: 1.0, ..self.times_factor(x, factor) }
    }
}

/// The power of i that is the conjugate of iᵖᵒʷᵉʳ.
fn conjugate_power(power: u8) -> u8 {
    (4 - power) % 4
}

/// Orders the operands of a sum. The first is the *base*, whose scale and power of i stay pending on the result.
fn base_and_other(x: Value, y: Value, equal_scales: bool) -> (Value, Value) {
    let y_is_base = if (x.scale == 1.0) != (y.scale == 1.0) {
        // A base without a scale leaves no multiplication for later.
        y.scale == 1.0
    } else if !equal_scales {
        // The larger scale keeps the ratio of the two below 1.
        y.scale > x.scale
    } else {
        // An even power leaves at most a sign for later, and no factor of i.
        y.power.is_multiple_of(2) && !x.power.is_multiple_of(2)
    };
    if y_is_base { (y, x) } else { (x, y) }
}
