//! Tables as byte strings, which rustc handles far faster than arrays of literals.

use fft_codegen::machine::Scalar;
use fft_codegen::program::{Cursor, Table};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

pub fn statics(tables: &[Table], scalar: Scalar, big_endian: bool) -> TokenStream {
    let declare = |(index, table): (usize, &Table)| {
        let bytes = bytes(table, scalar, big_endian);
        let (name, len, literal) = (format_ident!("TABLE{index}"), bytes.len(), Literal::byte_string(&bytes));
        quote!(static #name: rt::Aligned<[u8; #len]> = rt::Aligned(*#literal);)
    };
    tables.iter().enumerate().map(declare).collect()
}

fn bytes(table: &Table, scalar: Scalar, big_endian: bool) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(table.bytes(scalar.bytes()));
    let mut push = |little_endian: &mut [u8]| {
        if big_endian {
            little_endian.reverse();
        }
        bytes.extend_from_slice(little_endian);
    };
    let units = |weight: f64| (weight * (1_u64 << (scalar.bits() - 2)) as f64).round();
    match (table, scalar, table.cursor()) {
        (Table::Weights(weights), Scalar::F32, _) => {
            weights.iter().for_each(|&weight| push(&mut (weight as f32).to_le_bytes()))
        }
        (Table::Weights(weights), Scalar::F64, _) => weights.iter().for_each(|weight| push(&mut weight.to_le_bytes())),
        (Table::Weights(weights), Scalar::Q15, _) => {
            weights.iter().for_each(|&weight| push(&mut (units(weight) as i16).to_le_bytes()))
        }
        (Table::Weights(weights), Scalar::Q31, _) => {
            weights.iter().for_each(|&weight| push(&mut (units(weight) as i32).to_le_bytes()))
        }
        (Table::Offsets(offsets), _, Cursor::Offsets { wide: false }) => {
            offsets.iter().for_each(|&offset| push(&mut (offset as u16).to_le_bytes()))
        }
        (Table::Offsets(offsets), ..) => offsets.iter().for_each(|&offset| push(&mut (offset as i32).to_le_bytes())),
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_have_the_targets_byte_order() {
        assert_eq!(bytes(&Table::Weights(vec![1.0]), Scalar::F32, true), 1.0_f32.to_be_bytes());
        assert_eq!(bytes(&Table::Offsets(vec![0x0102]), Scalar::F32, false), [2, 1]);
        assert_eq!(bytes(&Table::Offsets(vec![-2]), Scalar::F64, true), (-2_i32).to_be_bytes());
    }
}
