//! Class expressions, such as `all : &gcc -( +macos &static )`.

use std::{collections::BTreeSet, str::FromStr};

use crate::parse::{ParseError, quote, stray_character};

const MAX_DEPTH: usize = 64;

/// One `builds` value, without its comment.
#[derive(Clone, Debug)]
pub(crate) struct ClassExpression {
    underlying: Vec<String>,
    terms: Vec<Term>,
}

#[derive(Clone, Debug)]
struct Term {
    operation: Operation,
    inverted: bool,
    operand: Operand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Operation {
    Add,
    Subtract,
    Intersect,
}

#[derive(Clone, Debug)]
enum Operand {
    Class(String),
    Group(Vec<Term>),
}

impl ClassExpression {
    pub(super) fn underlying(&self) -> &[String] {
        &self.underlying
    }

    /// Whether a configuration in `classes` is in the set after these terms, given whether it was before them.
    pub(super) fn keeps(&self, classes: &BTreeSet<String>, before: bool) -> bool {
        evaluate(&self.terms, classes, before)
    }
}

fn evaluate(terms: &[Term], classes: &BTreeSet<String>, before: bool) -> bool {
    terms.iter().fold(before, |inside, term| {
        let member = match &term.operand {
            Operand::Class(class) => classes.contains(class),
            Operand::Group(terms) => evaluate(terms, classes, false),
        } != term.inverted;
        match term.operation {
            Operation::Add => inside || member,
            Operation::Subtract => inside && !member,
            Operation::Intersect => inside && member,
        }
    })
}

impl FromStr for ClassExpression {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        read(text).map_err(|cause| ParseError::new("class expression", text, cause))
    }
}

fn read(text: &str) -> Result<ClassExpression, String> {
    let words: Vec<&str> = text.split_ascii_whitespace().flat_map(with_closers_apart).collect();
    let (set, rest) = words.split_at(words.iter().take_while(|word| !word.starts_with(['+', '-', '&', ':'])).count());
    let underlying = set.iter().copied().map(class_name).collect::<Result<_, _>>()?;
    let rest = match (set, rest) {
        ([], []) => return Err("it is empty".into()),
        ([], [":", ..]) => return Err("expected a class before `:`".into()),
        (_, [":", rest @ ..]) | ([], rest) | (_, rest @ []) => rest,
        (_, [word, ..]) => return Err(format!("expected `:`, with a space on each side, before {}", quote(word))),
    };
    Ok(ClassExpression { underlying, terms: read_terms(&mut rest.iter(), 0)? })
}

/// No class holds a `)`, so one that ends a word needs no space before it.
fn with_closers_apart(word: &str) -> impl Iterator<Item = &str> {
    let start = word.trim_end_matches(')');
    Some(start).filter(|start| !start.is_empty()).into_iter().chain(std::iter::repeat_n(")", word.len() - start.len()))
}

fn read_terms(words: &mut std::slice::Iter<'_, &str>, depth: usize) -> Result<Vec<Term>, String> {
    if depth > MAX_DEPTH {
        return Err(format!("parentheses nest more than {MAX_DEPTH} deep"));
    }
    let mut terms = Vec::new();
    while let Some(&word) = words.next() {
        let (operation, rest) = match word.split_at_checked(1) {
            Some((")", "")) if depth == 0 => return Err("a `)` closes nothing".into()),
            Some((")", "")) if terms.is_empty() => return Err("the parentheses are empty".into()),
            Some((")", "")) => return Ok(terms),
            Some(("+", rest)) => (Operation::Add, rest),
            Some(("-", rest)) => (Operation::Subtract, rest),
            Some(("&", rest)) => (Operation::Intersect, rest),
            _ => return Err(format!("the term {} must start with `+`, `-` or `&`", quote(word))),
        };
        if depth > 0 && terms.is_empty() && operation != Operation::Add {
            return Err(format!("the term {} is the first in its parentheses, so it must start with `+`", quote(word)));
        }
        let operand = match rest.strip_prefix('!').unwrap_or(rest) {
            "(" => Operand::Group(read_terms(words, depth + 1)?),
            name => Operand::Class(class_name(name)?),
        };
        terms.push(Term { operation, inverted: rest.starts_with('!'), operand });
    }
    if depth == 0 { Ok(terms) } else { Err("a `(` is never closed".into()) }
}

pub(super) fn class_name(name: &str) -> Result<String, String> {
    if name.contains([':', '(', ')']) {
        Err(format!("{} needs spaces to set its colon or parenthesis apart", quote(name)))
    } else if let Some(stray) = stray_character(name, b"_+-.") {
        Err(format!("the class {} holds {stray}", quote(name)))
    } else if !name.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_') {
        Err(format!("the class {} must start with a letter, a digit or `_`", quote(name)))
    } else {
        Ok(name.into())
    }
}
