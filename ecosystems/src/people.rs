//! People, as manifests name them.

/// A name and an e-mail address, of which at least one is given.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Person {
    /// What they are called.
    pub name: Option<String>,
    /// Where they get mail.
    pub email: Option<String>,
}

impl Person {
    /// Reads `Name <address>`, `address (Name)`, `Name (web address)`, a name alone or an address alone.
    pub fn parse(text: &str) -> Option<Self> {
        let (outside, bracketed) = take_enclosed(text, '<', '>');
        let (bare, remark) = take_enclosed(&outside, '(', ')');
        let is_link = |text: &str| text.contains("://");

        let (name, email) = match (bracketed, remark) {
            (None, remark) if is_address(&bare) => (remark.filter(|it| !is_link(it)).unwrap_or_default(), Some(bare)),
            (None, Some(remark)) if is_address(&remark) => (bare, Some(remark)),
            (email, Some(remark)) if is_link(&remark) => (bare, email),
            // Any other remark is part of the name, as in `Acme (UK)`.
            (email, _) => (outside, email),
        };
        let name = name.trim_matches(['"', ',', ' ']);
        Self::of(Some(name), email.as_deref().filter(|it| !is_link(it)))
    }

    /// `None` if both are absent or blank.
    pub fn of(name: Option<&str>, email: Option<&str>) -> Option<Self> {
        let given = |text: Option<&str>| text.map(str::trim).filter(|text| !text.is_empty()).map(str::to_owned);
        Some(Self { name: given(name), email: given(email) }).filter(|person| *person != Self::default())
    }
}

fn is_address(text: &str) -> bool {
    text.split_once('@').is_some_and(|(user, host)| !user.is_empty() && host.contains('.')) && !text.contains(' ')
}

/// `text` without its first part between `open` and `close`, and that part.
fn take_enclosed(text: &str, open: char, close: char) -> (String, Option<String>) {
    let Some((before, rest)) = text.split_once(open) else { return (text.trim().to_owned(), None) };
    let (inside, after) = rest.split_once(close).unwrap_or((rest, ""));
    let outside = format!("{} {}", before.trim(), after.trim());
    (outside.trim().to_owned(), Some(inside.trim().to_owned()))
}

#[cfg(test)]
mod tests {
    use super::Person;

    #[test]
    fn a_name_is_parted_from_its_address() {
        for (text, name, email) in [
            ("Some One <one@example.org>", Some("Some One"), Some("one@example.org")),
            ("\"One, Some\" <one@example.org> (https://example.org)", Some("One, Some"), Some("one@example.org")),
            ("one@example.org (Some One)", Some("Some One"), Some("one@example.org")),
            ("Some One (one@example.org)", Some("Some One"), Some("one@example.org")),
            ("Acme (UK)", Some("Acme (UK)"), None),
            ("<one@example.org>", None, Some("one@example.org")),
            ("one@example.org", None, Some("one@example.org")),
            ("@one", Some("@one"), None),
        ] {
            assert_eq!(Person::parse(text), Person::of(name, email), "{text}");
        }
        assert_eq!(Person::parse(" <> "), None);
    }
}
