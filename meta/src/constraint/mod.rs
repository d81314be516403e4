//! Version constraints: comparisons, ranges, and the shortcuts `^` and `~`, which stand for ranges.
//!
//! The *dependent* is the package that states the constraint. `$` stands for its version until it is *completed*.

mod bound;
mod shortcut;

use std::{cmp::Ordering, fmt, str::FromStr};

use self::{bound::Bound, shortcut::Shortcut};
use crate::{
    parse::{ParseError, written_as_string},
    version::Version,
};

/// A set of versions, such as `>= 1.2`, `^1.2.0` or `[1 2)`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Constraint(Form);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Comparison(Comparison),
    /// The lower end, then the upper end.
    Range(Box<[Comparison; 2]>),
    /// `^$` or `~$`.
    AroundDependent(Shortcut),
    Typed(Box<Typed>),
}

/// What a person typed, where an ecosystem reads it otherwise than we do: in Perl, `1.10` is below `1.9`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Typed {
    text: String,
    /// As the ecosystem reads it.
    mapped: Constraint,
    /// As we read it, for packages that state their versions in our form.
    plain: Option<Constraint>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Comparison(Operator, Bound);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operator {
    Equal,
    Unequal,
    AtMost,
    AtLeast,
    Below,
    Above,
}

impl Operator {
    /// `<=` comes before `<`, so that the first operator that a text starts with is the right one.
    const ALL: [Self; 6] = [Self::AtLeast, Self::Equal, Self::AtMost, Self::Unequal, Self::Below, Self::Above];

    fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::AtMost => "<=",
            Self::AtLeast => ">=",
            Self::Below => "<",
            Self::Above => ">",
        }
    }

    fn not(self) -> Self {
        match self {
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::AtMost => Self::Above,
            Self::AtLeast => Self::Below,
            Self::Below => Self::AtLeast,
            Self::Above => Self::AtMost,
        }
    }

    fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::AtMost => order.is_le(),
            Self::AtLeast => order.is_ge(),
            Self::Below => order.is_lt(),
            Self::Above => order.is_gt(),
        }
    }
}

impl Constraint {
    /// `== version`.
    pub fn exactly(version: Version) -> Self {
        Self(Form::Comparison(Comparison(Operator::Equal, Bound::Version(version))))
    }

    pub(crate) fn typed(text: &str, mapped: Self, plain: Option<Self>) -> Self {
        Self(Form::Typed(Box::new(Typed { text: text.to_owned(), mapped, plain })))
    }

    /// As we read it, if its ecosystem reads it otherwise.
    pub(crate) fn plain(&self) -> Option<&Self> {
        if let Form::Typed(typed) = &self.0 { typed.plain.as_ref() } else { None }
    }

    /// The version of an `==` constraint.
    pub fn exact_version(&self) -> Option<&Version> {
        match &self.0 {
            Form::Comparison(Comparison(Operator::Equal, Bound::Version(version))) => Some(version),
            Form::Typed(typed) => typed.mapped.exact_version(),
            _ => None,
        }
    }

    /// The one or two sets that together hold every other version.
    pub(crate) fn complement(&self) -> Vec<Self> {
        let opposite = |Comparison(operator, bound): &Comparison| {
            Self(Form::Comparison(Comparison(operator.not(), bound.clone())))
        };
        match &self.0 {
            Form::Comparison(comparison) => vec![opposite(comparison)],
            Form::Range(ends) => ends.iter().map(opposite).collect(),
            Form::AroundDependent(_) => Vec::new(),
            Form::Typed(typed) => typed.mapped.complement(),
        }
    }

    /// The ends of `[from to)`.
    pub(crate) fn half_open_ends(&self) -> Option<(&Version, &Version)> {
        let Form::Range(ends) = &self.0 else { return None };
        match &**ends {
            [Comparison(Operator::AtLeast, Bound::Version(from)), Comparison(Operator::Below, Bound::Version(to))] => {
                Some((from, to))
            }
            _ => None,
        }
    }

    /// Whether `version` is in the set. A bound without a revision ignores the revision of `version`.
    /// A constraint that still holds `$` matches nothing.
    pub fn matches(&self, version: &Version) -> bool {
        let holds =
            |Comparison(operator, bound): &Comparison| bound.place(version).is_some_and(|o| operator.accepts(o));
        match &self.0 {
            Form::Comparison(comparison) => holds(comparison),
            Form::Range(ends) => ends.iter().all(holds),
            Form::AroundDependent(_) => false,
            Form::Typed(typed) => typed.mapped.matches(version),
        }
    }

    /// Whether the constraint holds `$`.
    pub fn mentions_dependent(&self) -> bool {
        match &self.0 {
            Form::Comparison(Comparison(_, bound)) => *bound == Bound::Dependent,
            Form::Range(ends) => ends.iter().any(|Comparison(_, bound)| *bound == Bound::Dependent),
            Form::AroundDependent(_) => true,
            Form::Typed(_) => false,
        }
    }

