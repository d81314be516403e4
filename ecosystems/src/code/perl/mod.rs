//! What a Perl file declares and loads.

mod tokens;

use std::{collections::HashMap, sync::LazyLock};

use self::tokens::Token::{self, Arrow, FatComma, Mark, Number, Text, Variable, Word, Words};
use super::{Declared, Doubt, Findings, Language, Used};

/// What `Module::CoreList` lists for Perl 5.36, pragmas included: a name, and its version if it has one.
const CORE_MODULES: &str = include_str!("core-modules.txt");
/// How many tokens of one statement are looked at.
const MAX_STATEMENT: usize = 256;

type Tokens<'a> = [(Token<'a>, usize)];

/// Each module that comes with Perl, and its version, which may be empty.
pub(super) fn core_modules() -> impl Iterator<Item = (&'static str, &'static str)> {
    CORE_MODULES.lines().map(|line| line.split_once(' ').unwrap_or((line, "")))
}

/// `None` unless `module` comes with Perl.
pub(crate) fn core_version(module: &str) -> Option<&'static str> {
    static VERSIONS: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| core_modules().collect());
    VERSIONS.get(module).copied()
}

pub(super) fn is_core(module: &str) -> bool {
    core_version(module).is_some()
}

/// The modules and versions that are spelled out in `KEY => { Foo => '1.2', ... }`, for any of `keys`.
pub(crate) fn literal_pairs(text: &str, keys: &[&str]) -> Vec<(String, String)> {
    let tokens: Vec<Token<'_>> = tokens::tokens(text).into_iter().map(|(token, _)| token).collect();
    let mut pairs = Vec::new();
    let mut is_inside = false;

    for window in tokens.windows(3) {
        match *window {
            [Word(key) | Text(key), FatComma, Mark(b'{')] => is_inside = keys.contains(&key),
            [Mark(b'}'), ..] => is_inside = false,
            [Word(module) | Text(module), FatComma, value] if is_inside && is_module(module) => {
                // A version that is computed is not known.
                let version = if let Text(version) | Number(version) = value { version } else { "0" };
                pairs.push((module.to_owned(), version.to_owned()));
            }
            _ => {}
        }
    }
    pairs
}

/// The state of one block.
#[derive(Clone, Copy, Default)]
struct Scope<'a> {
    package: &'a str,
    /// Whether it may not run, or may fail unnoticed.
    is_optional: bool,
}

#[derive(Default)]
struct Reader<'a> {
    found: Findings,
    scope: Scope<'a>,
    /// The package whose block is about to open.
    opening: Option<&'a str>,
    /// Where each name is in `found.declared`.
    places: HashMap<&'a str, usize>,
    versions: HashMap<&'a str, &'a str>,
    has_roles: bool,
}

pub(super) fn scan(text: &str) -> Findings {
    let tokens = tokens::tokens(text);
    let mut reader = Reader::default();
    let (mut outer, mut parentheses, mut after_condition) = (Vec::new(), Vec::new(), false);
    for (index, &(token, line)) in tokens.iter().enumerate() {
        let before = index.checked_sub(1).map_or(Mark(b';'), |index| tokens[index].0);
        let after = &tokens[index + 1..];
        match token {
            Mark(b'(') => parentheses.push(matches!(before, Word("if" | "elsif" | "unless"))),
            Mark(b')') => after_condition = parentheses.pop().unwrap_or_default(),
            Mark(b'{') => {
                outer.push(reader.scope);
                reader.scope.package = reader.opening.take().unwrap_or(reader.scope.package);
                reader.scope.is_optional |=
                    matches!(before, Word("eval" | "try" | "else")) || (before == Mark(b')') && after_condition);
            }
            Mark(b'}') => reader.scope = outer.pop().unwrap_or_default(),
            Variable(name) => reader.version(name, after),
            Word(word) if !matches!(before, Arrow | Word("sub") | Mark(b'-')) => reader.word(word, line, before, after),
            _ => {}
        }
    }
    for declared in reader.found.declared.iter_mut().filter(|declared| declared.version.is_none()) {
        declared.version = reader.versions.get(declared.name.as_str()).map(|version| (*version).to_owned());
    }
    reader.found
}

impl<'a> Reader<'a> {
    fn word(&mut self, word: &str, line: usize, before: Token<'_>, after: &Tokens<'a>) {
        let starts_statement = matches!(before, Mark(b';' | b'{' | b'}'));
        match (word, after) {
            (_, [(FatComma | Mark(b'}'), _), ..]) => {}
            ("package" | "class", [(Word(name), name_line), rest @ ..]) if starts_statement => {
                // A name on the next line is how authors hide a package from indexers.
                self.declare(name, *name_line > line, rest);
            }
            ("use" | "no", [(Word(name), _), rest @ ..]) if starts_statement => self.import(name, line, rest),
            ("require", _) => self.require(line, starts_statement, after),
            ("extends" | "with", _) if starts_statement && self.has_roles => self.load_all(word, line, after),
            ("eval", [(Text(code), _), ..] | [(Mark(b'('), _), (Text(code), _), ..]) => self.evaluate(code, line),
            ("require_module" | "use_module" | "load_class", [(Mark(b'(') | Text(_) | Variable(_), _), ..]) => {
                match statement(after).find(|token| *token != Mark(b'(')) {
                    Some(Text(name)) if is_module(name) => self.load(name, None, line, self.scope.is_optional),
                    _ => self.doubt(word, line),
                }
            }
            _ => {}
        }
    }

