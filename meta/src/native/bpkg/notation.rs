//! Between `depends` values and the relations and conditions of a record.

use std::fmt;

use serde_json::Value;

use super::depends::{Choice, Depends, end_of};
use crate::{Alternative, Conditional, Relation, RelationKind};

impl Depends {
    /// `None` if the relation is more than alternatives of groups, which is all that bpkg can say.
    pub(super) fn of_relation(kind: RelationKind, relation: &Relation) -> Option<Self> {
        Some(Self { is_build_time: kind == RelationKind::BuildDepends, choices: choices(relation)? })
    }

    pub(super) fn of_conditional(conditional: &Conditional) -> Option<Self> {
        let mut all = Vec::new();
        for Alternative { on, when, require, prefer, accept, reflect } in &conditional.alternatives {
            all.extend(choices(on)?.into_iter().map(|Choice { packages, .. }| {
                let [when, require, prefer, accept, reflect] =
                    [when, require, prefer, accept, reflect].map(Clone::clone);
                Choice { packages, when, require, prefer, accept, reflect }
            }));
        }
        Some(Self { is_build_time: conditional.kind == RelationKind::BuildDepends, choices: all })
    }

    pub(super) fn kind(&self) -> RelationKind {
        if self.is_build_time { RelationKind::BuildDepends } else { RelationKind::Depends }
    }

    pub(super) fn to_conditional(&self) -> Conditional {
        let alternative = |choice: &Choice| Alternative {
            on: Relation::all(choice.packages.iter().cloned().map(Relation::One).collect()),
            when: choice.when.clone(),
            require: choice.require.clone(),
            prefer: choice.prefer.clone(),
            accept: choice.accept.clone(),
            reflect: choice.reflect.clone(),
        };
        Conditional { kind: self.kind(), alternatives: self.choices.iter().map(alternative).collect() }
    }

    /// Its item of `Conditions`, if it has clauses.
    pub(super) fn condition(&self) -> Option<Value> {
        let conditional = self.to_conditional();
        conditional.alternatives.iter().any(|it| it.clauses().next().is_some()).then(|| conditional.to_value())
    }

    /// The value, on one line if it can be. There, only a variable that starts with `reflects` can be reflected.
    pub(super) fn text(&self, reflects: &str) -> String {
        let fits_line = |choice: &Choice| {
            let is_assignment = |text: &String| {
                text.starts_with(reflects)
                    && text.contains('=')
                    && end_of(text, |c| "|\n#".contains(c)) == Some(text.len())
            };
            let negotiates = choice.require.is_some() || choice.prefer.is_some() || choice.accept.is_some();
            !negotiates && choice.reflect.as_ref().is_none_or(is_assignment)
        };
        let (write, between): (fn(&Choice) -> String, _) =
            if self.choices.iter().all(fits_line) { (line, " | ") } else { (block, "\n|\n") };
        let choices: Vec<_> = self.choices.iter().map(write).collect();
        format!("{}{}", if self.is_build_time { "* " } else { "" }, choices.join(between)).trim().to_owned()
    }
}

fn choices(relation: &Relation) -> Option<Vec<Choice>> {
    let package = |member: &Relation| if let Relation::One(package) = member { Some(package.clone()) } else { None };
    let choice = |member: &Relation| {
        let packages = match member {
            Relation::All(members) => members.iter().map(package).collect::<Option<_>>()?,
            _ => vec![package(member)?],
        };
        Some(Choice { packages, ..Choice::default() })
    };
    match relation {
        Relation::Any(members) => members.iter().map(choice).collect(),
        _ => Some(vec![choice(relation)?]),
    }
}

fn packages(choice: &Choice) -> String {
    let packages: Vec<_> = choice.packages.iter().map(ToString::to_string).collect();
    if packages.len() > 1 { format!("{{ {} }}", packages.join(" ")) } else { packages.concat() }
}

fn line(choice: &Choice) -> String {
    let when = choice.when.as_ref().map(|when| if when.is_empty() { "?".into() } else { format!("? ({when})") });
    let parts = [Some(packages(choice)), when, choice.reflect.clone()];
    parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

fn block(choice: &Choice) -> String {
    let expression = |word: &str, text: &Option<String>| text.as_ref().map(|text| format!("  {word} ({text})\n"));
    let fragment = |word: &str, text: &Option<String>| {
        let lines = fmt::from_fn(|f| {
            text.iter().flat_map(|text| text.lines()).try_for_each(|line| match line {
                "" => writeln!(f),
                _ => writeln!(f, "    {line}"),
            })
        });
        text.as_ref().map(|_| format!("  {word}\n  {{\n{lines}  }}\n"))
    };
    let clauses = [
        expression("enable", &choice.when),
        fragment("require", &choice.require),
        fragment("prefer", &choice.prefer),
        expression("accept", &choice.accept),
        fragment("reflect", &choice.reflect),
    ];
    let clauses: String = clauses.into_iter().flatten().collect();
    if clauses.is_empty() { packages(choice) } else { format!("{}\n{{\n{clauses}}}", packages(choice)) }
}
