//! Lua's string patterns, with each step counted.
//!
//! Lua's own matcher runs in C, where no hook sees it: a short pattern can keep it busy for years, and a long one
//! overflows its stack.

use std::ops::Range;

const MAX_CAPTURES: usize = 32;
const MAX_DEPTH: usize = 200;

#[derive(Debug, thiserror::Error)]
pub(super) enum PatternError {
    #[error("malformed pattern ({0})")]
    Malformed(&'static str),
    #[error("pattern too complex")]
    TooComplex,
    #[error("out of steps")]
    OutOfSteps,
}

type Result<T> = std::result::Result<T, PatternError>;

#[derive(Clone)]
pub(super) enum Capture {
    Text(Range<usize>),
    Position(usize),
    /// Its `)` has not been reached.
    Open(usize),
}

pub(super) struct Matcher<'a> {
    subject: &'a [u8],
    pattern: &'a [u8],
    pub(super) captures: Vec<Capture>,
    pub(super) steps_left: u64,
    depth: usize,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(subject: &'a [u8], pattern: &'a [u8], steps_left: u64) -> Self {
        Self { subject, pattern, captures: Vec::new(), steps_left, depth: 0 }
    }

    /// The first match that begins at one of `starts`.
    pub(super) fn find(&mut self, starts: Range<usize>) -> Result<Option<Range<usize>>> {
        for start in starts {
            if let Some(end) = self.attempt(start, 0)? {
                if self.captures.iter().any(|capture| matches!(capture, Capture::Open(_))) {
                    return Err(PatternError::Malformed("unfinished capture"));
                }
                return Ok(Some(start..end));
            }
        }
        Ok(None)
    }

    /// The same, for a pattern in which no character is special.
    pub(super) fn find_plain(&mut self, starts: Range<usize>) -> Result<Option<Range<usize>>> {
        for start in starts {
            if self.is_at(start, self.pattern)? {
                return Ok(Some(start..start + self.pattern.len()));
            }
        }
        Ok(None)
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps_left = self.steps_left.checked_sub(steps as u64).ok_or(PatternError::OutOfSteps)?;
        Ok(())
    }

    fn is_at(&mut self, at: usize, text: &[u8]) -> Result<bool> {
        self.spend(1 + text.len() / 64)?;
        Ok(self.subject[at..].starts_with(text))
    }

    /// Where the match ends, if the pattern from `item` on matches the subject at `at`.
    fn attempt(&mut self, at: usize, item: usize) -> Result<Option<usize>> {
        if self.depth == MAX_DEPTH {
            return Err(PatternError::TooComplex);
        }
        self.depth += 1;
        let end = self.sequence(at, item);
        self.depth -= 1;
        end
    }

    fn sequence(&mut self, mut at: usize, mut item: usize) -> Result<Option<usize>> {
        loop {
            self.spend(1)?;
            let (reached, next) = match self.pattern[item..] {
                [] => return Ok(Some(at)),
                [b'$'] => return Ok((at == self.subject.len()).then_some(at)),
                [b'(', b')', ..] => return self.capture(Capture::Position(at), at, item + 2),
                [b'(', ..] => return self.capture(Capture::Open(at), at, item + 1),
                [b')', ..] => return self.close(at, item + 1),
                [b'%', b'b', open, close, ..] => (self.balanced(at, open, close)?, item + 4),
                [b'%', b'b', ..] => return Err(PatternError::Malformed("missing arguments to '%b'")),
                [b'%', b'f', ..] => self.frontier(at, item + 2)?,
                [b'%', digit @ b'0'..=b'9', ..] => (self.repeated(at, digit)?, item + 2),
                _ => {
                    let class = self.class(item)?;
                    let next = item + class.len();
                    if let Some(&mark @ (b'?' | b'*' | b'+' | b'-')) = self.pattern.get(next) {
                        return self.several(at, class, mark, next + 1);
                    }
                    (self.takes(at, class)?.then_some(at + 1), next)
                }
            };
            let Some(reached) = reached else { return Ok(None) };
            at = reached;
            item = next;
        }
    }

