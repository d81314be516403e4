//! A client's view: lines that map paths in the depot to paths in the client, of which a later one wins.
//!
//! Paths here are as Perforce writes them: they start with `//`, and `@#*%` are escaped. A *folder* ends with `/`.

#[derive(Clone, Copy, PartialEq)]
enum Effect {
    Maps,
    Excludes,
    /// A line with `+` or `&`, which takes nothing away from the others.
    Adds,
}

struct Line {
    text: String,
    effect: Effect,
    depot: String,
    client: String,
}

pub(super) struct View {
    lines: Vec<Line>,
    ignores_case: bool,
}

/// What a view does with a folder of the depot.
#[derive(Debug, PartialEq)]
pub(super) enum Mapping {
    /// All of it goes to this folder of the client.
    Whole(String),
    /// None of it is mapped.
    Absent,
    /// These lines leave out or move a part. The rest goes to `folder`, if there is one.
    Partial { folder: Option<String>, lines: Vec<String> },
}

impl View {
    pub(super) fn new(ignores_case: bool) -> Self {
        Self { lines: Vec::new(), ignores_case }
    }

    /// Adds a line at the end. `None` if it is malformed.
    pub(super) fn push(&mut self, text: &str) -> Option<()> {
        let [depot, client] = <[String; 2]>::try_from(words(text)?).ok()?;
        let (effect, depot) = match depot.split_at_checked(1)? {
            ("-", rest) => (Effect::Excludes, rest),
            ("+" | "&", rest) => (Effect::Adds, rest),
            _ => (Effect::Maps, depot.as_str()),
        };
        if !depot.starts_with("//") || !client.starts_with("//") {
            return None;
        }
        self.lines.push(Line { text: text.to_owned(), effect, depot: depot.to_owned(), client });
        Some(())
    }

    /// The text of a line that maps one folder to another.
    pub(super) fn line(depot: &str, client: &str) -> String {
        let word = |folder: &str| match folder.contains(char::is_whitespace) {
            true => format!("\"{folder}...\""),
            false => format!("{folder}..."),
        };
        format!("{} {}", word(depot), word(client))
    }

    pub(super) fn mapping(&self, folder: &str) -> Mapping {
        let lines: Vec<_> = self.lines.iter().filter(|line| line.effect != Effect::Adds).collect();
        // Nothing before the last line that takes in the whole folder has any effect on it.
        let last = lines.iter().rposition(|line| self.below(&line.depot, folder).is_some());
        let covering = last.map(|index| lines[index]).filter(|line| line.effect == Effect::Maps);
        let target = covering.and_then(|line| self.translate(&line.depot, &line.client, folder));

        let mut obstacles = Vec::from_iter(covering.filter(|_| target.is_none()));
        for line in &lines[last.map_or(0, |index| index + 1)..] {
            let is_obstacle = match &target {
                Some(target) if self.agrees(line, folder, target) => false,
                // A line also hides what earlier ones put at its place in the client.
                Some(target) => self.reaches(&line.depot, folder) || self.reaches(&line.client, target),
                None => line.effect == Effect::Maps && self.reaches(&line.depot, folder),
            };
            obstacles.extend(is_obstacle.then_some(*line));
        }
        match target {
            Some(target) if obstacles.is_empty() => Mapping::Whole(target),
            None if obstacles.is_empty() => Mapping::Absent,
            folder => Mapping::Partial { folder, lines: obstacles.iter().map(|line| line.text.clone()).collect() },
        }
    }

    /// The lines that may put a file in this folder of the client.
    pub(super) fn users_of(&self, folder: &str) -> Vec<&str> {
        let is_cleared = |line: &Line| line.effect == Effect::Excludes && self.below(&line.client, folder).is_some();
        let later = self.lines.iter().rev().take_while(|line| !is_cleared(line));
        let users = later.filter(|line| line.effect != Effect::Excludes && self.reaches(&line.client, folder));
        users.map(|line| line.text.as_str()).collect()
    }

