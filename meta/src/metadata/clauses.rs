//! Conditional dependencies, as records hold them.
//!
//! `Depends` and `Build-Depends` list every dependency in plain notation, as if all were enabled, so a reader that
//! knows nothing of conditions sees all that a package could need. Three more keys say the rest:
//!
//! ```yaml
//! Depends: [libz, libgetopt ^1.0.0, libmy | (libmaria & libtls)]
//! Build-Depends: [build2 >= 0.16.0, gen]
//! Conditions:                      # in the author's order, across both keys
//!   - Depends: [{on: libgetopt ^1.0.0, when: "$cxx.target.class == 'windows'"}]
//!   - Build-Depends: [{on: gen, when: $config.app.develop}]
//!   - Depends:                     # alternatives
//!       - {on: libmy, reflect: "config.app.db = 'my'"}
//!       - {on: libmaria & libtls, prefer: config.libmaria.cache = true, accept: "true"}
//! Config: {config.app.develop: {type: bool, default: "false"}}
//! Root-Build: "config [string] config.app.db ?= 'my'"
//! ```
//!
//! - `on` is a relation. `when` and `accept` are expressions, without their outer brackets. `require`, `prefer` and
//!   `reflect` are buildfile fragments, without their braces. `prefer` may be empty.
//! - An item of `Conditions` claims the equal items of its key. If the key lacks them, reading adds them, so another
//!   format's reader may give a conditional item under `Conditions` alone.
//! - `Root-Build` is a build2 package's `root.build`. It is evaluated before `Config`.
//! - `Stub: "true"` marks a package that only the system can supply.
//! - `build2` and `bpkg`, alone in an item of `Build-Depends`, are checks for those tools.

use serde_json::{Map, Value};

use super::{Metadata, RelationKind, keys, variables};
use crate::{
    PackageName, Relation,
    buildfile::{BuildfileError, Script},
    native::bpkg::CONSTRAINTS,
};

/// The clauses of an alternative, in the order in which they are evaluated.
pub(super) const WORDS: [&str; 5] = ["when", "require", "prefer", "accept", "reflect"];
pub(super) const SUBJECT: &str = "on";
/// The keys whose items can have clauses.
pub(super) const KINDS: [RelationKind; 2] = [RelationKind::Depends, RelationKind::BuildDepends];

/// A dependency with clauses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conditional {
    /// `Depends` or `Build-Depends`.
    pub kind: RelationKind,
    /// The ways to meet it, the preferred first. There is at least one.
    pub alternatives: Vec<Alternative>,
}

/// One way to meet a [`Conditional`]. Its clauses are buildfile text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Alternative {
    /// What is needed.
    pub on: Relation,
    /// Whether this alternative counts at all.
    pub when: Option<String>,
    /// Turns on variables of the dependency.
    pub require: Option<String>,
    /// Proposes values for variables of the dependency.
    pub prefer: Option<String>,
    /// Whether the dependency's values will do.
    pub accept: Option<String>,
    /// Sets variables of the dependent.
    pub reflect: Option<String>,
}

impl Alternative {
    pub(super) fn new(on: Relation, [when, require, prefer, accept, reflect]: [Option<String>; 5]) -> Self {
        Self { on, when, require, prefer, accept, reflect }
    }

    /// Each clause that is given, with its word.
    pub fn clauses(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let texts = [&self.when, &self.require, &self.prefer, &self.accept, &self.reflect];
        WORDS.into_iter().zip(texts).filter_map(|(word, text)| Some((word, text.as_deref()?)))
    }

    /// Its clauses on one line, for people: `when $a; require config.b.c = true`.
    pub fn remark(&self) -> String {
        let clause = |(word, text): (&str, &str)| {
            let code = text.lines().filter(|line| !line.trim_start().starts_with('#'));
            let words = code.flat_map(str::split_whitespace).filter(|word| *word != "\\");
            [word].into_iter().chain(words).collect::<Vec<_>>().join(" ")
        };
        self.clauses().filter(|(_, text)| !text.is_empty()).map(clause).collect::<Vec<_>>().join("; ")
    }

    fn from_value(value: &Value) -> Option<Self> {
        let text = |key: &str| value.get(key).and_then(Value::as_str);
        Some(Self::new(text(SUBJECT)?.parse().ok()?, WORDS.map(|word| text(word).map(str::to_owned))))
    }

    fn to_value(&self) -> Value {
        let clauses = self.clauses().map(|(word, text)| (word, text.to_owned()));
        [(SUBJECT, self.on.to_string())].into_iter().chain(clauses).collect()
    }
}

impl Conditional {
    /// The items that stand for it under its key.
    pub(crate) fn items(&self) -> Vec<Relation> {
        match Relation::any(self.alternatives.iter().map(|alternative| alternative.on.clone()).collect()) {
            Relation::All(parts) => parts,
            whole => vec![whole],
        }
    }