    /// The text of the character class that begins at `item`.
    fn class(&mut self, item: usize) -> Result<&'a [u8]> {
        let rest = &self.pattern[item..];
        let length = match rest {
            [b'%'] => return Err(PatternError::Malformed("ends with '%'")),
            [b'%', ..] => 2,
            [b'[', ..] => set_length(rest).ok_or(PatternError::Malformed("missing ']'"))?,
            _ => 1,
        };
        self.spend(length / 8)?;
        Ok(&rest[..length])
    }

    fn takes(&mut self, at: usize, class: &[u8]) -> Result<bool> {
        self.spend(1 + class.len() / 8)?;
        Ok(self.subject.get(at).is_some_and(|byte| is_in_class(*byte, class)))
    }

    fn several(&mut self, at: usize, class: &[u8], mark: u8, next: usize) -> Result<Option<usize>> {
        let mut reach = at;
        if mark == b'-' {
            loop {
                let end = self.attempt(reach, next)?;
                if end.is_some() || !self.takes(reach, class)? {
                    return Ok(end);
                }
                reach += 1;
            }
        }

        while (mark != b'?' || reach == at) && self.takes(reach, class)? {
            reach += 1;
        }
        let least = at + usize::from(mark == b'+');
        for stop in (least..=reach).rev() {
            if let Some(end) = self.attempt(stop, next)? {
                return Ok(Some(end));
            }
        }
        Ok(None)
    }

    fn capture(&mut self, capture: Capture, at: usize, next: usize) -> Result<Option<usize>> {
        if self.captures.len() == MAX_CAPTURES {
            return Err(PatternError::Malformed("too many captures"));
        }
        self.captures.push(capture);
        let end = self.attempt(at, next)?;
        if end.is_none() {
            self.captures.pop();
        }
        Ok(end)
    }

    fn close(&mut self, at: usize, next: usize) -> Result<Option<usize>> {
        for index in (0..self.captures.len()).rev() {
            let Capture::Open(start) = self.captures[index] else { continue };
            self.captures[index] = Capture::Text(start..at);
            let end = self.attempt(at, next)?;
            if end.is_none() {
                self.captures[index] = Capture::Open(start);
            }
            return Ok(end);
        }
        Err(PatternError::Malformed("')' closes no capture"))
    }

    fn balanced(&mut self, at: usize, open: u8, close: u8) -> Result<Option<usize>> {
        if self.subject.get(at) != Some(&open) {
            return Ok(None);
        }
        let mut depth = 1;
        for place in at + 1..self.subject.len() {
            self.spend(1)?;
            if self.subject[place] == close {
                depth -= 1;
            } else if self.subject[place] == open {
                depth += 1;
            }
            if depth == 0 {
                return Ok(Some(place + 1));
            }
        }
        Ok(None)
    }

    fn frontier(&mut self, at: usize, item: usize) -> Result<(Option<usize>, usize)> {
        if self.pattern.get(item) != Some(&b'[') {
            return Err(PatternError::Malformed("missing '[' after '%f'"));
        }
        let set = self.class(item)?;
        let before = self.subject[..at].last().copied().unwrap_or(0);
        let after = self.subject.get(at).copied().unwrap_or(0);
        let is_frontier = !is_in_class(before, set) && is_in_class(after, set);
        Ok((is_frontier.then_some(at), item + set.len()))
    }

    fn repeated(&mut self, at: usize, digit: u8) -> Result<Option<usize>> {
        let capture = digit.checked_sub(b'1').and_then(|index| self.captures.get(usize::from(index)));
        match capture.cloned() {
            Some(Capture::Text(range)) => {
                let text = &self.subject[range];
                Ok(self.is_at(at, text)?.then_some(at + text.len()))
            }
            Some(Capture::Position(_)) => Ok(None),
            _ => Err(PatternError::Malformed("invalid capture index")),
        }
    }
}

/// The length of the set that `text` begins with. Its first member may be `]`.
fn set_length(text: &[u8]) -> Option<usize> {
    let mut length = if text.get(1) == Some(&b'^') { 2 } else { 1 };
    loop {
        length += if *text.get(length)? == b'%' { 2 } else { 1 };
        if *text.get(length)? == b']' {
            return Some(length + 1);
        }
    }
}

fn is_in_class(byte: u8, class: &[u8]) -> bool {
    match class {
        [b'.'] => true,
        [b'%', letter] => is_of_kind(byte, *letter),
        [b'[', b'^', members @ .., b']'] => !is_in_set(byte, members),
        [b'[', members @ .., b']'] => is_in_set(byte, members),
        _ => class == [byte],
    }
}

fn is_in_set(byte: u8, mut members: &[u8]) -> bool {
    loop {
        let (is_member, rest) = match members {
            [] => return false,
            [b'%', letter, rest @ ..] => (is_of_kind(byte, *letter), rest),
            [low, b'-', high, rest @ ..] => ((*low..=*high).contains(&byte), rest),
            [member, rest @ ..] => (*member == byte, rest),
        };
        if is_member {
            return true;
        }
        members = rest;
    }
}

fn is_of_kind(byte: u8, letter: u8) -> bool {
    let is_of_kind = match letter.to_ascii_lowercase() {
        b'a' => byte.is_ascii_alphabetic(),
        b'c' => byte.is_ascii_control(),
        b'd' => byte.is_ascii_digit(),
        b'l' => byte.is_ascii_lowercase(),
        b'p' => byte.is_ascii_punctuation(),
        b's' => byte == b' ' || (b'\t'..=b'\r').contains(&byte),
        b'u' => byte.is_ascii_uppercase(),
        b'w' => byte.is_ascii_alphanumeric(),
        b'x' => byte.is_ascii_hexdigit(),
        b'z' => byte == 0,
        _ => return letter == byte,
    };
    is_of_kind != letter.is_ascii_uppercase()
}
