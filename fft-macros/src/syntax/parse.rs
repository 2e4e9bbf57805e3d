//! `name = value` pairs.

use super::choices::{BatchLayout, Choices, Optimize, Unroll};
use super::validate::{check_length, validate};
use super::{float, formula, integer, job};
use crate::spec::{Algo, Domain, Layout, Norm, Order, Radix, Refusal, Spec};
use fft_codegen::algorithms::ALGORITHMS;
use fft_codegen::formula::wave::{Family, Wave};
use fft_codegen::machine::{Scalar, Target};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::{Error, Result};

const NAMES: [&str; 28] = [
    "n",
    "sizes",
    "shape",
    "scalar",
    "algo",
    "radix",
    "simd",
    "fma",
    "unroll",
    "optimize",
    "norm",
    "scale",
    "transform",
    "domain",
    "layout",
    "order",
    "batch",
    "batch_layout",
    "threads",
    "stack",
    "formula",
    "input",
    "samples",
    "window",
    "bins",
    "output",
    "convolve",
    "crate",
];

/// What values are called in Rust or in other libraries, and here.
const OTHER_NAMES: [(&str, &str); 20] = [
    ("i16", "q15"),
    ("i32", "q31"),
    ("float", "f32"),
    ("double", "f64"),
    ("Complex32", "f32"),
    ("Complex64", "f64"),
    ("r2c", "real"),
    ("c2r", "real"),
    ("c2c", "complex"),
    ("planar", "split"),
    ("unitary", "ortho"),
    ("bit_reversed", "scrambled"),
    ("unordered", "scrambled"),
    ("fftshift", "shifted"),
    ("centered", "shifted"),
    ("dct", "dct2"),
    ("dst", "dst2"),
    ("fft", "dft"),
    ("imdct", "mdct"),
    ("hanning", "hann"),
];

/// The options of one macro call, in the order that they were written.
#[derive(Clone)]
pub struct Options(pub Vec<(Ident, TokenStream)>);

impl Options {
    pub fn parse(tokens: TokenStream) -> Result<Self> {
        let mut options = Self(Vec::new());
        for entry in separated(tokens)? {
            let mut tokens = unwrapped(&entry).into_iter();
            let name = tokens.next().and_then(|first| word(&first.into()));
            let (Some(name), Some(TokenTree::Punct(equals))) = (name, tokens.next()) else {
                return Err(Error::new_spanned(entry, "expected an option and its value, such as `n = 1024`"));
            };
            let (text, value): (String, TokenStream) = (name.to_string(), tokens.collect());
            if !NAMES.contains(&text.as_str()) {
                return Err(Error::new(
                    name.span(),
                    format!("there is no option `{text}`; {}", nearest(&text, &NAMES)),
                ));
            }
            if equals.as_char() != '=' || value.is_empty() {
                return Err(Error::new(equals.span(), format!("expected `{text} = ` and a value")));
            }
            if let Some(second) = value.clone().into_iter().find(|token| is_punct(token, '=')) {
                let is_inclusive = text == "bins" && value.to_string().contains("..=");
                let message = if is_inclusive {
                    "write `a..b`, which leaves b out"
                } else {
                    "expected a comma before this option"
                };
                return Err(Error::new(second.span(), message));
            }
            if options.get(&text).is_some() {
                return Err(Error::new(name.span(), format!("`{text}` is given twice; remove one")));
            }
            options.0.push((name, value));
        }
        Ok(options)
    }

    pub fn get(&self, name: &str) -> Option<&TokenStream> {
        self.0.iter().find(|option| option.0 == name).map(|option| &option.1)
    }

    /// The error for a refusal, at the value of its option.
    pub fn error(&self, Refusal { option, message }: Refusal) -> Error {
        match [option, "n", "sizes", "shape", "formula"].into_iter().find_map(|name| self.get(name)) {
            Some(value) => Error::new_spanned(value, message),
            None => Error::new(Span::call_site(), message),
        }
    }

