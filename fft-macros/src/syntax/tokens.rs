//! Takes apart the tokens of an option.
//!
//! When options pass through a user's `macro_rules!`, rustc wraps each *fragment*, such as a `$n:expr`, in a group with
//! invisible delimiters. The functions here look through those groups.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::{Error, Result};

pub fn is_punct(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == symbol)
}

/// Removes the invisible groups around a fragment that is all of `tokens`.
pub fn unwrapped(tokens: &TokenStream) -> TokenStream {
    let mut stream = tokens.clone();
    loop {
        let mut tokens = stream.clone().into_iter();
        match (tokens.next(), tokens.next()) {
            (Some(TokenTree::Group(group)), None) if group.delimiter() == Delimiter::None => stream = group.stream(),
            _ => return stream,
        }
    }
}

/// Returns the token if there is exactly one, whether or not it came as a fragment.
pub fn single(tokens: &TokenStream) -> Option<TokenTree> {
    let mut tokens = unwrapped(tokens).into_iter();
    tokens.next().filter(|_| tokens.next().is_none())
}

pub fn word(tokens: &TokenStream) -> Option<Ident> {
    if let Some(TokenTree::Ident(word)) = single(tokens) { Some(word) } else { None }
}

/// Returns the items of a list in brackets, or `None` if the value is not such a list.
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

/// Splits `tokens` at each comma. A comma after the last item is allowed.
pub fn separated(tokens: TokenStream) -> Result<Vec<TokenStream>> {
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
