//! The files that a new package of each language starts with.
//!
//! A `.layout` file opens with lines of `key: words`. Each `-- PATH` after them starts a file, and `-- PATH KIND` one
//! that only that kind gets. Paths and texts may hold the marks of [`Layout::marks`].
//!
//! | Key | Words |
//! |---|---|
//! | `language` | Its name, then other spellings |
//! | `kinds` | The kinds that can build it, the usual one first |
//! | `prefix` | What a package's name may start with, before a hyphen, that is no part of its module's |
//! | `reserved` | Names that its tools refuse for a module |

use crate::failure::{Failure, Outcome};

const LAYOUTS: [&str; 6] = [
    include_str!("c.layout"),
    include_str!("c++.layout"),
    include_str!("javascript.layout"),
    include_str!("perl.layout"),
    include_str!("python.layout"),
    include_str!("rust.layout"),
];
const FILE_START: &str = "\n-- ";

/// One language's files, for one kind.
pub(super) struct Layout {
    text: &'static str,
    kind: &'static str,
}

/// The words of `key` in the opening lines of a layout.
fn words(text: &'static str, key: &str) -> Vec<&'static str> {
    let head = text.split(FILE_START).next().unwrap_or_default();
    let values = head.lines().filter_map(|line| line.strip_prefix(key)?.strip_prefix(':'));
    values.flat_map(str::split_whitespace).collect()
}

fn find_word(text: &'static str, key: &str, wanted: &str) -> Option<&'static str> {
    words(text, key).into_iter().find(|word| word.eq_ignore_ascii_case(wanted))
}

fn first_word(text: &'static str, key: &str) -> &'static str {
    words(text, key).first().copied().unwrap_or_default()
}

impl Layout {
    pub(super) fn of_language(language: &str, kind: Option<&str>) -> Outcome<Self> {
        let Some(text) = LAYOUTS.into_iter().find(|text| find_word(text, "language", language).is_some()) else {
            let known = LAYOUTS.map(|text| first_word(text, "language")).join(", ");
            return Err(Failure::error(format_args!("there is no layout for `{language}`\nhint: there are {known}")));
        };
        let wanted = kind.unwrap_or(first_word(text, "kinds"));
        match find_word(text, "kinds", wanted) {
            Some(kind) => Ok(Self { text, kind }),
            None => Err(Failure::error(format_args!(
                "the layout for `{language}` cannot be built by `{wanted}`\nhint: its kinds are {}",
                words(text, "kinds").join(", ")
            ))),
        }
    }

    /// That of the first language that `kind` can build.
    pub(super) fn of_kind(kind: &str) -> Option<Self> {
        LAYOUTS.into_iter().find_map(|text| Some(Self { text, kind: find_word(text, "kinds", kind)? }))
    }

    pub(super) fn language(&self) -> &'static str {
        first_word(self.text, "language")
    }

    /// The path and text of each file, for a package called `name`.
    pub(super) fn files(&self, name: &str) -> Vec<(String, String)> {
        let mut text = self.text.trim_end().to_owned();
        for (mark, value) in self.marks(name) {
            text = text.replace(mark, &value);
        }

        let mut files = Vec::new();
        for section in text.split(FILE_START).skip(1) {
            let (heading, body) = section.split_once('\n').unwrap_or((section, ""));
            let (path, kind) = heading.split_once(' ').unwrap_or((heading, self.kind));
            if kind == self.kind {
                files.push((path.to_owned(), format!("{}\n", body.trim_end())));
            }
        }
        files
    }

    /// Each value has only ASCII letters, digits and separators, so it needs no quoting in any language.
    fn marks(&self, name: &str) -> [(&'static str, String); 5] {
        let without_prefix = |prefix: &str| name.strip_prefix(prefix)?.strip_prefix('-');
        let module = words(self.text, "prefix").into_iter().find_map(without_prefix).unwrap_or(name);
        let mut parts: Vec<_> =
            module.split(|c: char| !c.is_ascii_alphanumeric()).filter(|it| !it.is_empty()).collect();
        if !parts.first().is_some_and(|first| first.starts_with(|c: char| c.is_ascii_alphabetic())) {
            parts.insert(0, "my");
        }
        if find_word(self.text, "reserved", &parts.join("_")).is_some() {
            parts.insert(0, "my");
        }

        let capitalised: Vec<_> = parts.iter().map(|part| part[..1].to_uppercase() + &part[1..]).collect();
        [
            ("@foo-bar@", parts.join("-").to_lowercase()),
            ("@foo_bar@", parts.join("_").to_lowercase()),
            ("@FOO_BAR@", parts.join("_").to_uppercase()),
            ("@Foo::Bar@", capitalised.join("::")),
            ("@Foo/Bar@", capitalised.join("/")),
        ]
    }
}