    /// One checked transform for each length, and within that for each scalar.
    pub fn specs(&self, target: &Target) -> Result<Vec<Spec>> {
        self.check(self.read()?, target)
    }

    pub(super) fn check(&self, lengths: Vec<Choices>, target: &Target) -> Result<Vec<Spec>> {
        validate(&lengths, target, &|name| self.get(name).is_some()).map_err(|refusal| self.error(refusal))?;
        Ok(lengths.into_iter().map(Choices::into_spec).collect())
    }

    pub(super) fn read(&self) -> Result<Vec<Choices>> {
        let mut choices = Choices::new();
        let mut shapes: Option<Vec<Vec<usize>>> = None;
        for (name, value) in &self.0 {
            let found = match name.to_string().as_str() {
                "n" => vec![vec![length(value)?]],
                "sizes" => lengths(value, "sizes = [256, 512]")?.into_iter().map(|n| vec![n]).collect(),
                "shape" => vec![lengths(value, "shape = [64, 64]")?],
                other => {
                    set(&mut choices, other, value)?;
                    continue;
                }
            };
            if shapes.replace(found).is_some() {
                return Err(Error::new(name.span(), "give only one of `n`, `sizes` and `shape`"));
            }
        }
        if let Some(tokens) = self.get("formula") {
            if let Some((name, _)) =
                self.0.iter().find(|option| ["sizes", "shape", "algo", "radix"].iter().any(|other| option.0 == other))
            {
                return Err(Error::new(
                    name.span(),
                    format!("`formula` already says what `{name}` would; remove one of them"),
                ));
            }
            let formula = formula::parse(tokens)?;
            let n = formula.size();
            if shapes.replace(vec![vec![n]]).is_some_and(|given| given != [[n]]) {
                return Err(self.error(Refusal {
                    option: "n",
                    message: format!("the formula has length {n}; `n` may be left out"),
                }));
            }
            choices.algo = Algo::Formula(formula);
        }
        let missing =
            || Error::new(Span::call_site(), "the length is missing; give `n = 1024`, `sizes`, `shape` or `formula`");
        let scalars = self.get("scalar").map_or(Ok(vec![Scalar::F32]), scalars)?;
        choices.has_both_scalars = scalars.len() > 1;
        let choices = &choices;
        let each = |dims: Vec<usize>| {
            scalars.iter().map(move |&scalar| Choices { dims: dims.clone(), scalar, ..choices.clone() })
        };
        Ok(shapes.ok_or_else(missing)?.into_iter().flat_map(each).collect())
    }
}

