//! The tests' own reading of a kernel's options, so that no expected value comes from the compiler.

use std::collections::HashMap;
use std::ops::Range;

/// One transform of a macro call, as the manual describes it.
#[derive(Clone)]
pub struct Asked {
    pub text: String,
    /// The length of each dimension.
    pub dims: Vec<usize>,
    values: HashMap<String, String>,
}

impl Asked {
    /// The lengths are passed in because they may be written as arithmetic or as a formula.
    pub fn new(text: &str, dims: &[usize]) -> Self {
        let pairs = outside_brackets(text).into_iter().filter_map(|option| option.split_once('='));
        let values = pairs.map(|(name, value)| (name.trim().to_owned(), value.trim().to_owned())).collect();
        Self { text: text.to_owned(), dims: dims.to_vec(), values }
    }

    /// The value of an option as it was written, or the empty string if the option was left out.
    pub fn value(&self, option: &str) -> &str {
        self.values.get(option).map_or("", String::as_str)
    }

    /// The elements of one transform.
    pub fn n(&self) -> usize {
        self.dims.iter().product()
    }

    pub fn batch(&self) -> usize {
        self.value("batch").parse().unwrap_or(1)
    }

    /// The distance from one element of a transform to its next.
    pub fn columns(&self) -> usize {
        if self.value("batch_layout") == "columns" { self.batch() } else { 1 }
    }

    pub fn is_real(&self) -> bool {
        self.value("domain") == "real"
    }

    /// The bits of a fixed-point scalar.
    pub fn fixed_point_bits(&self) -> Option<i32> {
        match self.value("scalar") {
            "q15" => Some(16),
            "q31" => Some(32),
            _ => None,
        }
    }

    /// The name of a cosine or sine transform, or of the MDCT.
    pub fn cosine_transform(&self) -> Option<&str> {
        Some(self.value("transform")).filter(|name| !["", "dft"].contains(name))
    }

    pub fn is_analysis(&self) -> bool {
        let options = ["input", "offset", "samples", "window", "bins", "output"];
        self.cosine_transform().is_none() && options.iter().any(|option| !self.value(option).is_empty())
    }

    pub fn offset(&self) -> f64 {
        self.value("offset").parse().unwrap_or(0.0)
    }

    pub fn samples(&self) -> usize {
        self.value("samples").parse().unwrap_or(self.n())
    }

    /// The bins that an analysis writes.
    pub fn bins(&self) -> Range<usize> {
        let all = if self.is_real() { self.n() / 2 + 1 } else { self.n() };
        let (start, end) = self.value("bins").split_once("..").unwrap_or_default();
        start.parse().unwrap_or(0)..end.parse().unwrap_or(all)
    }

    /// The factor of the forward transform, or of the inverse one.
    pub fn scale(&self, inverse: bool) -> f64 {
        if let Some((forward, backward)) = self.value("scale").trim_matches(['[', ']']).split_once(',') {
            return match if inverse { backward } else { forward }.trim() {
                "1 / (2 * n)" => 0.5 / self.n() as f64,
                "n.sqrt()" => (self.n() as f64).sqrt(),
                plain => plain.parse().expect("tests write no other arithmetic"),
            };
        }
        let default = if self.fixed_point_bits().is_some() { "forward" } else { "backward" };
        match (Some(self.value("norm")).filter(|norm| !norm.is_empty()).unwrap_or(default), inverse) {
            ("forward", false) | ("backward", true) => 1.0 / self.round_trip_gain(),
            ("ortho", _) => self.round_trip_gain().sqrt().recip(),
            _ => 1.0,
        }
    }

    /// What an unscaled transform and its unscaled inverse multiply by.
    fn round_trip_gain(&self) -> f64 {
        let of_dimension = |&n: &usize| match self.cosine_transform() {
            None => n as f64,
            Some("mdct") => n as f64 / 2.0,
            Some("dct1") => 2.0 * (n - 1) as f64,
            Some("dst1") => 2.0 * (n + 1) as f64,
            Some(_) => 2.0 * n as f64,
        };
        self.dims.iter().map(of_dimension).product()
    }
}

/// Splits at the commas that are not inside brackets or parentheses.
fn outside_brackets(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let ends_option = |symbol: char| {
        depth += i32::from("([".contains(symbol)) - i32::from(")]".contains(symbol));
        symbol == ',' && depth == 0
    };
    text.split(ends_option).collect()
}
