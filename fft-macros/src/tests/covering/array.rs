//! Builds a covering array greedily: each new kernel starts from a triple of values that no kernel has yet, and each of
//! its other factors gets the value that completes the most such triples.

use super::choices::{Choices, Factor, Length};
use super::random::Random;
use super::rules::{Verdict, verdict};

/// A length, or one value of one factor.
#[derive(Clone, Copy)]
enum Setting<'a> {
    Length(&'a Length),
    Value(Factor, &'static str),
}

/// The settings are numbered, and a kernel is a list of their numbers.
struct Cover<'a> {
    lengths: &'a [Length],
    settings: Vec<Setting<'a>>,
    /// For each factor, and last for the length, the numbers of its settings.
    groups: Vec<Vec<usize>>,
    /// For each ordered triple of numbers, whether it still waits for a kernel.
    is_missing: Vec<bool>,
}

/// Kernels in which every three settings that the rules allow together occur at least once.
pub fn cover_every_triple<'a>(lengths: &'a [Length], random: &mut Random) -> Vec<Choices<'a>> {
    let mut cover = Cover::new(lengths);
    let mut triples = cover.triples_of_allowed_pairs();
    triples.iter().for_each(|&triple| cover.mark(triple, true));
    // Triples of the factors with the most values need the most kernels, so the others are fitted into those.
    random.shuffle(&mut triples);
    triples.sort_by_cached_key(|triple| {
        std::cmp::Reverse(triple.iter().map(|&at| cover.group_of(at).len()).product::<usize>())
    });

    let mut kernels = Vec::new();
    for triple in triples {
        if !cover.is_missing[cover.index(triple)] {
            continue;
        }
        if cover.completed(&triple).is_none() {
            cover.mark(triple, false);
            continue;
        }
        let kernel = cover.best_kernel_with(triple, random);
        triples_of(&kernel).into_iter().for_each(|triple| cover.mark(triple, false));
        kernels.push(cover.completed(&kernel).expect("each setting was chosen to be allowed"));
    }
    kernels
}

/// Every allowed combination of values for `factors`, with no other factor drawn.
pub fn combinations<'a>(length: &'a Length, factors: &[Factor]) -> Vec<Choices<'a>> {
    let mut combinations = vec![Choices::new(length)];
    for &factor in factors {
        let extend = |choices| factor.values().iter().map(move |value| with_value(choices, factor, value));
        combinations =
            combinations.into_iter().flat_map(extend).filter(|&choices| complete(choices).is_some()).collect();
    }
    combinations
}

/// Draws the factors that have no value yet. Each gets a random value with the probability 1/`rarity`, and
/// otherwise its default if the rules allow that.
pub fn draw_the_rest<'a>(mut choices: Choices<'a>, rarity: usize, random: &mut Random) -> Choices<'a> {
    let mut undrawn: Vec<Factor> = Factor::ALL.into_iter().filter(|&factor| choices.get(factor).is_none()).collect();
    random.shuffle(&mut undrawn);
    for factor in undrawn {
        let mut values = factor.values().to_vec();
        random.shuffle(&mut values);
        if random.below(rarity) > 0 {
            values.sort_by_key(|value| !value.is_empty());
        }
        let mut extended = values.into_iter().map(|value| with_value(choices, factor, value));
        choices = extended.find(|&choices| complete(choices).is_some()).expect("the choices can be completed");
    }
    choices
}

fn with_value<'a>(mut choices: Choices<'a>, factor: Factor, value: &'static str) -> Choices<'a> {
    choices.set(factor, Some(value));
    choices
}

/// An allowed kernel that has these choices, if there is one.
fn complete(choices: Choices) -> Option<Choices> {
    if verdict(&choices) != Verdict::Allowed {
        return None;
    }
    // The defaults nearly always do, and trying them all at once spares most of the search.
    let undrawn = Factor::ALL.into_iter().filter(|&factor| choices.get(factor).is_none());
    let defaults = undrawn.clone().fold(choices, |choices, factor| with_value(choices, factor, factor.values()[0]));
    if verdict(&defaults) == Verdict::Allowed {
        return Some(defaults);
    }
    let factor = undrawn.into_iter().next()?;
    factor.values().iter().find_map(|value| complete(with_value(choices, factor, value)))
}

