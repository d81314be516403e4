//! Search terms, and whether a record matches them.

use jibyard_meta::Record;
use regex::{Regex, RegexBuilder};
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::facets::{self, MODULE};

/// What a bare word is looked for in, besides the package's name.
const WORD_KEYS: [&str; 2] = ["description", "contains"];

/// Search terms, all of which must match.
#[derive(Debug)]
pub struct Query {
    terms: Vec<Term>,
    /// The bare words, spelled as names are and in lower case.
    words: Vec<String>,
}

/// A term that cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("the search term `{0:.60}` is too long")]
pub struct QueryError(String);

#[derive(Debug)]
struct Term {
    /// `None` for a bare word.
    key: Option<String>,
    /// `"KEY"`, for each key of a record that the term looks at.
    quoted_keys: Vec<String>,
    test: Test,
}

#[derive(Debug)]
enum Test {
    /// In lower case.
    Equals(String),
    Finds(Regex),
}

impl Query {
    /// Reads terms of the forms `key:value`, `key=value` and `word`.
    pub fn parse(terms: &[impl AsRef<str>]) -> Result<Self, QueryError> {
        let term = |text: &str| Term::parse(text).map_err(|_| QueryError(text.to_owned()));
        let parsed: Vec<_> = terms.iter().map(|text| term(text.as_ref())).collect::<Result<_, _>>()?;
        let words = terms.iter().zip(&parsed).filter(|(_, term)| term.key.is_none());
        Ok(Self {
            words: words.map(|(word, _)| word.as_ref().replace("::", "-").to_lowercase()).collect(),
            terms: parsed,
        })
    }

    /// Where a matching record belongs in a list, lowest first: a word is its name, starts it, is in it, or none is.
    pub fn rank(&self, line: &str) -> u8 {
        let Some((prefix, module)) = Record::name_in_line(line).filter(|_| !self.words.is_empty()) else { return 3 };
        let module = upstream_name(line).filter(|_| module.contains('+')).unwrap_or(module);
        let names = [module.to_owned(), prefix.map_or_else(String::new, |prefix| format!("{prefix}-{module}"))];
        let rank = |name: String, word: &str| match name.to_ascii_lowercase().find(word) {
            Some(0) => u8::from(name.len() > word.len()),
            Some(_) => 2,
            None => 3,
        };
        self.words.iter().flat_map(|word| names.clone().map(|name| rank(name, word))).min().unwrap_or(3)
    }

    /// Whether the record in `line` matches.
    pub(crate) fn matches_line(&self, line: &str) -> bool {
        if !self.terms.iter().all(|term| term.may_match(line)) {
            return false;
        }
        self.terms.is_empty()
            || serde_json::from_str(line).is_ok_and(|fields| self.terms.iter().all(|term| term.matches(line, &fields)))
    }

    /// The value that `key` must equal, if a term says so.
    pub(crate) fn exact_value(&self, key: &str) -> Option<&str> {
        self.terms.iter().filter(|term| term.key.as_deref() == Some(key)).find_map(|term| match &term.test {
            Test::Equals(value) if !value.is_empty() => Some(value.as_str()),
            _ => None,
        })
    }
}

impl Term {
    fn parse(text: &str) -> Result<Self, regex::Error> {
        let key_len = text.find(|c: char| !c.is_alphanumeric() && !"-_.".contains(c)).unwrap_or(text.len());
        let (key, rest) = text.split_at(key_len);
        let Some((operator, value)) =
            rest.split_at_checked(1).filter(|_| key_len > 0 && rest.starts_with([':', '=']) && !rest.starts_with("::"))
        else {
            let spellings = [text, &text.replace("::", "-")].map(regex::escape).join("|");
            return Ok(Self {
                key: None,
                quoted_keys: WORD_KEYS.map(quoted).into(),
                test: Test::Finds(any_case(&spellings)?),
            });
        };
        let key = facets::normal_key(key);
        let stored = match key.as_str() {
            MODULE => value.replace("::", "-"),
            "authority" if !value.contains('+') => value.replacen(':', "+", 1),
            _ => value.to_owned(),
        };
        let literal = regex::escape(&stored);
        // As a regex, `c++` would match every `c`.
        let pattern = value.replace("++", r"\+\+");
        let test = match operator {
            "=" => Test::Equals(stored.to_lowercase()),
            _ if any_case(&pattern).is_err() => Test::Finds(any_case(&literal)?),
            _ => Test::Finds(any_case(&format!("{literal}|{pattern}"))?),
        };
        let quoted_keys = vec![quoted(if key == MODULE { "name" } else { &key })];
        Ok(Self { key: Some(key), quoted_keys, test })
    }

