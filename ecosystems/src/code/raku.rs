//! What a Raku file declares and loads. It reads line by line, so that quoting that it does not know misleads it for
//! one line at most.

use super::{Declared, Doubt, Findings, Language, Used};

pub(super) const CORE: &str = "BUILDPLAN MONKEY MONKEY-GUTS MONKEY-SEE-NO-EVAL MONKEY-TYPING NativeCall NativeCall::Types \
                    Pod::To::Text Telemetry Test attributes dynamic-scope experimental fatal invocant isms lib \
                    newline nqp parameters precompilation snapper soft strict trace variables worries";
/// Nested names repeat their outer ones, so their length needs a bound.
const MAX_NAME: usize = 500;

pub(super) fn is_core(module: &str) -> bool {
    CORE.split(' ').any(|core| core == module) || module.starts_with("CompUnit::")
}

#[derive(Default)]
struct Reader {
    found: Findings,
    depth: usize,
    /// The packages around this point, each with the depth of its body.
    packages: Vec<(String, usize)>,
    seen: std::collections::HashSet<String>,
}

pub(super) fn scan(text: &str) -> Findings {
    let mut reader = Reader::default();
    let mut lines = text.lines().zip(1..);
    let mut comment = None;
    while let Some((line, number)) = lines.next() {
        let words: Vec<_> = line.split_whitespace().take(2).collect();
        match words[..] {
            _ if comment.is_some() => {}
            ["=finish", ..] => break,
            ["=begin", name] => {
                lines.find(|(line, _)| line.split_whitespace().take(2).eq(["=end", name]));
                continue;
            }
            [word, ..] if word.strip_prefix('=').is_some_and(|rest| rest.starts_with(char::is_alphabetic)) => {
                lines.find(|(line, _)| line.trim().is_empty());
                continue;
            }
            _ => {}
        }
        let (code, document) = code_of(line, &mut comment);
        for statement in code.split_inclusive([';', '{', '}']) {
            reader.statement(statement, number);
        }
        if let Some(end) = document {
            lines.find(|(line, _)| line.trim() == end);
        }
    }
    reader.found
}

/// A bracketed comment that is open: its brackets, and how deep it is.
type Comment = Option<(char, char, usize)>;

/// `line` without comments and the insides of strings, and the terminator of a here-document that it starts.
fn code_of<'a>(line: &'a str, comment: &mut Comment) -> (String, Option<&'a str>) {
    let (mut code, mut quote, mut document) = (String::new(), None, None);
    let mut chars = line.char_indices();
    while let Some((at, c)) = chars.next() {
        let rest = &line[at + c.len_utf8()..];
        if let Some((open, close, depth)) = comment.as_mut() {
            *depth = (*depth + usize::from(c == *open)).saturating_sub(usize::from(c == *close));
            comment.take_if(|(_, close, depth)| *depth == 0 && c == *close);
            continue;
        }
        match c {
            '\\' => _ = chars.next(),
            _ if quote.is_some() => _ = quote.take_if(|quote| *quote == c),
            '\'' if code.ends_with(char::is_alphanumeric) => code.push(c),
            '"' | '\'' => {
                quote = Some(c);
                code.push('"');
            }
            '#' => match rest.strip_prefix(['`', '|', '=']).and_then(|rest| brackets(rest.chars().next()?)) {
                Some((open, close)) => *comment = Some((open, close, 0)),
                None => break,
            },
            _ => {
                if c == ':' && document.is_none() {
                    document = rest.strip_prefix("to").or_else(|| rest.strip_prefix("heredoc")).and_then(terminator);
                }
                code.push(c);
            }
        }
    }
    (code, document)
}

fn brackets(open: char) -> Option<(char, char)> {
    [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>'), ('«', '»')].into_iter().find(|pair| pair.0 == open)
}

/// The `END` of `/END/`. In parentheses it would be a named argument's value.
fn terminator(text: &str) -> Option<&str> {
    let mut chars = text.trim_start().chars();
    let open = chars.next().filter(|c| "/<[{'\"|«".contains(*c))?;
    let close = brackets(open).map_or(open, |pair| pair.1);
    let end = chars.as_str().split_once(close)?.0;
    end.starts_with(char::is_alphabetic).then_some(end)
}

impl Reader {
    fn statement(&mut self, text: &str, line: usize) {
        let words: Vec<_> = text.split_whitespace().take(4).collect();
        match words[..] {
            [keyword @ ("use" | "need" | "require"), name, ..] => self.load(keyword, name, line, keyword == "require"),
            ["try", "require", name, ..] => self.load("require", name, line, true),
            ["unit", keyword, name, ..] => self.declare(keyword, name, self.depth, false),
            [scope @ ("my" | "our"), keyword, name, ..] => self.declare(keyword, name, self.depth + 1, scope == "my"),
            [keyword, name, ..] => self.declare(keyword, name, self.depth + 1, false),
            _ => {}
        }
        if text.ends_with('{') {
            self.depth += 1;
        } else if text.ends_with('}') {
            self.depth = self.depth.saturating_sub(1);
            while self.packages.pop_if(|(_, depth)| *depth > self.depth).is_some() {}
        }
    }

    fn declare(&mut self, keyword: &str, word: &str, body: usize, is_private: bool) {
        let name = name_in(word);
        if !matches!(keyword, "module" | "class" | "role" | "grammar" | "package" | "monitor") || name.is_empty() {
            return;
        }
        let name = self.packages.last().map_or_else(|| name.to_owned(), |(outer, _)| format!("{outer}::{name}"));
        if name.len() <= MAX_NAME {
            self.packages.push((name.clone(), body));
            if self.seen.insert(name.clone()) {
                self.found.declared.push(Declared { name, version: adverb(word, ":ver<"), is_private });
            }
        }
    }

    fn load(&mut self, keyword: &str, word: &str, line: usize, is_optional: bool) {
        match name_in(word) {
            "v6" => {}
            "" if keyword == "require" => self.found.doubts.push(Doubt { line, keyword: keyword.to_owned() }),
            "" => {}
            name => {
                let is_perl = adverb(word, ":from<").is_some_and(|from| from == "Perl5");
                let language = if is_perl { Language::Perl } else { Language::Raku };
                let version = adverb(word, ":ver<").map(|version| version.trim_end_matches('+').to_owned());
                self.found.used.push(Used { language, name: name.to_owned(), version, line, is_optional });
            }
        }
    }
}

/// The name that `word` starts with, or nothing.
fn name_in(word: &str) -> &str {
    let mut end = 0;
    for part in word.split("::").take_while(|part| part.starts_with(|c: char| c.is_alphabetic() || c == '_')) {
        let length = part.find(|c: char| !(c.is_alphanumeric() || "_-'".contains(c))).unwrap_or(part.len());
        end += if end == 0 { length } else { length + 2 };
        if length < part.len() {
            break;
        }
    }
    &word[..end]
}

fn adverb(word: &str, opening: &str) -> Option<String> {
    Some(word.split_once(opening)?.1.split_once('>')?.0.to_owned())
}
