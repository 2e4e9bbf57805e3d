//! Constant arithmetic.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::{BinOp, Error, Expr, Lit, Result, UnOp};

/// How deep the parentheses of a value may nest, not counting the innermost ones.
const MAX_DEPTH: usize = 64;
const MAX_TOKENS: usize = 8192;

const EXAMPLES: &str = "expected an integer or constant arithmetic, such as `1024`, `1 << 10` or `3 * 160`";

/// Parses an expression, once it is known to be too small and plain to overflow syn's stack.
pub fn expression(tokens: &TokenStream, expected: &str) -> Result<Expr> {
    let (mut pending, mut count) = (vec![(tokens.clone(), 0, 0)], 0);
    while let Some((stream, depth, fragments)) = pending.pop() {
        let mut operators = 0;
        for token in stream {
            count += 1;
            operators = if matches!(token, TokenTree::Punct(_)) { operators + 1 } else { 0 };
            let problem = match &token {
                _ if count > MAX_TOKENS => format!("this value is longer than {MAX_TOKENS} tokens, which is the limit"),
                TokenTree::Group(_) if depth > MAX_DEPTH || fragments > MAX_DEPTH => {
                    format!(
                        "this is nested more than {MAX_DEPTH} deep, which is the limit; a chain `a * b * c` does not nest"
                    )
                }
                TokenTree::Group(group) => {
                    let is_fragment = group.delimiter() == Delimiter::None;
                    pending.push((
                        group.stream(),
                        depth + usize::from(!is_fragment),
                        fragments + usize::from(is_fragment),
                    ));
                    continue;
                }
                TokenTree::Punct(punct) if operators > 3 || !"+-*/%<>.,:^!".contains(punct.as_char()) => {
                    expected.to_owned()
                }
                _ => continue,
            };
            return Err(Error::new(token.span(), problem));
        }
    }
    syn::parse2(tokens.clone()).map_err(|_| Error::new_spanned(tokens, expected))
}

pub fn parse(tokens: &TokenStream) -> Result<usize> {
    evaluate(&expression(tokens, EXAMPLES)?)
}

pub fn evaluate(expr: &Expr) -> Result<usize> {
    let fail = |message: &str| Error::new_spanned(expr, message);
    let in_range = |value: Option<usize>| {
        value.ok_or_else(|| fail("this arithmetic overflows, goes below zero or divides by zero"))
    };
    match expr {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(int) if !int.suffix().starts_with('f') => {
                int.base10_parse().map_err(|_| fail("this integer is negative or too large"))
            }
            _ => Err(fail(EXAMPLES)),
        },
        Expr::Paren(inner) => evaluate(&inner.expr),
        Expr::Group(inner) => evaluate(&inner.expr),
        Expr::Cast(cast) if quote::ToTokens::to_token_stream(&cast.ty).to_string() == "usize" => evaluate(&cast.expr),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => Err(fail("expected a positive integer")),
        Expr::MethodCall(call) if call.method == "pow" && call.args.len() == 1 => {
            let (base, exponent) = (evaluate(&call.receiver)?, evaluate(&call.args[0])?);
            in_range(u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent)))
        }
        Expr::Binary(binary) => {
            let (left, right) = (evaluate(&binary.left)?, evaluate(&binary.right)?);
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
