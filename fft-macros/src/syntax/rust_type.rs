//! The type that Rust infers for constant arithmetic.

use super::constants;
use syn::{BinOp, Expr, Lit, UnOp};

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Integer {
        bits: u32,
        signed: bool,
    },
    F32,
    F64,
    /// The type of an integer literal without a suffix. It is `i32` unless its context says otherwise.
    AnyInteger,
    /// The type of a float literal without a suffix. It is `f64` unless its context says otherwise.
    AnyFloat,
}

impl Type {
    pub const I32: Self = Self::Integer { bits: 32, signed: true };
    pub const U32: Self = Self::Integer { bits: 32, signed: false };
    /// A macro cannot see the target's pointers, and takes them to have 64 bits.
    pub const USIZE: Self = Self::Integer { bits: 64, signed: false };

    fn named(name: &str) -> Option<Self> {
        let bits = match name.split_at_checked(1)? {
            ("f", "32") => return Some(Self::F32),
            ("f", "64") => return Some(Self::F64),
            ("i" | "u", "size") => 64,
            ("i" | "u", bits @ ("8" | "16" | "32" | "64" | "128")) => bits.parse().ok()?,
            _ => return None,
        };
        Some(Self::Integer { bits, signed: name.starts_with('i') })
    }

    /// The number type that is written after `as`.
    pub fn written(target: &syn::Type) -> Option<Self> {
        match target {
            syn::Type::Paren(inner) => Self::written(&inner.elem),
            syn::Type::Path(named) if named.qself.is_none() => Self::named(&named.path.get_ident()?.to_string()),
            _ => None,
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64 | Self::AnyFloat)
    }

    /// The type of two operands that must have the same one, if they can.
    pub fn unify(self, other: Self) -> Option<Self> {
        match (self, other) {
            _ if self.is_float() != other.is_float() => None,
            (Self::AnyInteger | Self::AnyFloat, known) | (known, Self::AnyInteger | Self::AnyFloat) => Some(known),
            _ => (self == other).then_some(self),
        }
    }
}

/// The type of `expr` apart from its context, or `None` if Rust rejects it or it is not arithmetic.
///
/// The operand of a cast, the amount of a shift and the argument of a method do not affect the result, and are not checked.
pub fn infer(expr: &Expr) -> Option<Type> {
    match expr {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(int) if int.suffix().is_empty() => Some(Type::AnyInteger),
            Lit::Int(int) => Type::named(int.suffix()),
            Lit::Float(float) if float.suffix().is_empty() => Some(Type::AnyFloat),
            Lit::Float(float) => Type::named(float.suffix()).filter(|suffix| suffix.is_float()),
            _ => None,
        },
        Expr::Path(named) => Some(if constants::find(&named.path)?.is_f32 { Type::F32 } else { Type::F64 }),
        Expr::Paren(inner) => infer(&inner.expr),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => infer(&unary.expr),
        Expr::Cast(cast) => Type::written(&cast.ty),
        // Rust calls no method on a number whose type is still open, as in `2.0.sqrt()`.
        Expr::MethodCall(call) => {
            infer(&call.receiver).filter(|receiver| !matches!(receiver, Type::AnyInteger | Type::AnyFloat))
        }
        Expr::Binary(binary) => match binary.op {
            BinOp::Shl(_) | BinOp::Shr(_) => infer(&binary.left).filter(|left| !left.is_float()),
            BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_) | BinOp::Div(_) | BinOp::Rem(_) => {
                infer(&binary.left)?.unify(infer(&binary.right)?)
            }
            _ => None,
        },
        _ => None,
    }
}

/// Whether `expr` is a literal, perhaps negated. Such an operand takes the type of its cast, so `0.1 as f32` rounds once.
pub fn is_literal(expr: &Expr) -> bool {
    match expr {
        Expr::Paren(inner) => is_literal(&inner.expr),
        Expr::Unary(unary) => is_literal(&unary.expr),
        _ => matches!(expr, Expr::Lit(_)),
    }
}