    /// Replaces `$`, given the version of the package that states the constraint.
    pub fn complete(&self, dependent: &Version) -> Result<Self, ParseError> {
        if !self.mentions_dependent() {
            return Ok(self.clone());
        }
        let own = dependent.without_revision()?;
        let fill = |Comparison(operator, bound): &Comparison| Comparison(*operator, bound.complete(&own));
        match &self.0 {
            Form::Comparison(comparison) => Self::comparison(fill(comparison)),
            Form::Range(ends) => Self::range(ends.each_ref().map(fill)),
            Form::AroundDependent(shortcut) => shortcut.around(&own).and_then(Self::half_open),
            Form::Typed(_) => Ok(self.clone()),
        }
        .map_err(|cause| ParseError::new(&format!("constraint for version {dependent}"), &self.to_string(), cause))
    }

    fn comparison(comparison: Comparison) -> Result<Self, &'static str> {
        match comparison {
            Comparison(Operator::Equal | Operator::Unequal, Bound::Version(version)) if version.is_earliest() => {
                Err("no package has a version that ends with `-`")
            }
            _ => Ok(Self(Form::Comparison(comparison))),
        }
    }

    fn half_open((min, max): (Version, Version)) -> Result<Self, &'static str> {
        Self::range([
            Comparison(Operator::AtLeast, Bound::Version(min)),
            Comparison(Operator::Below, Bound::Version(max)),
        ])
    }

    fn range(ends: [Comparison; 2]) -> Result<Self, &'static str> {
        let [Comparison(from, min), Comparison(to, max)] = &ends;
        let order = match (min, max) {
            (Bound::Dependent, Bound::Dependent) => Ordering::Equal,
            // `[1+2 1]` is every revision of 1 from the second on.
            (Bound::Version(low), Bound::Version(high)) if low > high => match max.place(low) {
                Some(Ordering::Equal) if *to == Operator::AtMost => Ordering::Less,
                _ => Ordering::Greater,
            },
            (Bound::Version(low), Bound::Version(high)) => low.cmp(high),
            _ => Ordering::Less,
        };
        match order {
            Ordering::Greater => Err("its lower end is above its upper end"),
            Ordering::Equal if (*from, *to) != (Operator::AtLeast, Operator::AtMost) => {
                Err("equal ends must both be included, with `[` and `]`")
            }
            Ordering::Equal if min == max => Self::comparison(Comparison(Operator::Equal, min.clone())),
            _ => Ok(Self(Form::Range(Box::new(ends)))),
        }
    }
}

impl FromStr for Constraint {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let text = text.trim_ascii();
        let error = |cause: &str| ParseError::new("constraint", text, cause);
        let bound = |word: &str| match word.trim_ascii_start() {
            "" => Err(error("a version is missing")),
            word if word.contains(['<', '>', '=', '!', '^', '~', ',', ' ', '*']) => {
                Err(error("expected one operator and one version").hint(FORMS))
            }
            word => word.parse::<Bound>(),
        };
        if let Some((operator, rest)) = Operator::ALL.iter().find_map(|o| Some((*o, text.strip_prefix(o.symbol())?))) {
            Self::comparison(Comparison(operator, bound(rest)?))
        } else if let Some((shortcut, rest)) =
            Shortcut::ALL.iter().find_map(|s| Some((*s, text.strip_prefix(s.symbol())?)))
        {
            match bound(rest)? {
                Bound::Dependent => Ok(Self(Form::AroundDependent(shortcut))),
                Bound::Version(min) => shortcut.limit(&min).and_then(|max| Self::half_open((min, max))),
            }
        } else if let Some(rest) = text.strip_prefix(['[', '(']) {
            let inside = rest.strip_suffix([']', ')']).ok_or_else(|| error("a range must end with `]` or `)`"))?;
            let mut words = inside.split_ascii_whitespace();
            let (Some(min), Some(max), None, false) =
                (words.next(), words.next(), words.next(), inside.contains([',', '<', '>', '=']))
            else {
                return Err(error("brackets hold a range: two versions with a space between them").hint(FORMS));
            };
            Self::range([
                Comparison(if text.starts_with('[') { Operator::AtLeast } else { Operator::Above }, bound(min)?),
                Comparison(if text.ends_with(']') { Operator::AtMost } else { Operator::Below }, bound(max)?),
            ])
        } else if text.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '+' | '$')) {
            Self::comparison(Comparison(Operator::AtLeast, bound(text)?))
        } else {
            // A word is a valid version, but `foo bar` is far more likely two names than `foo >= bar`.
            return Err(error("it must start with an operator, a bracket or a digit").hint(FORMS));
        }
        .map_err(error)
    }
}

const FORMS: &str = "write `==`, `!=`, `<`, `<=`, `>`, `>=`, `^` or `~` and a version, or a range such as `[1.2 2)`";

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Comparison(Comparison(operator, bound)) => write!(f, "{} {bound}", operator.symbol()),
            Form::Typed(typed) => f.write_str(&typed.text),
            Form::AroundDependent(shortcut) => write!(f, "{}$", shortcut.symbol()),
            Form::Range(ends) => {
                let [Comparison(from, min), Comparison(to, max)] = &**ends;
                if let (Operator::AtLeast, Bound::Version(min), Bound::Version(max), Operator::Below) =
                    (from, min, max, to)
                    && let Some(shortcut) = Shortcut::for_range(min, max)
                {
                    return write!(f, "{}{min}", shortcut.symbol());
                }
                let open = if *from == Operator::AtLeast { '[' } else { '(' };
                let close = if *to == Operator::AtMost { ']' } else { ')' };
                write!(f, "{open}{min} {max}{close}")
            }
        }
    }
}

written_as_string!(Constraint, "a constraint");
