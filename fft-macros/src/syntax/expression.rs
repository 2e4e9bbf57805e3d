//! Reads the tokens of an option as a Rust expression.

use super::tokens::is_punct;
use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};
use syn::{Error, Expr, Result};

/// The parentheses of a value may nest this deep, not counting the innermost ones.
const MAX_DEPTH: usize = 64;
const MAX_TOKENS: usize = 8192;

/// Parses `tokens` as one expression. If they are none, the error has the message `expected`.
pub fn parse(tokens: &TokenStream, expected: &str) -> Result<Expr> {
    check_size(tokens, expected)?;
    syn::parse2(without_fragments(tokens)).map_err(|_| Error::new_spanned(tokens, expected))
}

/// Like `parse`, where the word `n` stands for this `usize`.
pub fn parse_for_length(tokens: &TokenStream, n: usize, expected: &str) -> Result<Expr> {
    check_size(tokens, expected)?;
    parse(&with_length(&without_fragments(tokens), n), expected)
}

/// Replaces each `n` that is not a part of a path or the name of a method.
fn with_length(tokens: &TokenStream, n: usize) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.clone().into_iter().collect();
    let is_part_of_a_name = |at: usize| {
        tokens[..at].last().is_some_and(|before| is_punct(before, ':') || is_punct(before, '.'))
            || tokens.get(at + 1).is_some_and(|after| is_punct(after, ':'))
    };
    let replace = |(at, token): (usize, &TokenTree)| {
        let mut replaced: TokenTree = match token {
            TokenTree::Ident(word) if word == "n" && !is_part_of_a_name(at) => Literal::usize_suffixed(n).into(),
            TokenTree::Group(group) => Group::new(group.delimiter(), with_length(&group.stream(), n)).into(),
            other => other.clone(),
        };
        replaced.set_span(token.span());
        replaced
    };
    tokens.iter().enumerate().map(replace).collect()
}

/// Tokens that are yet to be checked, and how deep they are nested.
struct PendingTokens {
    tokens: TokenStream,
    /// The visible groups around the tokens.
    depth: usize,
    /// The invisible groups around the tokens, one for each `macro_rules!` fragment.
    fragments: usize,
}

/// Checks that an expression is too small and plain to overflow the stack of syn's recursive parser.
fn check_size(tokens: &TokenStream, expected: &str) -> Result<()> {
    let (mut pending, mut count) = (vec![PendingTokens { tokens: tokens.clone(), depth: 0, fragments: 0 }], 0);
    while let Some(PendingTokens { tokens, depth, fragments }) = pending.pop() {
        // Each of a run of prefix operators costs syn a level of recursion too.
        let mut operators = 0;
        for token in tokens {
            count += 1;
            operators = if matches!(token, TokenTree::Punct(_)) { operators + 1 } else { 0 };
            let problem = match &token {
                _ if count > MAX_TOKENS => format!("this value is longer than {MAX_TOKENS} tokens, which is the limit"),
                TokenTree::Group(_) if depth > MAX_DEPTH || fragments > MAX_DEPTH => {
                    format!(
                        "this is nested more than {MAX_DEPTH} deep, which is the limit; a chain `a * b * c` does not nest"
                    )
                }
                TokenTree::Group(group) => {
                    let is_fragment = group.delimiter() == Delimiter::None;
                    pending.push(PendingTokens {
                        tokens: group.stream(),
                        depth: depth + usize::from(!is_fragment),
                        fragments: fragments + usize::from(is_fragment),
                    });
                    continue;
                }
                TokenTree::Punct(punct) if operators > 3 || !"+-*/%<>.,:^!".contains(punct.as_char()) => {
                    expected.to_owned()
                }
                _ => continue,
            };
            return Err(Error::new(token.span(), problem));
        }
    }
    Ok(())
}

/// Replaces the invisible group around each `macro_rules!` fragment, with parentheses where precedence needs them.
///
/// Without its feature `full`, syn looks through such a group for a sign, and reads `$x.powi(2)` with `-2.0` for `$x` as
/// `-(2.0.powi(2))`. It reads parentheses in the same way with any features.
pub fn without_fragments(tokens: &TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.clone().into_iter().collect();
    let mut result = TokenStream::new();
    for (at, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else {
            result.extend([token.clone()]);
            continue;
        };
        let content = without_fragments(&group.stream());
        let delimiter = match group.delimiter() {
            Delimiter::None if needs_parentheses(&content, tokens[..at].last(), tokens.get(at + 1)) => {
                Delimiter::Parenthesis
            }
            Delimiter::None => {
                result.extend(content);
                continue;
            }
            visible => visible,
        };
        let mut rebuilt = Group::new(delimiter, content);
        rebuilt.set_span(group.span());
        result.extend([TokenTree::Group(rebuilt)]);
    }
    result
}

fn needs_parentheses(fragment: &TokenStream, before: Option<&TokenTree>, after: Option<&TokenTree>) -> bool {
    let is_one_token = fragment.clone().into_iter().nth(1).is_none();
    let is_whole_item = [before, after].into_iter().flatten().all(|neighbour| is_punct(neighbour, ','));
    let starts_a_path = after.is_some_and(|next| is_punct(next, ':'));
    !(is_one_token || is_whole_item || starts_a_path)
}
