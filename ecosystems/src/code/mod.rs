//! Reads source code for the modules that it declares and uses. No code is run, so what only running it would show
//! is reported as a [`Doubt`].

mod c;
pub(crate) mod perl;
mod raku;
#[cfg(test)]
mod tests;

/// What follows a module's path in the name of its file, in the languages that have a search path.
pub const MODULE_ENDINGS: [&str; 10] =
    [".pm", ".rakumod", ".pm6", ".py", "/__init__.py", ".js", ".cjs", "/index.js", "/package.json", ".rb"];

/// A language that can be scanned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Language {
    /// Perl 5.
    Perl,
    /// Raku.
    Raku,
    /// C and C++, whose modules are headers.
    C,
}

/// What one file says.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Findings {
    /// The modules that it declares, each once.
    pub declared: Vec<Declared>,
    /// The modules that it loads, core ones included.
    pub used: Vec<Used>,
    /// Where it loads something that cannot be named.
    pub doubts: Vec<Doubt>,
}

/// A module that a file declares.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declared {
    /// `Foo::Bar`.
    pub name: String,
    /// Its version as written, if that is a literal.
    pub version: Option<String>,
    /// Whether the author keeps it out of indexes.
    pub is_private: bool,
}

/// A module that a file loads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Used {
    /// The module's language, which need not be the file's.
    pub language: Language,
    /// `Foo::Bar`, or `sys/types.h`.
    pub name: String,
    /// The least version of the module, as written.
    pub version: Option<String>,
    /// Counted from 1.
    pub line: usize,
    /// Whether it is loaded only under a condition, or where a failure is caught.
    pub is_optional: bool,
}

/// Code that loads something whose name is computed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    /// Counted from 1.
    pub line: usize,
    /// The keyword that loads it.
    pub keyword: String,
}

impl Language {
    /// The language of the file at `path`, by its extension or by the `#!` line at the `start` of its text.
    pub fn of_file(path: &str, start: &str) -> Option<Self> {
        let first = start.lines().next().and_then(|line| line.strip_prefix("#!")).unwrap_or_default();
        let programs = first.split([' ', '\t', '/']);
        let says_raku = |line: &str| line.starts_with("use v6") || line.starts_with("unit ");
        let is_raku = programs.clone().any(|program| matches!(program, "raku" | "rakudo" | "perl6"));
        match extension(path).as_str() {
            "raku" | "rakumod" | "rakutest" | "pm6" | "pl6" | "p6" | "t6" => Some(Self::Raku),
            "c" | "h" | "cc" | "hh" | "cpp" | "hpp" | "cxx" | "hxx" | "xs" => Some(Self::C),
            _ if is_raku => Some(Self::Raku),
            "pm" | "pl" | "t" if start.lines().any(says_raku) => Some(Self::Raku),
            "pm" | "pl" | "psgi" => Some(Self::Perl),
            "t" if first.is_empty() => Some(Self::Perl),
            _ => programs.into_iter().any(|program| program.starts_with("perl")).then_some(Self::Perl),
        }
    }

    /// Scans one file's `text`, whose lines end in LF.
    #[doc(hidden)]
    pub fn scan(self, text: &str) -> Findings {
        match self {
            Self::Perl => perl::scan(text),
            Self::Raku => raku::scan(text),
            Self::C => c::scan(text),
        }
    }

    /// Whether `module` comes with the language.
    #[doc(hidden)]
    pub fn is_core(self, module: &str) -> bool {
        match self {
            Self::Perl => perl::is_core(module),
            Self::Raku => raku::is_core(module),
            Self::C => c::is_core(module),
        }
    }

    /// The modules that come with the language, as far as packages could stand for them. Perl counts `perl` itself.
    #[doc(hidden)]
    pub fn core_modules(self) -> Vec<&'static str> {
        match self {
            Self::Perl => perl::core_modules().map(|(module, _)| module).chain(["perl"]).collect(),
            Self::Raku => raku::CORE.split(' ').collect(),
            Self::C => Vec::new(),
        }
    }
}

/// In lower case, and empty if there is none.
pub fn extension(path: &str) -> String {
    let file = path.rsplit('/').next().unwrap_or_default();
    file.rsplit_once('.').map_or("", |(_, extension)| extension).to_ascii_lowercase()
}
