//! The numbers of the cost model.

/// The price of each kind of work on one kind of core. The unit is an addition or multiplication of the widest register.
#[derive(Clone, Debug, PartialEq)]
pub struct Weights {
    /// A multiplication by a twiddle that is the same in every lane, with its loads.
    pub twiddle: f64,
    /// What that costs more where each lane has its own.
    pub lane_twiddle: f64,
    /// One of a planar vector, which has twice the lanes.
    pub planar_twiddle: f64,
    /// What a load or store of a register costs more if it must separate the parts or bring them together.
    pub conversion: f64,
    /// The shuffle that a factor of i takes.
    pub turn: f64,
    /// A shuffle that stays within 128 bits.
    pub shuffle: f64,
    /// One that crosses them.
    pub wide_shuffle: f64,
    pub load: f64,
    pub store: f64,
    /// What it costs more to load or store a part of a register, besides the first.
    pub piece: f64,
    /// What a load or store costs more under a mask.
    pub mask: f64,
    /// What it costs more where vectors do not start at multiples of their width.
    pub straddle: f64,
    /// The share of its price that an operation keeps on half of the widest register, and on less.
    pub half_arithmetic: f64,
    pub quarter_arithmetic: f64,
    /// The same for a load or store.
    pub half_move: f64,
    pub quarter_move: f64,
    /// A constant that differs from lane to lane.
    pub literal: f64,
    /// The operations that could issue while one waits for its operand.
    pub latency: f64,
    /// Each of those that a block has no work for.
    pub stall: f64,
    /// What loads and stores cost more where they are all that a block does.
    pub busy_moves: f64,
    /// A value that does not fit the registers, in code that has been built.
    pub counted_spill: f64,
    /// One turn of a loop.
    pub iteration: f64,
    /// The call of a pass.
    pub call: f64,
    /// Each level of the butterflies of a last pass, for each point. Nothing follows that could hide their latency.
    pub chain: f64,
    /// A value that is expected not to fit the registers.
    pub spill: f64,
    /// The registers that each point of a butterfly keeps busy, in a first pass.
    pub live_first: f64,
    pub live_middle: f64,
    pub live_last: f64,
    /// The registers that a butterfly takes besides.
    pub live_besides: f64,
    /// Those that each of its twiddles takes.
    pub live_twiddle: f64,
    /// A vector of twiddles that comes from the second-level cache.
    pub table: f64,
    /// How much of the cost of the first-level cache is hidden where the data comes from beyond the second.
    pub overlap: f64,
    /// What a spill costs more in a butterfly of odd radix, whose longer chains wait for it.
    pub odd_spill: f64,
    /// What it costs more where the data competes with it for the first-level cache.
    pub far_spill: f64,
    /// A vector that comes from the second-level cache.
    pub second_level: f64,
    /// One that comes from beyond.
    pub third_level: f64,
    /// What either costs more if the pass writes another buffer than it reads.
    pub copy: f64,
    /// A vector whose butterfly fills a set of the first-level cache.
    pub crowding: f64,
    /// One whose butterfly has twice as many points in a set as fit there, in a first pass.
    pub eviction_first: f64,
    pub eviction_middle: f64,
    pub eviction_last: f64,
    /// An element that is moved through a table of offsets, as in Rader's algorithm.
    pub gather: f64,
    /// A vector of the padded length of Bluestein's algorithm, for its chirps and its zeros.
    pub product: f64,
    /// The small passes of either, and their waits for each other's stores.
    pub convolution: f64,
}

/// A microcontroller takes its instructions one by one, so these are counts of them, in pairs, and need no fit.
pub const IN_ORDER: Weights = Weights {
    twiddle: 4.0,
    lane_twiddle: 0.0,
    planar_twiddle: 0.0,
    conversion: 0.0,
    turn: 1.0,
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
    iteration: 3.0,
    call: 0.0,
    chain: 0.0,
    spill: 3.0,
    live_first: 1.0,
    live_middle: 1.0,
    live_last: 1.0,
    live_besides: 3.0,
    live_twiddle: 0.0,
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