fn triples_of(kernel: &[usize]) -> Vec<[usize; 3]> {
    let mut triples = Vec::new();
    for (at, &first) in kernel.iter().enumerate() {
        for (next, &second) in kernel.iter().enumerate().skip(at + 1) {
            triples.extend(kernel[next + 1..].iter().map(|&third| [first, second, third]));
        }
    }
    triples
}

impl<'a> Cover<'a> {
    fn new(lengths: &'a [Length]) -> Self {
        let of_factor = |factor: Factor| factor.values().iter().map(|value| Setting::Value(factor, value)).collect();
        let by_group: Vec<Vec<Setting>> =
            Factor::ALL.into_iter().map(of_factor).chain([lengths.iter().map(Setting::Length).collect()]).collect();
        let mut numbers = 0..;
        let groups = by_group.iter().map(|group| numbers.by_ref().take(group.len()).collect()).collect();
        let settings = by_group.concat();
        Self { lengths, is_missing: vec![false; settings.len().pow(3)], settings, groups }
    }

    fn group_of(&self, setting: usize) -> &[usize] {
        match self.settings[setting] {
            Setting::Value(factor, _) => &self.groups[factor as usize],
            Setting::Length(_) => &self.groups[Factor::ALL.len()],
        }
    }

    fn index(&self, [a, b, c]: [usize; 3]) -> usize {
        (a * self.settings.len() + b) * self.settings.len() + c
    }

    fn mark(&mut self, [a, b, c]: [usize; 3], is_missing: bool) {
        for order in [[a, b, c], [a, c, b], [b, a, c], [b, c, a], [c, a, b], [c, b, a]] {
            let index = self.index(order);
            self.is_missing[index] = is_missing;
        }
    }

    fn triples_of_allowed_pairs(&self) -> Vec<[usize; 3]> {
        let all: Vec<usize> = (0..self.settings.len()).collect();
        let is_allowed =
            |a: usize, b: usize| a < b && !self.group_of(a).contains(&b) && self.completed(&[a, b]).is_some();
        let pairs: Vec<Vec<bool>> = all.iter().map(|&a| all.iter().map(|&b| is_allowed(a, b)).collect()).collect();
        triples_of(&all).into_iter().filter(|&[a, b, c]| pairs[a][b] && pairs[a][c] && pairs[b][c]).collect()
    }

    /// An allowed kernel that has these settings, if there is one.
    fn completed(&self, settings: &[usize]) -> Option<Choices<'a>> {
        let (mut choices, mut lengths) = (Choices::new(&self.lengths[0]), self.lengths);
        for &setting in settings {
            match self.settings[setting] {
                Setting::Length(length) => lengths = std::slice::from_ref(length),
                Setting::Value(factor, value) => choices.set(factor, Some(value)),
            }
        }
        lengths.iter().find_map(|length| {
            choices.length = length;
            complete(choices)
        })
    }

    fn best_kernel_with(&self, triple: [usize; 3], random: &mut Random) -> Vec<usize> {
        let (mut kernel, mut groups) = (triple.to_vec(), self.groups.clone());
        groups.retain(|group| !triple.iter().any(|setting| group.contains(setting)));
        random.shuffle(&mut groups);
        for mut group in groups {
            random.shuffle(&mut group);
            group.sort_by_cached_key(|&setting| std::cmp::Reverse(self.gain(&kernel, setting)));
            let is_allowed = |&setting: &usize| self.completed(&[&kernel[..], &[setting]].concat()).is_some();
            let best = group.into_iter().find(is_allowed).expect("the kernel so far can be completed");
            kernel.push(best);
        }
        kernel
    }

    /// The missing triples that `setting` would complete.
    fn gain(&self, kernel: &[usize], setting: usize) -> usize {
        let mut gain = 0;
        for (at, &first) in kernel.iter().enumerate() {
            gain +=
                kernel[..at].iter().filter(|&&second| self.is_missing[self.index([setting, first, second])]).count();
        }
        gain
    }
}