    /// Reads only the values that follow the term's keys. It may say yes to a key nested in another.
    fn may_match(&self, line: &str) -> bool {
        let value_at = |at: usize| Value::deserialize(&mut serde_json::Deserializer::from_str(&line[at..]));
        let follows_key = |colon: &usize| {
            self.quoted_keys.iter().any(|key| {
                let start = colon.checked_sub(key.len());
                start.is_some_and(|start| line.as_bytes()[start..*colon].eq_ignore_ascii_case(key.as_bytes()))
            })
        };
        let mut colons = memchr::memchr_iter(b':', line.as_bytes()).filter(follows_key);
        colons.any(|colon| value_at(colon + 1).is_ok_and(|value| self.test.passes(&value))) || self.matches_name(line)
    }

    fn matches(&self, line: &str, fields: &Map<String, Value>) -> bool {
        let own = self.key.as_deref().map(|key| [key]);
        let keys = own.as_ref().map_or(&WORD_KEYS[..], |own| own);
        let mut values = keys.iter().flat_map(|key| facets::values(fields, key));
        values.any(|value| self.test.passes_text(&value)) || self.matches_name(line)
    }

    fn matches_name(&self, line: &str) -> bool {
        self.key.is_none()
            && Record::name_in_line(line).is_some_and(|name| match name {
                (Some(prefix), name) => {
                    let mut names = [name].into_iter().chain(upstream_name(line));
                    names.any(|name| self.test.passes_text(&[prefix, "-", name].concat()))
                }
                (None, name) => self.test.passes_text(name),
            })
    }
}

impl Test {
    fn passes(&self, value: &Value) -> bool {
        let mut texts = Vec::new();
        facets::gather(value, &mut texts);
        texts.iter().any(|text| self.passes_text(text))
    }

    fn passes_text(&self, text: &str) -> bool {
        match self {
            Self::Equals(value) => text.to_lowercase() == *value,
            Self::Finds(pattern) => pattern.is_match(text),
        }
    }
}

fn upstream_name(line: &str) -> Option<&str> {
    line.split_once("\"Upstream-Name\":\"")?.1.split('"').next()
}

fn any_case(pattern: &str) -> Result<Regex, regex::Error> {
    RegexBuilder::new(pattern).case_insensitive(true).build()
}

fn quoted(key: &str) -> String {
    format!("\"{key}\"")
}

#[cfg(test)]
mod tests {
    use super::*;

    const LINE: &str = r#"{"Package":"p5-Foo-Bar-1.10-cpan+KANE","Prefix":"p5","Name":"Foo-Bar","Version":"1.10","Authority":"cpan+KANE","Language":["perl","javascript"],"Description":"Says \"héllo\" (twice)","Contains":["Baz::Qux"],"X-Team":{"lead":"Core"},"Size":512}"#;

    fn matches(terms: &str) -> bool {
        Query::parse(&terms.split(' ').collect::<Vec<_>>()).unwrap().matches_line(LINE)
    }

    #[test]
    fn terms_match_as_substring_regex_or_whole_value_in_any_case() {
        for terms in [
            "authority:cpan+KANE",
            "authority=CPAN:kane",
            "language=Perl language:^java",
            "module=foo::bar name:o-b",
            "description:\"HÉLLO\"",
            "description:(twice",
            "x-team=core",
            "size=512",
            "P5-foo",
            "Foo::Bar",
            "baz::qux",
            "twice",
        ] {
            assert!(matches(terms), "{terms}");
        }
    }

    #[test]
    fn near_misses_do_not_match() {
        for terms in
            ["language:c++", "language=per", "version=1.1", "lead:core", "kane", "tw.ce", "twice language:c$", "tags:"]
        {
            assert!(!matches(terms), "{terms}");
        }
    }
}
