//! Values and their types.

use std::cmp::Ordering;

use crate::parse::quote;

const NULL: &str = "[null]";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Item {
    Bool,
    Int64,
    Uint64,
    Text,
    Path,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    One,
    List,
    Set,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Type(&'static str, Item, Shape);

pub(super) const BOOL: Type = Type("bool", Item::Bool, Shape::One);
pub(super) const UINT64: Type = Type("uint64", Item::Uint64, Shape::One);
pub(super) const STRING: Type = Type("string", Item::Text, Shape::One);
const TYPES: [Type; 15] = [
    BOOL,
    UINT64,
    STRING,
    Type("int64", Item::Int64, Shape::One),
    Type("path", Item::Path, Shape::One),
    Type("dir_path", Item::Path, Shape::One),
    Type("abs_dir_path", Item::Path, Shape::One),
    Type("name", Item::Text, Shape::One),
    Type("int64s", Item::Int64, Shape::List),
    Type("uint64s", Item::Uint64, Shape::List),
    Type("strings", Item::Text, Shape::List),
    Type("names", Item::Text, Shape::List),
    Type("paths", Item::Path, Shape::List),
    Type("dir_paths", Item::Path, Shape::List),
    Type("string_set", Item::Text, Shape::Set),
];

impl Type {
    /// The type that `attributes` name, if any. It fails with the name of a type that we lack.
    pub(super) fn among(attributes: &[String]) -> Result<Option<Self>, &str> {
        let Some(name) = attributes.iter().find(|it| *it != "null" && !it.contains(['=', '.'])) else {
            return Ok(None);
        };
        TYPES.into_iter().find(|it| it.0 == name).map(Some).ok_or(name)
    }

    pub(super) fn name(self) -> &'static str {
        self.0
    }

    pub(super) fn is_single(self) -> bool {
        self.2 == Shape::One
    }

    fn is_number(self) -> bool {
        matches!(self.1, Item::Int64 | Item::Uint64)
    }

    /// The one spelling of `text`, if it is of this type.
    fn canonical(self, text: &str) -> Option<String> {
        match self.1 {
            Item::Bool => matches!(text, "true" | "false").then(|| text.to_owned()),
            Item::Int64 => text.parse::<i64>().ok().map(|number| number.to_string()),
            Item::Uint64 => match text.strip_prefix("0x") {
                Some(digits) => u64::from_str_radix(digits, 16).ok().map(|number| number.to_string()),
                None => text.parse::<u64>().ok().map(|number| number.to_string()),
            },
            Item::Text | Item::Path => Some(text.to_owned()),
        }
    }
}

/// A list of words, or null. If it has a type, the words fit that.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Value {
    pub(super) of: Option<Type>,
    pub(super) items: Option<Vec<String>>,
}

impl Value {
    pub(super) fn words(items: Vec<String>) -> Self {
        Self { of: None, items: Some(items) }
    }

    pub(super) fn typed(of: Type, item: impl ToString) -> Self {
        Self { of: Some(of), items: Some(vec![item.to_string()]) }
    }

    pub(super) fn items(&self) -> &[String] {
        self.items.as_deref().unwrap_or_default()
    }

    /// Each item as a value of its own.
    pub(super) fn elements(&self) -> impl Iterator<Item = Self> {
        let of = self.of.and_then(|of| TYPES.into_iter().find(|it| it.1 == of.1));
        self.items().iter().map(move |item| Self { of, items: Some(vec![item.clone()]) })
    }

    pub(super) fn bytes(&self) -> usize {
        self.items().iter().map(|item| item.len() + 1).sum()
    }

    pub(super) fn is_empty(&self) -> bool {
        matches!(self.items(), [] | [_]) && self.items().iter().all(String::is_empty)
    }

    /// Reads what a user typed, or [`Value::to_text`] wrote. Nothing is expanded, and only a list has quotes.
    pub(super) fn from_text(text: &str, of: Option<Type>) -> Result<Self, String> {
        if text == NULL {
            return Ok(Self { of, items: None });
        }
        if of.is_some_and(Type::is_single) {
            return Self::words(vec![text.to_owned()]).convert(of);
        }
        let (mut items, mut item, mut open) = (Vec::new(), None::<String>, None);
        for c in text.chars() {
            match (open, c) {
                (None, '\'' | '"') => (open, item) = (Some(c), item.or(Some(String::new()))),
                (None, _) if c.is_whitespace() => items.extend(item.take()),
                _ if open == Some(c) => open = None,
                _ => item.get_or_insert_default().push(c),
            }
        }
        items.extend(item);
        Self::words(items).convert(of)
    }

