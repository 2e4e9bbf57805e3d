//! The value of an option that is an integer.

use super::expression;
use super::rust_type::Type;
use super::rust_value::{self, Fault, OUT_OF_RANGE};
use proc_macro2::TokenStream;
use syn::{BinOp, Error, Expr, Lit, Result, UnOp};

const EXAMPLES: &str = "expected an integer or constant arithmetic, such as `1024`, `1 << 10` or `3 * 160`";
const NEGATIVE: &str = "expected a positive integer";

pub fn parse(tokens: &TokenStream) -> Result<usize> {
    evaluate(&expression::parse(tokens, EXAMPLES)?)
}

/// Reads an integer, and refuses one below `least`. The error calls the integer `what`.
pub fn at_least(least: usize, what: &str, value: &TokenStream) -> Result<usize> {
    let number = parse(value)?;
    if number < least { Err(Error::new_spanned(value, format!("{what} must be at least {least}"))) } else { Ok(number) }
}

/// Gives an expression that is valid Rust the value that Rust would, and evaluates any other as `untyped`.
pub fn evaluate(expr: &Expr) -> Result<usize> {
    match rust_value::integer(expr) {
        Ok(..0) => Err(Error::new_spanned(expr, NEGATIVE)),
        Ok(value) => usize::try_from(value).map_err(|_| Error::new_spanned(expr, OUT_OF_RANGE)),
        Err(Fault::OutOfRange(error)) => Err(error),
        Err(Fault::NotRust) => untyped(expr),
    }
}

/// Evaluates arithmetic in which every number is a `usize`, whatever its suffix. Rust rejects some, such as `2.pow(10)`.
pub fn untyped(expr: &Expr) -> Result<usize> {
    let fail = |message: &str| Error::new_spanned(expr, message);
    let in_range = |value: Option<usize>| value.ok_or_else(|| fail(OUT_OF_RANGE));
    match expr {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(int) if !int.suffix().starts_with('f') => {
                int.base10_parse().map_err(|_| fail("this integer is negative or too large"))
            }
            _ => Err(fail(EXAMPLES)),
        },
        Expr::Paren(inner) => untyped(&inner.expr),
        Expr::Cast(cast) if Type::written(&cast.ty) == Some(Type::USIZE) => untyped(&cast.expr),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => Err(fail(NEGATIVE)),
        Expr::MethodCall(call) if call.method == "pow" && call.args.len() == 1 => {
            let (base, exponent) = (untyped(&call.receiver)?, untyped(&call.args[0])?);
            in_range(u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent)))
        }
        Expr::Binary(binary) => {
            let (left, right) = (untyped(&binary.left)?, untyped(&binary.right)?);
            let power = u32::try_from(right).ok().and_then(|right| 2_usize.checked_pow(right));
            in_range(match binary.op {
                BinOp::Add(_) => left.checked_add(right),
                BinOp::Sub(_) => left.checked_sub(right),
                BinOp::Mul(_) => left.checked_mul(right),
                BinOp::Div(_) => left.checked_div(right),
                BinOp::Rem(_) => left.checked_rem(right),
                BinOp::Shl(_) => power.and_then(|power| left.checked_mul(power)),
                BinOp::Shr(_) => power.map(|power| left / power),
                BinOp::BitXor(_) => return Err(fail("`^` is not a power in Rust; write `1 << 10` for 2¹⁰")),
                _ => return Err(fail(EXAMPLES)),
            })
        }
        Expr::Path(_) => Err(fail(
            "a macro cannot read the value of a constant; write the number here and take the constant from the kernel, as in \
             `#[kernel(n = 960)] struct Frame; const FRAME: usize = Frame::LEN;`, or list several lengths with `sizes`",
        )),
        _ => Err(fail(EXAMPLES)),
    }
}