fn set(choices: &mut Choices, name: &str, value: &TokenStream) -> Result<()> {
    let is_auto = word(value).is_some_and(|word| word == "auto");
    match name {
        "algo" => {
            let named = ALGORITHMS.iter().map(|algorithm| (algorithm.name, Algo::Named(algorithm.name)));
            let for_shapes = [("row_column", Algo::RowColumn), ("vector_radix", Algo::VectorRadix)];
            choices.algo = choice(
                name,
                value,
                &[("auto", Algo::Auto)].into_iter().chain(named).chain(for_shapes).collect::<Vec<_>>(),
            )?;
        }
        "radix" if is_auto => choices.radix = Radix::Auto,
        "radix" => {
            choices.radix = match list(value)? {
                Some(items) => {
                    Radix::List(items.iter().map(|item| at_least(2, "a radix", item)).collect::<Result<_>>()?)
                }
                None => Radix::One(at_least(
                    2,
                    "a radix",
                    not_a_word(value, "`auto`, a number such as `4`, or a list such as `[16, 8, 8]`")?,
                )?),
            }
        }
        "simd" if is_auto => choices.simd = None,
        "simd" => {
            const WIDTHS: &str = "`auto`, 1, 2, 4, 8 or 16: the most lanes of the scalar in a register";
            let lanes = integer::parse(not_a_word(value, WIDTHS)?)?;
            if !lanes.is_power_of_two() || lanes > 16 {
                return Err(Error::new_spanned(value, format!("expected {WIDTHS}")));
            }
            choices.simd = Some(lanes);
        }
        "fma" => choices.fma = choice(name, value, &[("auto", None), ("true", Some(true)), ("false", Some(false))])?,
        "unroll" => {
            choices.unroll =
                choice(name, value, &[("auto", Unroll::Auto), ("full", Unroll::Full), ("none", Unroll::None)])?
        }
        "norm" => {
            let norms = [
                ("backward", Norm::Backward),
                ("none", Norm::None),
                ("forward", Norm::Forward),
                ("ortho", Norm::Ortho),
            ];
            choices.norm = Some(choice(name, value, &norms)?);
        }
        "transform" => {
            let waves = Wave::all().chain([Wave { sine: false, family: Family::Lapped { transposed: false } }]);
            let named = [("dft", None)].into_iter().chain(waves.map(|wave| (wave.name(), Some(wave))));
            choices.wave = choice(name, value, &named.collect::<Vec<_>>())?;
        }
        "scale" => choices.norm = Some(Norm::Factors(factors(value)?)),
        "optimize" => choices.optimize = choice(name, value, &[("speed", Optimize::Speed), ("size", Optimize::Size)])?,
        "domain" => choices.domain = choice(name, value, &[("complex", Domain::Complex), ("real", Domain::Real)])?,
        "layout" => {
            choices.layout = choice(name, value, &[("interleaved", Layout::Interleaved), ("split", Layout::Split)])?
        }
        "order" => {
            choices.order = choice(
                name,
                value,
                &[("natural", Order::Natural), ("scrambled", Order::Scrambled), ("shifted", Order::Shifted)],
            )?
        }
        "batch_layout" => {
            choices.batch_layout =
                choice(name, value, &[("rows", BatchLayout::Rows), ("columns", BatchLayout::Columns)])?
        }
        "batch" => choices.batch = at_least(1, "`batch`", value)?,
        "threads" => choices.threads = at_least(1, "`threads`", value)?,
        "stack" => choices.stack = integer::parse(value)?,
        "crate" => {
            return Err(Error::new_spanned(
                value,
                "`crate` is an option of `#[kernel]`; this macro finds the crate by itself",
            ));
        }
        _ => job::set(&mut choices.job, name, value)?,
    }
    Ok(())
}

fn scalars(value: &TokenStream) -> Result<Vec<Scalar>> {
    let all = [("f32", Scalar::F32), ("f64", Scalar::F64), ("q15", Scalar::Q15), ("q31", Scalar::Q31)];
    let items = list(value)?.unwrap_or_else(|| vec![value.clone()]);
    let scalars = items.iter().map(|item| choice("scalar", item, &all)).collect::<Result<Vec<_>>>()?;
    match scalars[..] {
        [_] | [Scalar::F32, Scalar::F64] | [Scalar::F64, Scalar::F32] => Ok(scalars),
        _ => Err(Error::new_spanned(
            value,
            "the one list of scalars is `[f32, f64]`; fixed point needs a kernel of its own",
        )),
    }
}

fn factors(value: &TokenStream) -> Result<[f64; 2]> {
    let factor = |item: &TokenStream| match float::parse(item)? {
        factor if factor.is_normal() => Ok(factor),
        factor => Err(Error::new_spanned(item, format!("a factor must be finite and not 0, and this is {factor:e}"))),
    };
    match list(value)?.as_deref() {
        Some([forward, inverse]) => Ok([factor(forward)?, factor(inverse)?]),
        _ => Err(Error::new_spanned(
            value,
            "expected the forward and the inverse factor, as in `scale = [2.0, 1.0 / 2048.0]`",
        )),
    }
}

fn length(value: &TokenStream) -> Result<usize> {
    let n = integer::parse(value)?;
    check_length(n).map(|()| n).map_err(|message| Error::new_spanned(value, message))
}