    /// The folder of the depot that goes to this folder of the client.
    pub(super) fn source_of(&self, folder: &str) -> Option<String> {
        let mut lines = self.lines.iter().rev().filter(|line| line.effect != Effect::Adds);
        let line = lines.find(|line| self.below(&line.client, folder).is_some())?;
        self.translate(&line.client, &line.depot, folder).filter(|_| line.effect == Effect::Maps)
    }

    /// Whether `line` only repeats, for a part of `folder`, that it goes to `target`.
    fn agrees(&self, line: &Line, folder: &str, target: &str) -> bool {
        let part = self.strip(&line.depot, folder);
        line.effect == Effect::Maps && part.is_some() && part == self.strip(&line.client, target)
    }

    fn translate(&self, from: &str, to: &str, folder: &str) -> Option<String> {
        let start = to.strip_suffix("...").filter(|start| !has_wildcard(start))?;
        Some(format!("{start}{}", self.below(from, folder)?)).filter(|target| target.ends_with('/'))
    }

    /// The rest of `folder`, if `pattern` is a plain start of it and then `...`.
    fn below<'a>(&self, pattern: &str, folder: &'a str) -> Option<&'a str> {
        self.strip(folder, pattern.strip_suffix("...").filter(|start| !has_wildcard(start))?)
    }

    fn strip<'a>(&self, text: &'a str, start: &str) -> Option<&'a str> {
        let (head, rest) = text.split_at_checked(start.len())?;
        (head == start || (self.ignores_case && head.eq_ignore_ascii_case(start))).then_some(rest)
    }

    /// Whether `pattern` can match a file in `folder`.
    fn reaches(&self, pattern: &str, folder: &str) -> bool {
        let mut parts = pattern.split('/');
        for name in folder.split_terminator('/') {
            let Some(part) = parts.next() else { return false };
            // `...` takes in any number of folders, so only what is before it has to fit.
            if let Some((start, _)) = part.split_once("...") {
                return self.fits(&format!("{start}*"), name);
            }
            if !self.fits(part, name) {
                return false;
            }
        }
        parts.next().is_some()
    }

    /// Whether one part of a pattern, in which `*` and `%%1` stand for any text, matches `name`.
    fn fits(&self, part: &str, name: &str) -> bool {
        let fold = |text: &str| if self.ignores_case { text.to_ascii_lowercase() } else { text.to_owned() };
        let part = (0..10).fold(fold(part), |part, digit| part.replace(&format!("%%{digit}"), "*"));
        let name = fold(name);
        let Some((first, others)) = part.split_once('*') else { return part == name };
        let (middle, last) = others.rsplit_once('*').unwrap_or(("", others));
        let inner = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
        inner.and_then(|inner| middle.split('*').try_fold(inner, |rest, it| Some(rest.split_once(it)?.1))).is_some()
    }
}

fn has_wildcard(text: &str) -> bool {
    text.contains("...") || text.contains('*') || text.contains("%%")
}

/// Splits at spaces outside quotes. `None` if a quote is left open.
fn words(text: &str) -> Option<Vec<String>> {
    let mut words = vec![String::new()];
    let mut is_quoted = false;
    for c in text.chars() {
        match c {
            '"' => is_quoted = !is_quoted,
            ' ' | '\t' if !is_quoted => words.push(String::new()),
            _ => words.last_mut()?.push(c),
        }
    }
    words.retain(|word| !word.is_empty());
    (!is_quoted).then_some(words)
}

/// A name as Perforce writes it.
pub(super) fn escape(name: &str) -> String {
    name.replace('%', "%25").replace('@', "%40").replace('#', "%23").replace('*', "%2A")
}

pub(super) fn unescape(name: &str) -> String {
    name.replace("%40", "@").replace("%23", "#").replace("%2A", "*").replace("%2a", "*").replace("%25", "%")
}
