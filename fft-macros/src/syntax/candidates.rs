//! Lists and wildcards in the options of `candidates!`.

use super::job::ANALYSIS;
use super::parse::{Options, list, single};
use super::validate::code_size;
use crate::spec::{Kind, Spec};
use crate::transforms;
use fft_codegen::algorithms::ALGORITHMS;
use fft_codegen::machine::Target;
use proc_macro2::{TokenStream, TokenTree};
use syn::{Error, Result};

/// Each takes about a second of a release build.
const MAX_CANDIDATES: usize = 128;
const MAX_COMBINATIONS: usize = 1024;

const VARYING: [&str; 4] = ["algo", "radix", "simd", "unroll"];

impl Options {
    /// As they would be written in `fft!`.
    pub fn text(&self) -> String {
        self.0.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
    }

    /// Every combination of the alternatives for which `fits` finds no fault.
    pub fn candidates(&self, target: &Target, fits: impl Fn(&Self, &Spec) -> Result<()>) -> Result<Vec<(Self, Spec)>> {
        let fixed =
            Self(self.0.iter().filter(|option| !VARYING.iter().any(|name| option.0 == name)).cloned().collect());
        let base = fixed.specs(target)?.remove(0);
        if let Some(value) = ANALYSIS.iter().chain(&["convolve"]).find_map(|name| self.get(name)) {
            return Err(Error::new_spanned(
                value,
                "candidates are timed as bare transforms; add this option to the winner",
            ));
        }
        if let Some(value) = self.get("transform").filter(|_| matches!(base.kind, Kind::Cosine(_))) {
            return Err(Error::new_spanned(
                value,
                "candidates are checked against the DFT; tune the one inside, which `info()` names",
            ));
        }
        if let Some(value) = self.get("scalar").filter(|value| matches!(list(value), Ok(Some(_)))) {
            return Err(Error::new_spanned(value, "candidates are for one scalar; give `f32` or `f64`"));
        }
        for (option, problem) in [
            ("sizes", "candidates are for one length; give `n`"),
            ("scalar", "candidates are timed here, which says little about fixed point; use `f32` or `f64`"),
        ] {
            if let Some(value) = self.get(option).filter(|_| option == "sizes" || base.scalar.is_fixed()) {
                return Err(Error::new_spanned(value, problem));
            }
        }

        let mut combinations = vec![Self(vec![])];
        for (name, value) in &self.0 {
            let values = if VARYING.iter().any(|varying| name == varying) {
                alternatives(&name.to_string(), value, &base)?
            } else {
                vec![value.clone()]
            };
            if combinations.len() * values.len() > MAX_COMBINATIONS {
                return Err(too_many(value));
            }
            let extended =
                |before: &Self, value: &TokenStream| Self([&before.0[..], &[(name.clone(), value.clone())]].concat());
            combinations =
                combinations.iter().flat_map(|before| values.iter().map(|value| extended(before, value))).collect();
        }

        let (mut valid, mut code, mut first_fault) = (Vec::new(), 0, None);
        for options in combinations {
            // A value that cannot be read is a mistake. Values that do not go together are only left out.
            let choices = options.read()?;
            let checked = options.check(choices.clone(), target).map(|mut specs| specs.remove(0));
            match checked.and_then(|spec| fits(&options, &spec).map(|()| spec)) {
                Ok(spec) => {
                    code += code_size(&choices[0]);
                    valid.push((options, spec));
                }
                Err(fault) => _ = first_fault.get_or_insert(fault),
            }
            if code > MAX_CANDIDATES {
                return Err(too_many(VARYING.iter().find_map(|name| self.get(name)).unwrap_or(&self.0[0].1)));
            }
        }
        first_fault.filter(|_| valid.is_empty()).map_or(Ok(valid), Err)
    }
}

fn too_many(value: &TokenStream) -> Error {
    let limit = format!("these options make more than {MAX_CANDIDATES} candidates, counting an unrolled one as n/32");
    Error::new_spanned(value, limit + "; list fewer values, or vary one option at a time")
}

fn alternatives(name: &str, value: &TokenStream, base: &Spec) -> Result<Vec<TokenStream>> {
    let is_wildcard = single(value)
        .is_some_and(|token| !matches!(token, TokenTree::Group(_)) && ["*", "_"].contains(&token.to_string().as_str()));
    if !is_wildcard {
        return Ok(list(value)?.unwrap_or_else(|| vec![value.clone()]));
    }
    let words = |words: &str| words.split(' ').map(str::to_owned).collect();
    let texts: Vec<String> = match name {
        "algo" => ["auto", "row_column", "vector_radix"]
            .into_iter()
            .chain(ALGORITHMS.iter().map(|each| each.name))
            .map(str::to_owned)
            .collect(),
        "radix" => ["auto".to_owned()].into_iter().chain(transforms::usual_radices(base)).collect(),
        "simd" => words(if base.scalar.bytes() == 4 { "1 4 8 16" } else { "1 2 4 8" }),
        _ => words("auto none full"),
    };
    let span = value.clone().into_iter().next().map_or_else(proc_macro2::Span::call_site, |token| token.span());
    let tokens = |text: String| {
        let tokens = text.parse::<TokenStream>().expect("these are tokens").into_iter();
        tokens
            .map(|mut token| {
                token.set_span(span);
                token
            })
            .collect()
    };
    Ok(texts.into_iter().map(tokens).collect())
}
