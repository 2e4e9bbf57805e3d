//! The named constants that an expression may use, such as `f64::consts::PI`.

use proc_macro2::TokenStream;
use quote::ToTokens;
use std::f64::consts;
use syn::{Expr, Path};

const VALUES: [(&str, f64); 4] =
    [("PI", consts::PI), ("TAU", consts::TAU), ("SQRT_2", consts::SQRT_2), ("FRAC_1_SQRT_2", consts::FRAC_1_SQRT_2)];

pub struct Constant {
    /// The value of the f64 of this name.
    pub value: f64,
    pub is_f32: bool,
    /// Whether the path spells out the standard library's module. Any other `consts` may be the user's own.
    pub is_standard: bool,
}

/// Recognizes a path that ends in `consts` and a known name. A bare `PI` is too likely to be the user's own.
pub fn find(path: &Path) -> Option<Constant> {
    let names: Vec<String> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let [module @ .., "consts", name] = &names[..] else { return None };
    Some(Constant {
        value: VALUES.iter().find(|known| known.0 == *name)?.1,
        is_f32: module.last() == Some(&"f32"),
        is_standard: matches!(module, ["f32" | "f64"] | ["std" | "core", "f32" | "f64"]),
    })
}

/// Lists the paths in `expr` that are taken for standard constants by their last two names alone, such as
/// `my::consts::PI`. Each comes with the value that was assumed for it.
pub fn assumed(expr: &Expr) -> Vec<(TokenStream, f64)> {
    let (mut pending, mut found) = (vec![expr], Vec::new());
    while let Some(expr) = pending.pop() {
        match expr {
            Expr::Paren(inner) => pending.push(&inner.expr),
            Expr::Unary(unary) => pending.push(&unary.expr),
            Expr::Cast(cast) => pending.push(&cast.expr),
            Expr::Binary(binary) => pending.extend([&*binary.left, &*binary.right]),
            Expr::MethodCall(call) => pending.extend(call.args.iter().chain([&*call.receiver])),
            Expr::Path(named) => {
                if let Some(Constant { value, is_f32, is_standard: false }) = find(&named.path) {
                    found.push((named.to_token_stream(), if is_f32 { f64::from(value as f32) } else { value }));
                }
            }
            _ => {}
        }
    }
    found
}
