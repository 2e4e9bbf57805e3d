//! The options of an analysis, and `convolve`.

use super::choices::{Choices, JobChoices};
use super::parse::{at_least, choice, single};
use super::{float, integer};
use crate::spec::{Layout, Order, Output, Refusal, refuse};
use fft_codegen::formula::wave::Family;
use fft_codegen::math::windows::{NAMED, Window};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::{Error, Result};

pub const ANALYSIS: [&str; 5] = ["input", "samples", "window", "bins", "output"];

const MAX_WINDOW_BYTES: usize = 16 << 20;

pub fn set(job: &mut JobChoices, name: &str, value: &TokenStream) -> Result<()> {
    match name {
        "input" => {
            job.input =
                Some(choice(name, value, &["i8", "u8", "i16", "u16", "i32", "f32"].map(|input| (input, input)))?)
        }
        "samples" => job.samples = Some(at_least(1, "`samples`", value)?),
        "window" => job.window = Some(window(value)?),
        "bins" => job.bins = Some(range(value)?),
        "output" => {
            let outputs = [("complex", Output::Complex), ("power", Output::Power), ("magnitude", Output::Magnitude)];
            job.output = Some(choice(name, value, &outputs)?);
        }
        "convolve" => job.convolve = choice(name, value, &[("false", false), ("true", true)])?,
        _ => {}
    }
    Ok(())
}

/// Without the invisible group of a `macro_rules!` fragment.
fn tokens(value: &TokenStream) -> Vec<TokenTree> {
    match &value.clone().into_iter().collect::<Vec<_>>()[..] {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => tokens(&group.stream()),
        all => all.to_vec(),
    }
}

fn is(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == symbol)
}

fn window(value: &TokenStream) -> Result<Window> {
    match &tokens(value)[..] {
        [first, _, ..] if is(first, '&') => Ok(Window::Given),
        [TokenTree::Ident(name), TokenTree::Group(beta)] if name == "kaiser" => match float::parse(&beta.stream())? {
            beta @ 0.0..=700.0 => Ok(Window::Kaiser(beta)),
            _ => Err(Error::new_spanned(value, "Kaiser's beta is from 0 to 700")),
        },
        _ => choice("window", value, &NAMED).map_err(|error| match single(value) {
            Some(name) if name.to_string() == "kaiser" => {
                Error::new_spanned(value, "give its beta, as in `kaiser(8.6)`")
            }
            _ => Error::new_spanned(value, format!("{error} (or `kaiser(beta)`, or `&PATH` for an array of your own)")),
        }),
    }
}

/// The start, and the end unless it is left out.
fn range(value: &TokenStream) -> Result<(usize, Option<usize>)> {
    let tokens = tokens(value);
    let dots = tokens.windows(2).position(|pair| pair.iter().all(|token| is(token, '.')));
    let dots = dots.ok_or_else(|| Error::new_spanned(value, "expected a range, as in `bins = 10..50`"))?;
    let end = |tokens: &[TokenTree]| {
        (!tokens.is_empty()).then(|| integer::parse(&tokens.iter().cloned().collect())).transpose()
    };
    Ok((end(&tokens[..dots])?.unwrap_or(0), end(&tokens[dots + 2..])?))
}

pub fn validate(choices: &Choices, given: &dyn Fn(&str) -> bool) -> std::result::Result<(), Refusal> {
    let (job, is_lapped) =
        (&choices.job, choices.wave.is_some_and(|wave| matches!(wave.family, Family::Lapped { .. })));
    let analysis = ANALYSIS.into_iter().find(|&name| given(name) && !(is_lapped && name == "window"));
    let window_len = job.samples.unwrap_or(choices.n() << usize::from(is_lapped));
    match job.window {
        Some(Window::Given) if given("sizes") || choices.has_both_scalars => {
            return refuse(
                "window",
                "an array has one length and one scalar; name a window, or give `n` and one `scalar`",
            );
        }
        Some(named)
            if named != Window::Given && window_len.saturating_mul(choices.scalar.bytes()) > MAX_WINDOW_BYTES =>
        {
            return refuse("window", "a named window may take at most 16 MiB; give an array of your own, as `&PATH`");
        }
        _ => {}
    }
    let Some(option) = analysis.or(job.convolve.then_some("convolve")) else { return Ok(()) };
    let clashes = [
        ("transform", choices.wave.is_some()),
        ("scalar", choices.scalar.is_fixed()),
        ("layout", choices.layout == Layout::Split),
        ("convolve", analysis.is_some() && job.convolve),
        ("shape", analysis.is_some() && choices.dims.len() > 1),
        ("order", analysis.is_some() && choices.order == Order::Scrambled),
        ("sizes", given("sizes") && (given("samples") || given("bins"))),
    ];
    match clashes.into_iter().find(|clash| clash.1) {
        Some(("sizes", _)) => {
            return refuse("sizes", "`samples` and `bins` are for one length; remove them, or give `n`");
        }
        Some((other, _)) => {
            return refuse(other, format!("`{option}` does not go with this `{other}`; remove one of them"));
        }
        None => {}
    }
    let (bins, all) = (choices.wanted_bins(), choices.bins());
    if job.samples.is_some_and(|samples| samples > choices.n()) {
        return refuse("samples", format!("there can be at most n = {} samples; raise `n`", choices.n()));
    }
    if bins.is_empty() || bins.end > all {
        return refuse("bins", format!("expected at least one of the bins `0..{all}`, and no others"));
    }
    Ok(())
}
