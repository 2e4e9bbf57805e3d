//! The numbers of the cost model.

/// The price of each kind of work on one kind of core. The unit is an addition or multiplication of the widest
/// register.
#[derive(Clone, Debug, PartialEq)]
pub struct Prices {
    /// A multiplication by a twiddle that is the same in every lane, with its loads.
    pub twiddle: f64,
    /// The surcharge on `twiddle` where each lane has a twiddle of its own.
    pub lane_twiddle: f64,
    /// A multiplication of a planar vector by a twiddle. Such a vector has twice the lanes of a register.
    pub planar_twiddle: f64,
    /// The surcharge on a load or store of a register that must separate real and imaginary parts, or interleave them.
    pub conversion: f64,
    /// The shuffle that a factor of i takes.
    pub times_i: f64,
    /// A shuffle that stays within 128 bits.
    pub shuffle: f64,
    /// A shuffle that moves data from one block of 128 bits to another.
    pub wide_shuffle: f64,
    pub load: f64,
    pub store: f64,
    /// The surcharge for each part after the first, where a register is loaded or stored in parts.
    pub piece: f64,
    /// The surcharge on a load or store under a mask.
    pub mask: f64,
    /// The surcharge on a load or store where vectors do not start at multiples of their width.
    pub straddle: f64,
    /// The share of its price that an arithmetic operation or a shuffle keeps on half of the widest register.
    pub half_arithmetic: f64,
    /// The share that such an operation keeps on a quarter of the widest register, or less.
    pub quarter_arithmetic: f64,
    /// The share of its price that a load or store keeps on half of the widest register.
    pub half_move: f64,
    /// The share that a load or store keeps on a quarter of the widest register, or less.
    pub quarter_move: f64,
    /// The load of a constant that differs from lane to lane.
    pub literal: f64,
    /// The number of operations that the core could issue while one operation waits for its operand.
    pub latency: f64,
    /// The price of each of those `latency` slots that stays empty, because the block has too little independent work.
    pub stall: f64,
    /// The share by which loads and stores become dearer in code that does nothing else.
    pub busy_moves: f64,
    /// A value that does not fit the registers, as `Census` counts it in code that has been built.
    pub counted_spill: f64,
    /// The same for each of the two registers of a planar vector.
    pub counted_planar_spill: f64,
    /// The overhead of one iteration of a loop.
    pub iteration: f64,
    /// The call of a pass.
    pub call: f64,
    /// The charge for each point and each level of additions in a butterfly of a last pass, where nothing follows that
    /// could hide their latency.
    pub chain: f64,
    /// A value that `Butterfly` expects not to fit the registers, in code that has not been built.
    pub spill: f64,
    /// The registers that each point of a butterfly keeps busy, in a first pass.
    pub live_first: f64,
    /// The registers that each point keeps busy in a pass between the first and the last.
    pub live_middle: f64,
    /// The registers that each point keeps busy in a last pass.
    pub live_last: f64,
    /// The registers that a butterfly takes whatever its radix.
    pub live_besides: f64,
    /// The registers that each twiddle of a butterfly takes.
    pub live_twiddle: f64,
    /// The registers that a planar butterfly keeps busy, as a share of those that the prices above predict.
    pub planar_live: f64,
    /// The price that `Butterfly` expects for spilling a planar vector, as a share of that for two interleaved ones.
    pub planar_spill: f64,
    /// A vector of twiddles that comes from the second-level cache.
    pub table: f64,
    /// How much of the wait for the first-level cache is hidden where the data comes from beyond the second level.
    pub overlap: f64,
    /// The surcharge on `spill` in a butterfly of odd radix, whose longer chains of operations wait for the value.
    pub odd_spill: f64,
    /// The surcharge on `spill` where the data competes with the spilled values for the first-level cache.
    pub far_spill: f64,
    /// A vector that comes from the second-level cache.
    pub second_level: f64,
    /// The surcharge on a vector that comes from beyond the second-level cache.
    pub third_level: f64,
    /// The share by which `second_level` and `third_level` grow if the pass writes another buffer than it reads.
    pub copy: f64,
    /// The charge for each vector of a butterfly whose points fill a set of the first-level cache.
    pub crowding: f64,
    /// The surcharge on each vector of a butterfly that has twice as many points in a set as fit there, in a first
    /// pass.
    pub eviction_first: f64,
    /// The surcharge for such evictions in a pass between the first and the last.
    pub eviction_middle: f64,
    /// The surcharge for such evictions in a last pass.
    pub eviction_last: f64,
    /// An element that is moved through a table of offsets, as in Rader's algorithm.
    pub gather: f64,
    /// The work that Bluestein's algorithm spends on chirps and zeros, for each vector of its padded length.
    pub product: f64,
    /// The fixed cost of Rader's or Bluestein's algorithm: its small passes, and their waits for each other's stores.
    pub convolution: f64,
}

/// A microcontroller executes its instructions one by one, so its prices are counts of instructions and need no fit.
/// The unit is a pair of instructions, one for each part of a complex number.
pub const IN_ORDER: Prices = Prices {
    twiddle: 4.0,
    lane_twiddle: 0.0,
    planar_twiddle: 0.0,
    conversion: 0.0,
    times_i: 1.0,
    shuffle: 0.0,
    wide_shuffle: 0.0,
    load: 1.0,
    store: 1.0,
    piece: 0.0,
    mask: 0.0,
    straddle: 0.0,
    half_arithmetic: 1.0,
    quarter_arithmetic: 1.0,
    half_move: 1.0,
    quarter_move: 1.0,
    literal: 0.0,
    latency: 0.0,
    stall: 0.0,
    busy_moves: 0.0,
    counted_spill: 3.0,
    counted_planar_spill: 0.0,
    iteration: 3.0,
    call: 0.0,
    chain: 0.0,
    spill: 3.0,
    live_first: 1.0,
    live_middle: 1.0,
    live_last: 1.0,
    live_besides: 3.0,
    live_twiddle: 0.0,
    planar_live: 1.0,
    planar_spill: 1.0,
    table: 0.0,
    overlap: 0.0,
    odd_spill: 0.0,
    far_spill: 0.0,
    second_level: 0.0,
    third_level: 0.0,
    copy: 0.0,
    crowding: 0.0,
    eviction_first: 0.0,
    eviction_middle: 0.0,
    eviction_last: 0.0,
    gather: 1.5,
    product: 8.0,
    convolution: 0.0,
};
