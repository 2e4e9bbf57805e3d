use kronfft::{Planner, candidates, prelude::*};

fn main() {
    candidates!(n = 64, algo = [pease, stokham]);
    candidates!(n = 64, algo = [rader, winograd]);
    candidates!(n = 1024, algo = *, radix = *, simd = *);
    candidates!(n = 64, scalar = q15);
    Planner::<f32>::new().with(fft!(n = 4, order = scrambled));
}