    /// As a variable of type `of` holds it.
    pub(super) fn to_text(&self, of: Option<Type>) -> String {
        let word = |item: &String| {
            let is_plain = !item.is_empty() && !item.contains(|c: char| c.is_whitespace() || "'\"".contains(c));
            if is_plain && item != NULL { item.clone() } else { format!("'{}'", item.replace('\'', r#"'"'"'"#)) }
        };
        match &self.items {
            None => NULL.to_owned(),
            Some(items) if of.is_some_and(Type::is_single) => items.concat(),
            Some(items) => items.iter().map(word).collect::<Vec<_>>().join(" "),
        }
    }

    pub(super) fn convert(self, to: Option<Type>) -> Result<Self, String> {
        let Some(to) = to.filter(|to| Some(*to) != self.of) else { return Ok(self) };
        let Some(items) = &self.items else { return Ok(Self { of: Some(to), items: None }) };
        let converted: Option<Vec<_>> = match items.as_slice() {
            [] if to.is_single() => to.canonical("").map(|item| vec![item]),
            [_, _, ..] if to.is_single() => None,
            _ => items.iter().map(|item| to.canonical(item)).collect(),
        };
        let mut items = converted.ok_or_else(|| format!("{} is not of type {}", quote(&items.join(" ")), to.0))?;
        if to.2 == Shape::Set {
            items.sort();
            items.dedup();
        }
        Ok(Self { of: Some(to), items: Some(items) })
    }

    /// A value without a type takes the other's. Null comes before all else.
    pub(super) fn compare(self, other: Self) -> Result<Ordering, String> {
        if self.items.is_none() || other.items.is_none() {
            return Ok(self.items.is_some().cmp(&other.items.is_some()));
        }
        let family = |of: Type| (of.1 == Item::Bool, of.is_number());
        if let Some((left, right)) = self.of.zip(other.of).filter(|(left, right)| family(*left) != family(*right)) {
            return Err(format!("a value of type {} cannot be compared with one of type {}", left.0, right.0));
        }
        let of = self.of.or(other.of);
        let typed = |value: Self| if value.of.is_some() { Ok(value) } else { value.convert(of) };
        let (left, right) = (typed(self)?, typed(other)?);
        if left.is_empty() && right.is_empty() {
            return Ok(Ordering::Equal);
        }
        let order = |(left, right): (&String, &String)| match (left.parse::<i128>(), right.parse::<i128>()) {
            (Ok(a), Ok(b)) if of.is_none_or(Type::is_number) => a.cmp(&b).then_with(|| left.cmp(right)),
            _ if of.is_some_and(|of| of.1 == Item::Path) => left.trim_end_matches('/').cmp(right.trim_end_matches('/')),
            _ => left.cmp(right),
        };
        let difference = left.items().iter().zip(right.items()).map(order).find(|order| order.is_ne());
        Ok(difference.unwrap_or_else(|| left.items().len().cmp(&right.items().len())))
    }

    /// What `+=` makes of two values of type `of`.
    pub(super) fn plus(self, other: Self, of: Option<Type>) -> Result<Self, String> {
        let (left, right) = (self.convert(of)?, other.convert(of)?);
        let items = match (of, left.items(), right.items()) {
            _ if right.items.is_none() => return Ok(left),
            (Some(Type(_, item, Shape::One)), [left], [right]) => vec![match item {
                Item::Bool => (left == "true" || right == "true").to_string(),
                Item::Int64 | Item::Uint64 => {
                    [left, right].iter().filter_map(|it| it.parse::<i128>().ok()).sum::<i128>().to_string()
                }
                Item::Path if !left.is_empty() && !left.ends_with('/') => format!("{left}/{right}"),
                Item::Text | Item::Path => format!("{left}{right}"),
            }],
            (_, left, right) => [left, right].concat(),
        };
        Self::words(items).convert(of)
    }
}
