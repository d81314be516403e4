//! Wildcard patterns over names whose components are joined by `-`.

use std::{ops::RangeInclusive, str::FromStr};

use crate::ParseError;

const MAX_BYTES: usize = 1024;

/// One `build-include` or `build-exclude` value, `CONFIG[/TARGET]`, without its comment.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    config: Wildcard,
    target: Option<Wildcard>,
}

/// The tokens of each component.
#[derive(Clone, Debug)]
struct Wildcard(Vec<Vec<Token>>);

#[derive(Clone, Debug)]
enum Token {
    Star,
    DoubleStar,
    /// A literal, `?` or `[...]`.
    One {
        ranges: Vec<RangeInclusive<char>>,
        inverted: bool,
    },
}

impl Pattern {
    /// Whether the configuration called `config`, for `target`, matches.
    pub(crate) fn matches(&self, config: &str, target: &str) -> bool {
        self.config.matches(config) && self.target.as_ref().is_none_or(|wildcard| wildcard.matches(target))
    }
}

impl FromStr for Pattern {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let error = |cause: &str| Err(ParseError::new("build pattern", text, cause));
        let (config, target) = text.split_once('/').map_or((text, None), |(config, target)| (config, Some(target)));
        match (config, target) {
            _ if text.len() > MAX_BYTES => error(&format!("it is longer than {MAX_BYTES} bytes")),
            ("", _) => error("the configuration is empty"),
            (_, Some("")) => error("the target after `/` is empty"),
            _ => Ok(Self { config: Wildcard::new(config), target: target.map(Wildcard::new) }),
        }
    }
}

impl Wildcard {
    fn new(text: &str) -> Self {
        let chars: Vec<char> = text.chars().collect();
        let (mut components, mut tokens, mut rest) = (Vec::new(), Vec::new(), chars.as_slice());
        while let [first, after @ ..] = rest {
            let literal = || (Token::One { ranges: vec![*first..=*first], inverted: false }, after);
            let (token, after) = match (first, after) {
                ('-', _) => {
                    components.push(std::mem::take(&mut tokens));
                    rest = after;
                    continue;
                }
                ('*', ['*', after @ ..]) => (Token::DoubleStar, after),
                ('*', _) => (Token::Star, after),
                ('?', _) => (Token::One { ranges: Vec::new(), inverted: true }, after),
                ('[', _) => bracket(after).unwrap_or_else(literal),
                _ => literal(),
            };
            tokens.push(token);
            rest = after;
        }
        components.push(tokens);
        Self(components)
    }

    /// Follows every way to match at once, so the time is the product of the two lengths at worst.
    fn matches(&self, name: &str) -> bool {
        // With a `-` in front, every component starts alike.
        let name: Vec<char> = std::iter::once('-').chain(name.chars()).collect();
        // `reached[n]`: the pattern so far can match the first `n` characters.
        let mut reached: Vec<bool> = (0..=name.len()).map(|n| n == 0).collect();
        for tokens in &self.0 {
            let started = step(&reached, &name, |c| c == '-');
            let present = tokens.iter().fold(started, |reached, token| token.advance(reached, &name));
            let optional = !tokens.is_empty() && tokens.iter().all(|token| !matches!(token, Token::One { .. }));
            reached = present.iter().zip(&reached).map(|(&present, &absent)| present || optional && absent).collect();
        }
        reached[name.len()]
    }
}

impl Token {
    fn advance(&self, mut reached: Vec<bool>, name: &[char]) -> Vec<bool> {
        if let Self::One { ranges, inverted } = self {
            return step(&reached, name, |c| c != '-' && ranges.iter().any(|range| range.contains(&c)) != *inverted);
        }
        for (n, &c) in name.iter().enumerate() {
            reached[n + 1] |= reached[n] && (c != '-' || matches!(self, Self::DoubleStar));
        }
        reached
    }
}

fn step(reached: &[bool], name: &[char], accepts: impl Fn(char) -> bool) -> Vec<bool> {
    std::iter::once(false).chain(reached.iter().zip(name).map(|(&reached, &c)| reached && accepts(c))).collect()
}

/// The set that follows a `[`, and what follows its `]`.
fn bracket(text: &[char]) -> Option<(Token, &[char])> {
    let inverted = text.first() == Some(&'!');
    let text = &text[usize::from(inverted)..];
    let end = text.iter().skip(1).position(|c| *c == ']')? + 1;
    let (mut ranges, mut set) = (Vec::new(), &text[..end]);
    while let [low, '-', high, rest @ ..] | [low @ high, rest @ ..] = set {
        ranges.push(*low..=*high);
        set = rest;
    }
    Some((Token::One { ranges, inverted }, &text[end + 1..]))
}
