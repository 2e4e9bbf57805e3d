//! The cosine and sine transforms, and the kernels that take complex numbers apart for them.

/// `y[k] = 2·Σ x[j]·cos(π·(j + a)·(k + b)/N)`, or the same with the sine.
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
            symmetric => symmetric,
        };
        Self { family, ..self }
    }

    /// N
    pub fn period(self, n: usize) -> usize {
        match self.family {
            Family::One if self.sine => n + 1,
            Family::One => n - 1,
            _ => n,
        }
    }

    /// 2a and 2b
    pub fn offsets(self, n: usize) -> [usize; 2] {
        let whole = 2 * usize::from(self.sine);
        match self.family {
            Family::One => [whole; 2],
            Family::Two => [1, whole],
            Family::Three => [whole, 1],
            Family::Four => [1, 1],
            Family::Lapped { transposed: false } => [n + 1, 1],
            Family::Lapped { transposed: true } => [1, n + 1],
        }
    }

    /// Of the input and the output.
    pub fn lens(self, n: usize) -> [usize; 2] {
        match self.family {
            Family::Lapped { transposed: false } => [2 * n, n],
            Family::Lapped { transposed: true } => [n, 2 * n],
            _ => [n; 2],
        }
    }

    /// Whether element `at` of the input (side 0) or output is an *edge*: its own mirror image, with a weight of its own.
    pub fn is_edge(self, n: usize, side: usize, at: usize) -> bool {
        [0, 2 * self.period(n)].contains(&(2 * at + self.offsets(n)[side]))
    }

    /// The length of the complex DFT inside.
    pub fn dft_len(self, n: usize) -> usize {
        match self.family {
            Family::Two | Family::Three | Family::Four if n.is_multiple_of(2) => n / 2,
            Family::Two | Family::Three | Family::Four => n,
            Family::Lapped { .. } if n.is_multiple_of(4) => n / 2,
            _ => 2 * self.period(n),
        }
    }

    /// DCT-I to DCT-IV, and then DST-I to DST-IV.
    pub fn all() -> impl Iterator<Item = Self> {
        let families = [Family::One, Family::Two, Family::Three, Family::Four];
        [false, true].into_iter().flat_map(move |sine| families.map(|family| Self { sine, family }))
    }

    /// Its position in `all`, or 8 for the MDCT.
    pub fn index(self) -> usize {
        Self::all().take_while(|&wave| wave != self).count()
    }

    /// As the option `transform` spells it.
    pub fn name(self) -> &'static str {
        ["dct1", "dct2", "dct3", "dct4", "dst1", "dst2", "dst3", "dst4", "mdct"][self.index()]
    }
}

/// The real or imaginary part of one of a kernel's inputs, with a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    pub input: usize,
    pub imaginary: bool,
    pub negated: bool,
}

pub const fn re(input: usize) -> Part {
    Part { input, imaginary: false, negated: false }
}

pub const fn im(input: usize) -> Part {
    Part { imaginary: true, ..re(input) }
}

pub const fn minus(part: Part) -> Part {
    Part { negated: !part.negated, ..part }
}

/// For each output, the numbers that it is the sum of, as their two parts.
pub type Parts = &'static [&'static [[Part; 2]]];
