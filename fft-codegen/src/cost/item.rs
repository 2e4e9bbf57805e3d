//! The price of one operation on one vector.

use crate::machine::Machine;
use crate::program::Format;

/// A kind of work that the cost model charges for. The field of `Prices` with the same name describes each, except for
/// `Arithmetic`, which is the unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Item {
    Arithmetic,
    TimesI,
    Twiddle,
    LaneTwiddle,
    /// A shuffle that moves blocks of `span` lanes.
    Shuffle {
        span: usize,
    },
    Literal,
    Load,
    Store,
    Conversion,
    Piece,
    Mask,
    Straddle,
}

/// The price of `item` on a vector of `width` lanes.
pub fn price(item: Item, width: usize, machine: &Machine) -> f64 {
    let prices = machine.backend.prices;
    let WidthFactors { arithmetic, moving } = WidthFactors::new(width, machine);
    match item {
        Item::Arithmetic => arithmetic,
        Item::TimesI if machine.is_planar(width) => 0.0,
        Item::Twiddle if machine.is_planar(width) => prices.planar_twiddle,
        Item::LaneTwiddle if machine.is_planar(width) => prices.planar_twiddle + prices.lane_twiddle,
        Item::Literal if machine.is_planar(width) => prices.literal,
        Item::Shuffle { span }
            if machine.is_planar(width) && machine.position_of_lane(span) * machine.scalar.bytes() < 16 =>
        {
            2.0 * prices.shuffle
        }
        Item::Conversion => arithmetic * prices.conversion,
        Item::TimesI => arithmetic * prices.times_i,
        Item::Twiddle => arithmetic * prices.twiddle,
        Item::LaneTwiddle => arithmetic * (prices.twiddle + prices.lane_twiddle),
        Item::Shuffle { span } if span * machine.number_bytes() < 16 => arithmetic * prices.shuffle,
        Item::Shuffle { .. } => arithmetic * prices.wide_shuffle,
        Item::Literal => moving * prices.literal,
        Item::Load => moving * prices.load,
        Item::Store => moving * prices.store,
        Item::Piece => moving * prices.piece,
        Item::Mask => moving * prices.mask,
        Item::Straddle => prices.straddle * width as f64 / machine.lanes as f64,
    }
}

/// The arithmetic and shuffle instructions that `item` takes on a vector of `width` lanes.
pub fn instructions(item: Item, width: usize, machine: &Machine) -> f64 {
    let [if_interleaved, if_planar] = match item {
        Item::Arithmetic | Item::Shuffle { .. } | Item::Conversion | Item::Piece => [1.0, 2.0],
        Item::TimesI => [1.0, 0.0],
        Item::Twiddle | Item::LaneTwiddle => [3.0, 4.0],
        Item::Literal | Item::Load | Item::Store | Item::Mask | Item::Straddle => [0.0; 2],
    };
    if machine.is_planar(width) { if_planar } else { if_interleaved }
}

/// The price of an operation on a vector of some width, relative to its price on the widest register.
struct WidthFactors {
    /// The factor for arithmetic and shuffles.
    arithmetic: f64,
    /// The factor for loads and stores.
    moving: f64,
}

impl WidthFactors {
    fn new(width: usize, machine: &Machine) -> Self {
        let prices = machine.backend.prices;
        match machine.interleaved_lanes() / width {
            // Only a planar vector has more lanes than a register, and it is two registers.
            0 => Self { arithmetic: 2.0, moving: 2.0 },
            1 => Self { arithmetic: 1.0, moving: 1.0 },
            2 => Self { arithmetic: prices.half_arithmetic, moving: prices.half_move },
            _ => Self { arithmetic: prices.quarter_arithmetic, moving: prices.quarter_move },
        }
    }
}

/// Whether a vector of `width` lanes arranges its real and imaginary parts otherwise than memory of that `format`, so
/// that a load or store has to convert it.
pub fn converts(format: Format, width: usize, machine: &Machine) -> bool {
    match format {
        Format::Interleaved => machine.is_planar(width),
        Format::Blocked => !machine.is_planar(width),
        // Mixed lanes take a shuffle here too, but only one register moves, which makes up for it.
        Format::Real => !machine.is_planar(width),
        Format::Split | Format::Spaced { .. } => !machine.is_planar(width) || machine.mixed_lanes,
    }
}
