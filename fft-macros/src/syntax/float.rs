//! Constant arithmetic on floats.

use super::integer::expression;
use proc_macro2::TokenStream;
use std::f64::consts;
use syn::{BinOp, Error, Expr, Lit, Result, UnOp};

const EXAMPLES: &str = "expected a number or constant arithmetic, such as `0.5`, `1.0 / 1024.0` or `2.0_f64.sqrt()`";

const CONSTANTS: [(&str, f64); 4] =
    [("PI", consts::PI), ("TAU", consts::TAU), ("SQRT_2", consts::SQRT_2), ("FRAC_1_SQRT_2", consts::FRAC_1_SQRT_2)];

/// Every number is an f64, so `1 / 4` is 0.25.
pub fn parse(tokens: &TokenStream) -> Result<f64> {
    evaluate(&expression(tokens, EXAMPLES)?)
}

fn evaluate(expr: &Expr) -> Result<f64> {
    let fail = |message: &str| Error::new_spanned(expr, message);
    match expr {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(int) => int.base10_parse(),
            Lit::Float(float) => float.base10_parse(),
            _ => Err(fail(EXAMPLES)),
        },
        Expr::Paren(inner) => evaluate(&inner.expr),
        Expr::Group(inner) => evaluate(&inner.expr),
        Expr::Cast(cast) if ["f32", "f64"].contains(&&*quote::ToTokens::to_token_stream(&cast.ty).to_string()) => {
            evaluate(&cast.expr)
        }
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => Ok(-evaluate(&unary.expr)?),
        Expr::MethodCall(call) => {
            let (receiver, arguments) =
                (evaluate(&call.receiver)?, call.args.iter().map(evaluate).collect::<Result<Vec<_>>>()?);
            match (call.method.to_string().as_str(), &arguments[..]) {
                ("sqrt", []) => Ok(receiver.sqrt()),
                ("recip", []) => Ok(receiver.recip()),
                ("powi" | "powf", &[exponent]) => Ok(receiver.powf(exponent)),
                _ => Err(fail("the methods here are `sqrt`, `recip`, `powi` and `powf`")),
            }
        }
        Expr::Binary(binary) if matches!(binary.op, BinOp::Shl(_)) => Ok(super::integer::evaluate(expr)? as f64),
        Expr::Binary(binary) => {
            let (left, right) = (evaluate(&binary.left)?, evaluate(&binary.right)?);
            match binary.op {
                BinOp::Add(_) => Ok(left + right),
                BinOp::Sub(_) => Ok(left - right),
                BinOp::Mul(_) => Ok(left * right),
                BinOp::Div(_) => Ok(left / right),
                _ => Err(fail(EXAMPLES)),
            }
        }
        Expr::Path(path) => {
            // A bare `PI` could be the user's own.
            let names: Vec<String> = path.path.segments.iter().map(|segment| segment.ident.to_string()).collect();
            let known = CONSTANTS.iter().find(|known| names.ends_with(&["consts".into(), known.0.into()]));
            known.map(|known| known.1).ok_or_else(|| {
                fail("a macro cannot read the value of a constant; write the number, or `f64::consts::PI` or `SQRT_2` with that path")
            })
        }
        _ => Err(fail(EXAMPLES)),
    }
}