fn lengths(value: &TokenStream, example: &str) -> Result<Vec<usize>> {
    let items = list(value)?.ok_or_else(|| Error::new_spanned(value, format!("expected a list, as in `{example}`")))?;
    items.iter().map(length).collect()
}

pub fn at_least(least: usize, what: &str, value: &TokenStream) -> Result<usize> {
    let number = integer::parse(value)?;
    if number < least { Err(Error::new_spanned(value, format!("{what} must be at least {least}"))) } else { Ok(number) }
}

fn not_a_word<'a>(value: &'a TokenStream, expected: &str) -> Result<&'a TokenStream> {
    if word(value).is_some() { Err(Error::new_spanned(value, format!("expected {expected}"))) } else { Ok(value) }
}

pub fn choice<T: Clone>(option: &str, value: &TokenStream, values: &[(&str, T)]) -> Result<T> {
    let text = word(value).map_or_else(|| value.to_string(), |word| word.to_string());
    let names: Vec<&str> = values.iter().map(|choice| choice.0).collect();
    let hint = || match OTHER_NAMES.iter().find(|(other, ours)| *other == text && names.contains(ours)) {
        Some((_, ours)) => format!("here that is `{option} = {ours}`"),
        None => nearest(&text, &names),
    };
    let unknown = || Error::new_spanned(value, format!("`{option}` cannot be `{text}`; {}", hint()));
    values.iter().find(|choice| choice.0 == text).map(|choice| choice.1.clone()).ok_or_else(unknown)
}

/// Suggests the nearest name, or lists them all if none is near.
pub fn nearest(given: &str, names: &[&str]) -> String {
    let given: String = given.to_lowercase().chars().filter(|c| c.is_alphanumeric() || *c == '_').take(64).collect();
    let distance = |name: &&str| strsim::damerau_levenshtein(&given, &name.to_lowercase());
    match names.iter().min_by_key(|name| distance(name)) {
        Some(name) if distance(name) <= given.len().max(name.len()).div_ceil(3) && distance(name) < name.len() => {
            format!("did you mean `{name}`?")
        }
        _ => format!("expected one of `{}`", names.join("`, `")),
    }
}

/// Without the invisible groups around a `macro_rules!` fragment that is all of `tokens`.
fn unwrapped(tokens: &TokenStream) -> TokenStream {
    let mut stream = tokens.clone();
    loop {
        let mut tokens = stream.clone().into_iter();
        match (tokens.next(), tokens.next()) {
            (Some(TokenTree::Group(group)), None) if group.delimiter() == Delimiter::None => stream = group.stream(),
            _ => return stream,
        }
    }
}

/// The only token, even of a fragment.
pub fn single(tokens: &TokenStream) -> Option<TokenTree> {
    let mut tokens = unwrapped(tokens).into_iter();
    tokens.next().filter(|_| tokens.next().is_none())
}

pub fn word(tokens: &TokenStream) -> Option<Ident> {
    if let Some(TokenTree::Ident(word)) = single(tokens) { Some(word) } else { None }
}

/// The items of a list in brackets, or `None` if the value is not one.
pub fn list(value: &TokenStream) -> Result<Option<Vec<TokenStream>>> {
    match single(value) {
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Bracket => match separated(group.stream())? {
            items if items.is_empty() => {
                Err(Error::new_spanned(value, "this list is empty; it needs at least one item"))
            }
            items => Ok(Some(items)),
        },
        _ => Ok(None),
    }
}

fn is_punct(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == symbol)
}

fn separated(tokens: TokenStream) -> Result<Vec<TokenStream>> {
    let (mut items, mut item) = (Vec::new(), Vec::new());
    for token in tokens {
        match (is_punct(&token, ','), item.is_empty()) {
            (true, true) => return Err(Error::new(token.span(), "expected something before this comma")),
            (true, false) => items.push(item.drain(..).collect()),
            (false, _) => item.push(token),
        }
    }
    items.extend((!item.is_empty()).then(|| item.into_iter().collect()));
    Ok(items)
}
