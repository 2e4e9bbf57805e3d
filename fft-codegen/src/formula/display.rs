//! Prints a formula in the syntax that the option `formula` reads.
//!
//! Factors outside the Cooley–Tukey family print in the same style, but cannot be read back.

use super::{Formula, Nested};
use std::fmt::{Display, Formatter, Result};

impl Display for Formula {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Self::Identity(size) => write!(out, "I({size})"),
            Self::Codelet(codelet) => write!(out, "{codelet}"),
            Self::Stride { size, stride } => write!(out, "L({size}, {stride})"),
            Self::Reversal { size, radix } => write!(out, "R({size}, {radix})"),
            Self::Twiddle { size, columns, order } if order == size => write!(out, "T({size}, {columns})"),
            Self::Twiddle { size, columns, order } => write!(out, "T({size}, {columns}, {order})"),
            Self::SplitTwiddle(size) => write!(out, "split_twiddles({size})"),
            Self::Modulation { size, bin } => write!(out, "modulation({size}, {bin})"),
            Self::Diagonal(values) => write!(out, "diagonal({})", values.len()),
            Self::Kron(factors) => {
                write!(out, "kron({})", factors.iter().map(Self::to_string).collect::<Vec<_>>().join(", "))
            }
            Self::Product(factors) => {
                let print = |factor: &Self| match factor {
                    Self::Product(_) => format!("({factor})"),
                    _ => factor.to_string(),
                };
                out.write_str(&factors.iter().map(print).collect::<Vec<_>>().join(" * "))
            }
            Self::Blocks { size, chosen, body } => {
                write!(out, "blocks({} of {}, {body})", chosen.len(), size / body.size())
            }
            Self::Blockwise { body, .. } => write!(out, "({body})"),
            Self::Bridge(bridge) => write!(out, "bridge({}, {})", bridge.input_len, bridge.output_len),
            Self::Conjugate(body) => write!(out, "conjugate({body})"),
            Self::Convolution(convolution) => write!(out, "convolution({})", convolution.transform),
            Self::Nested(nested) => match &**nested {
                Nested::Coprime { factors, body } => write!(out, "good_thomas({factors:?}, {body})"),
                Nested::Rader { inner } => write!(out, "rader({}, {inner})", nested.size()),
                Nested::Bluestein { size, inner } => write!(out, "bluestein({size}, {inner})"),
            },
        }
    }
}