    fn declare(&mut self, name: &'a str, is_hidden: bool, rest: &Tokens<'a>) {
        let (version, rest) = match rest {
            [(Number(version), _), rest @ ..] => (Some((*version).to_owned()), rest),
            _ => (None, rest),
        };
        match rest.first() {
            Some((Mark(b';' | b'}'), _)) | None => self.scope.package = name,
            Some((Mark(b'{' | b':'), _)) => self.opening = Some(name),
            _ => return,
        }
        if !matches!(name, "main" | "DB") && !self.places.contains_key(name) {
            self.places.insert(name, self.found.declared.len());
            let is_private = is_hidden || name.starts_with('_') || name.contains("::_");
            self.found.declared.push(Declared { name: name.to_owned(), version, is_private });
        }
    }

    /// Notes a literal that is assigned to `$VERSION`, bare or through `version`.
    fn version(&mut self, variable: &'a str, after: &Tokens<'a>) {
        let package = match variable.strip_prefix('$').and_then(|name| name.strip_suffix("VERSION")) {
            Some("") => self.scope.package,
            Some(qualified) if qualified.ends_with("::") => qualified.trim_end_matches(':'),
            _ => return,
        };
        let is_wrapping = |token: &Token<'_>| {
            matches!(token, Mark(b'(' | b')') | Arrow | Word("version" | "declare" | "new" | "parse" | "qv"))
        };
        let tokens: Vec<_> = statement(after).take(12).filter(|token| !is_wrapping(token)).collect();
        if let [Mark(b'='), Text(version) | Number(version)] = tokens[..]
            && version.trim_start_matches('v').starts_with(|c: char| c.is_ascii_digit())
        {
            self.versions.entry(package).or_insert(version);
        }
    }

    fn import(&mut self, name: &str, line: usize, rest: &Tokens<'a>) {
        let version = match rest {
            [(Number(_), _), (Mark(b',') | FatComma, _), ..] => None,
            [(Number(version), _), ..] => Some(*version),
            _ => None,
        };
        // A `use` runs while the file is compiled, whatever block it is in.
        self.load(name, version, line, false);
        self.has_roles |= matches!(name.split("::").next(), Some("Moo" | "Moose" | "Mouse" | "Role"));
        match name {
            "parent" if statement(rest).any(is_norequire) => {}
            "parent" | "base" | "Mojo::Base" => self.load_all(name, line, rest),
            "if" => {
                let mut arguments = statement(rest).skip_while(|token| *token != Mark(b','));
                match arguments.nth(1) {
                    Some(Text(module) | Word(module)) if is_module(module) => self.load(module, None, line, true),
                    _ => self.doubt("use if", line),
                }
            }
            _ => {}
        }
    }

    fn require(&mut self, line: usize, starts_statement: bool, after: &Tokens<'a>) {
        let tokens: Vec<_> = statement(after).filter(|token| *token != Mark(b'(')).collect();
        let has_condition = tokens.iter().any(|token| matches!(token, Word("if" | "unless")));
        let is_optional = self.scope.is_optional || has_condition || !starts_statement;
        match tokens[..] {
            [] | [Number(_), ..] => {}
            [Word(_), Arrow, ..] | [Text(_), Mark(b'.'), ..] => self.doubt("require", line),
            [Word(name), ..] => self.load(name, None, line, is_optional),
            [Text(path), ..] if !path.contains(['$', '@']) => {
                if let Some(name) = path.strip_suffix(".pm").map(|path| path.replace('/', "::")) {
                    self.load(&name, None, line, is_optional);
                }
            }
            _ => self.doubt("require", line),
        }
    }

    /// Loads each module in a list of arguments, apart from the options in braces and after a dash.
    fn load_all(&mut self, keyword: &str, line: usize, arguments: &Tokens<'a>) {
        for token in statement(arguments) {
            match token {
                Text(text) | Variable(text) if text.contains(['$', '@']) => self.doubt(keyword, line),
                Text(names) | Words(names) => {
                    names.split_whitespace().for_each(|name| self.load(name, None, line, false));
                }
                _ => {}
            }
        }
    }

    /// Looks for loads in the text of an `eval`.
    fn evaluate(&mut self, code: &str, line: usize) {
        for statement in code.split([';', '{']) {
            let mut words = statement.split_whitespace();
            if let (Some(keyword @ ("use" | "require")), Some(name)) = (words.next(), words.next()) {
                match name.split(['(', '}']).next().unwrap_or_default() {
                    name if name.contains('$') => self.doubt(keyword, line),
                    name => self.load(name, None, line, true),
                }
            }
        }
    }

    fn load(&mut self, name: &str, version: Option<&str>, line: usize, is_optional: bool) {
        if is_module(name) {
            let (name, version) = (name.to_owned(), version.map(str::to_owned));
            self.found.used.push(Used { language: Language::Perl, name, version, line, is_optional });
        }
    }

    fn doubt(&mut self, keyword: &str, line: usize) {
        self.found.doubts.push(Doubt { line, keyword: keyword.to_owned() });
    }
}

/// The tokens up to the end of the statement, without what is in braces.
fn statement<'a>(tokens: &Tokens<'a>) -> impl Iterator<Item = Token<'a>> {
    let levels = tokens.iter().take(MAX_STATEMENT).scan(0_usize, |depth, (token, _)| {
        match token {
            Mark(b'{') => *depth += 1,
            Mark(b'}') => *depth = depth.checked_sub(1)?,
            Mark(b';') if *depth == 0 => return None,
            _ => {}
        }
        Some((*depth == 0 && *token != Mark(b'}')).then_some(*token))
    });
    levels.flatten()
}

fn is_norequire(token: Token<'_>) -> bool {
    matches!(token, Word(text) | Text(text) | Words(text) if text.contains("norequire"))
}

fn is_module(name: &str) -> bool {
    let is_part = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_version = name.trim_start_matches('v').starts_with(|c: char| c.is_ascii_digit());
    !is_version && name.split("::").all(is_part)
}
