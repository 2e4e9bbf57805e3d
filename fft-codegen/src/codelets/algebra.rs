//! Complex arithmetic that folds constants, signs and factors of i into the operations around them.

use super::graph::Graph;
use crate::math::C64;
use crate::program::{Id, Op};

/// `node · scale · iᵗᵘʳⁿ`, with the last two still to be applied. The scale is positive.
#[derive(Clone, Copy, Debug)]
pub struct Value {
    node: Id,
    scale: f64,
    turn: u8,
}

impl From<Id> for Value {
    fn from(node: Id) -> Self {
        Self { node, scale: 1.0, turn: 0 }
    }
}

impl Value {
    pub fn times(self, factor: f64) -> Self {
        Self { scale: self.scale * factor.abs(), ..self.turned(if factor < 0.0 { 2 } else { 0 }) }
    }

    pub fn times_i(self) -> Self {
        self.turned(1)
    }

    pub fn times_minus_i(self) -> Self {
        self.turned(3)
    }

    fn turned(self, turn: u8) -> Self {
        Self { turn: (self.turn + turn) % 4, ..self }
    }
}

pub struct Algebra<'a> {
    pub graph: &'a mut Graph,
    pub width: usize,
    pub fused: bool,
    /// Whether both parts of a number share a register, so that a factor of i costs a shuffle and a change of sign.
    pub interleaved: bool,
    /// Whether i stands for −i, whichever direction the program runs in.
    pub backward: bool,
}

impl Algebra<'_> {
    pub fn op(&mut self, mut op: Op) -> Id {
        match &mut op {
            Op::Add { turn, .. } | Op::AddMul { turn, .. } | Op::Turn { turn, .. } if self.backward => {
                *turn = (4 - *turn) % 4
            }
            _ => {}
        }
        self.graph.add(self.width, op)
    }

    /// Goes on with −i for i. The `values` stay the same numbers.
    pub fn turn_around(&mut self, values: &mut [Value]) {
        self.backward = !self.backward;
        values.iter_mut().for_each(|value| value.turn = (4 - value.turn) % 4);
    }

    pub fn literal(&mut self, lanes: &[f64]) -> Id {
        let same = lanes.iter().all(|lane| *lane == lanes[0]);
        let lanes = lanes.iter().chain(std::iter::repeat(&0.0)).take(if same { 1 } else { self.width });
        let bits = lanes.map(|lane| lane.to_bits()).collect();
        self.op(Op::Literal(bits))
    }

    /// With FMA, one operand's scale stays pending and the other's ratio to it is the factor. A constant twiddle is
    /// then one FMA by its tangent, and its cosine rides on the next addition.
    pub fn add(&mut self, x: Value, y: Value) -> Value {
        if self.graph.is_zero(x.node) || self.graph.is_zero(y.node) {
            return if self.graph.is_zero(y.node) { x } else { y };
        }
        let equal_scales = (x.scale - y.scale).abs() <= x.scale * f64::EPSILON;
        if !equal_scales && !self.fused {
            let (x, y) = (self.without_scale(x), self.without_scale(y));
            return self.add(x, y);
        }
        let rank = |value: Value| {
            (value.scale == 1.0, if equal_scales { 0.0 } else { value.scale }, value.turn.is_multiple_of(2))
        };
        let (base, other) = if rank(y) > rank(x) { (y, x) } else { (x, y) };
        let (a, b, turn) = (base.node, other.node, (4 + other.turn - base.turn) % 4);
        // An FMA by ±1 applies the signs of i for nothing.
        let node = if equal_scales && !(self.fused && self.interleaved && turn % 2 == 1) {
            self.op(Op::Add { a, b, turn })
        } else {
            let factor = self.literal(&[if equal_scales { 1.0 } else { other.scale / base.scale }]);
            self.op(Op::AddMul { a, b, factor, turn })
        };
        Value { node, ..base }
    }

    pub fn sub(&mut self, x: Value, y: Value) -> Value {
        self.add(x, y.turned(2))
    }

    /// The sum and the difference.
    pub fn butterfly(&mut self, x: Value, y: Value) -> (Value, Value) {
        (self.add(x, y), self.sub(x, y))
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

    pub fn times_factor(&mut self, x: Value, factor: Id) -> Value {
        Value { node: self.op(Op::Mul { a: x.node, factor }), ..x }
    }

    /// x·(re + i·im)
    pub fn rotate(&mut self, x: Value, re: Id, im: Id) -> Value {
        // The signs of i fold into a literal, and LLVM takes `Rotate` apart when its factors are known.
        if self.fused && !matches!(self.graph.nodes[im.0].op, Op::Literal(_)) {
            return Value { node: self.op(Op::Rotate { a: x.node, re, im, back: self.backward }), ..x };
        }
        let along = self.times_factor(x, re).node;
        Value { node: self.add_mul(along, x.node, im, 1), ..x }
    }

    /// x·y, for a vector y that has been loaded.
    pub fn product(&mut self, x: Value, y: Id) -> Value {
        // conj(a)·y = conj(a·conj(y)), and an untangling will take that conjugate off again.
        if let Op::Conj(_) = self.graph.nodes[x.node.0].op {
            let mut plain = [self.conj(x)];
            self.turn_around(&mut plain);
            let mut product = [self.product(plain[0], y)];
            self.turn_around(&mut product);
            return self.conj(product[0]);
        }
        let [re, im] = [false, true].map(|imaginary| self.op(Op::Part { a: y, imaginary }));
        self.rotate(x, re, im)
    }

    /// a + iᵗᵘʳⁿ·b·factor
    pub fn add_mul(&mut self, a: Id, b: Id, factor: Id, turn: u8) -> Id {
        if self.graph.is_zero(b) {
            return a;
        }
        if self.fused {
            return self.op(Op::AddMul { a, b, factor, turn });
        }
        let b = self.op(Op::Mul { a: b, factor });
        self.op(Op::Add { a, b, turn })
    }

    pub fn conj(&mut self, x: Value) -> Value {
        let node = if let Op::Conj(a) = self.graph.nodes[x.node.0].op { a } else { self.op(Op::Conj(x.node)) };
        Value { node, turn: (4 - x.turn) % 4, ..x }
    }

    /// See `Op::Pick`.
    pub fn pick(&mut self, [a, b]: [Value; 2], imaginary: [bool; 2]) -> Value {
        let (a, b) = (self.settle(a), self.settle(b));
        if a == b && imaginary == [false, true] { a } else { self.op(Op::Pick { a, b, imaginary }) }.into()
    }

    pub fn real_part(&mut self, x: Value) -> Value {
        let a = self.settle(x);
        self.op(Op::RealPart(a)).into()
    }

    /// Applies what is pending.
    pub fn settle(&mut self, x: Value) -> Id {
        let Value { node: a, turn, .. } = self.without_scale(x);
        if turn == 0 { a } else { self.op(Op::Turn { a, turn }) }
    }

    fn without_scale(&mut self, x: Value) -> Value {
        if x.scale == 1.0 {
            return x;
        }
        let factor = self.literal(&[x.scale]);
        Value { scale: 1.0, ..self.times_factor(x, factor) }
    }
}