    fn from_value(value: &Value) -> Option<Self> {
        let (kind, alternatives) = KINDS.into_iter().find_map(|kind| Some((kind, value.get(kind.key())?)))?;
        let alternatives = alternatives.as_array().filter(|alternatives| !alternatives.is_empty())?;
        Some(Self { kind, alternatives: alternatives.iter().map(Alternative::from_value).collect::<Option<_>>()? })
    }

    pub(crate) fn to_value(&self) -> Value {
        let alternatives = self.alternatives.iter().map(Alternative::to_value).collect();
        Map::from_iter([(self.kind.key().to_owned(), alternatives)]).into()
    }
}

impl Metadata {
    /// Whether the package has conditional dependencies, constraints or variables.
    pub fn is_configurable(&self) -> bool {
        self.fields().any(|(key, _)| matches!(key, keys::CONDITIONS | keys::CONFIG | keys::ROOT_BUILD | CONSTRAINTS))
    }

    /// Whether the package only stands for something that the system has to supply.
    pub fn is_stub(&self) -> bool {
        self.fields().any(|(key, value)| key == keys::STUB && value == "true")
    }

    /// The dependencies that have clauses, in the author's order. An item that cannot be read is left out, so that its
    /// dependencies always count.
    pub fn conditionals(&self) -> Vec<Conditional> {
        let items = self.get(keys::CONDITIONS).and_then(Value::as_array);
        items.into_iter().flatten().filter_map(Conditional::from_value).collect()
    }

    /// For each item of [`Metadata::relations`], the one of [`Metadata::conditionals`] that it stands for.
    pub fn claims(&self, kind: RelationKind, conditionals: &[Conditional]) -> Vec<Option<usize>> {
        claims(kind, self.relations(kind), conditionals).0
    }

    /// For each item of [`Metadata::relations`], its clauses as [`Alternative::remark`] words them, if it has any.
    pub fn remarks(&self, kind: RelationKind) -> Vec<Option<String>> {
        let conditionals = self.conditionals();
        let remark = |index: usize| match conditionals[index].alternatives.as_slice() {
            [only] => only.remark(),
            several => {
                let marked = several.iter().filter(|it| it.clauses().next().is_some());
                marked.map(|it| format!("{}: {}", it.on, it.remark())).collect::<Vec<_>>().join(" | ")
            }
        };
        let owners = self.claims(kind, &conditionals).into_iter();
        owners.map(|owner| owner.map(remark).filter(|text| !text.is_empty())).collect()
    }

    /// The buildfile that gives the package's variables their types and defaults: `Root-Build`, then `Config`.
    pub fn skeleton(&self) -> String {
        let root = self.get(keys::ROOT_BUILD).and_then(Value::as_str).map(|text| format!("{text}\n"));
        root.unwrap_or_default() + &self.get(keys::CONFIG).map(variables::directives).unwrap_or_default()
    }
}

impl Script {
    /// Parses a package's `Root-Build` and `Config`, with the buildfiles that they source or include if the package holds them.
    pub fn of(package: &Metadata) -> Result<Self, BuildfileError> {
        Self::parse_with(&package.skeleton(), &|path| held(package, path))
    }
}

/// The text of `build/config/x.build`, which a record holds as `config/x-build`.
fn held<'a>(package: &'a Metadata, path: &str) -> Option<&'a str> {
    let (scheme, file) = path.split_once('/')?;
    let stem = file.strip_suffix(scheme)?.strip_suffix('.').filter(|_| matches!(scheme, "build" | "build2"))?;
    package.get(&format!("{stem}-{scheme}"))?.as_str()
}

/// What the names of a package's variables start with: `config.lib_x.` for `lib-x`.
pub fn variable_prefix(name: &PackageName) -> String {
    format!("config.{}.", name.as_str().replace(|c: char| !c.is_ascii_alphanumeric(), "_"))
}

/// Why the text of a clause cannot be read, if it cannot.
pub(crate) fn check_clause(text: &str, is_expression: bool) -> Result<(), String> {
    variables::check_syntax(text, is_expression, None).map_err(|fault| fault.cause().to_owned())
}

/// Which of `conditionals` claims each of `listed`, and the items that are claimed but not listed.
pub(super) fn claims(
    kind: RelationKind,
    listed: &[Relation],
    conditionals: &[Conditional],
) -> (Vec<Option<usize>>, Vec<Relation>) {
    let mut places = std::collections::HashMap::<_, Vec<usize>>::new();
    listed.iter().enumerate().rev().for_each(|(place, item)| places.entry(item.clone()).or_default().push(place));
    let (mut owners, mut missing) = (vec![None; listed.len()], Vec::new());
    for (index, conditional) in conditionals.iter().enumerate().filter(|(_, conditional)| conditional.kind == kind) {
        for item in conditional.items() {
            match places.get_mut(&item).and_then(Vec::pop) {
                Some(place) => owners[place] = Some(index),
                None => missing.push(item),
            }
        }
    }
    (owners, missing)
}
