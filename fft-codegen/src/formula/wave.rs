//! The definitions of the cosine and sine transforms.

/// One type of transform, with `y[k] = 2·Σ x[j]·cos(π·(j + a)·(k + b)/N)`, or the same with the sine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wave {
    pub sine: bool,
    pub family: Family,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    One,
    Two,
    Three,
    Four,
    /// The MDCT, from 2n samples to n coefficients, or its transpose.
    Lapped {
        transposed: bool,
    },
}

impl Wave {
    /// The transpose, which is also the inverse up to a factor.
    pub fn transposed(self) -> Self {
        let family = match self.family {
            Family::Two => Family::Three,
            Family::Three => Family::Two,
            Family::Lapped { transposed } => Family::Lapped { transposed: !transposed },
            Family::One | Family::Four => self.family,
        };
        Self { family, ..self }
    }

    /// The N of the definition, for a transform of length `n`.
    pub fn period(self, n: usize) -> usize {
        match self.family {
            Family::One if self.sine => n + 1,
            Family::One => n - 1,
            Family::Two | Family::Three | Family::Four | Family::Lapped { .. } => n,
        }
    }

    /// The row that the transform of length `n` reads.
    pub fn input(self, n: usize) -> WaveRow {
        let (len, doubled_offset) = match self.family {
            Family::One | Family::Three => (n, if self.sine { 2 } else { 0 }),
            Family::Two | Family::Four | Family::Lapped { transposed: true } => (n, 1),
            Family::Lapped { transposed: false } => (2 * n, n + 1),
        };
        WaveRow { len, doubled_offset, period: self.period(n) }
    }

    /// The row that the transform of length `n` writes.
    pub fn output(self, n: usize) -> WaveRow {
        self.transposed().input(n)
    }

    pub fn is_lapped(self) -> bool {
        match self.family {
            Family::Lapped { .. } => true,
            Family::One | Family::Two | Family::Three | Family::Four => false,
        }
    }

    /// The length of the complex DFT that the options `algo` and `radix` apply to.
    pub fn dft_len(self, n: usize) -> usize {
        match self.family {
            Family::Two | Family::Three | Family::Four if n.is_multiple_of(2) => n / 2,
            Family::Two | Family::Three | Family::Four => n,
            Family::Lapped { .. } if n.is_multiple_of(4) => n / 2,
            Family::One | Family::Lapped { .. } => 2 * self.period(n),
        }
    }

    /// DCT-I to DCT-IV, and then DST-I to DST-IV.
    pub fn all() -> impl Iterator<Item = Self> {
        let families = [Family::One, Family::Two, Family::Three, Family::Four];
        [false, true].into_iter().flat_map(move |sine| families.map(|family| Self { sine, family }))
    }

    /// The position of this type in `all`, or 8 for the MDCT.
    pub fn index(self) -> usize {
        Self::all().take_while(|&wave| wave != self).count()
    }

    /// The name of this type, as the option `transform` spells it.
    pub fn name(self) -> &'static str {
        ["dct1", "dct2", "dct3", "dct4", "dst1", "dst2", "dst3", "dst4", "mdct"][self.index()]
    }
}

/// The input or the output of a transform.
#[derive(Clone, Copy, Debug)]
pub struct WaveRow {
    pub len: usize,
    /// Twice the a of the definition for the input, or twice its b for the output.
    pub doubled_offset: usize,
    period: usize,
}

impl WaveRow {
    /// Whether the element `at` is an *edge*: it is its own mirror image, and so has a weight of its own.
    pub fn is_edge(self, at: usize) -> bool {
        [0, 2 * self.period].contains(&(2 * at + self.doubled_offset))
    }
}
