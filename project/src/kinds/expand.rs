//! Fills `{?x}`, `{:x}` and `{!x}` into a command, so that the shell reads each value as plain text.

use super::{Variables, options};

pub(super) fn quote(value: &str) -> String {
    shlex::try_quote(&value.replace('\0', "")).unwrap_or_default().into_owned()
}

/// The sign and the name of the reference at the start of `text`.
fn reference(text: &str) -> Option<(char, &str)> {
    let rest = text.strip_prefix('{')?;
    let sign = rest.chars().next().filter(|sign| matches!(sign, '?' | ':' | '!'))?;
    let end = rest[1..].find(|c: char| !c.is_ascii_alphanumeric() && !"_-.".contains(c))? + 1;
    (end > 1 && rest[end..].starts_with('}')).then(|| (sign, &rest[1..end]))
}

/// Fails with the variable, and with what the command needs of it.
pub(super) fn expand(command: &str, variables: &Variables) -> Result<String, (String, String)> {
    let (mut script, mut rest) = (String::new(), command);
    // The quotation that is open, and the one around each open `$(` or `(`.
    let (mut open, mut outer) = (None::<char>, Vec::new());
    while let Some(c) = rest.chars().next() {
        if let Some((sign, name)) = reference(rest) {
            match (sign, variables.get(name).map(String::as_str)) {
                ('?', None | Some("")) => {}
                (':', None) => return Err((name.into(), format!("the variable `{name}`"))),
                (_, None) | ('!', Some("")) => return Err((name.into(), format!("a value for `{name}`"))),
                (_, Some(value)) if open.is_none() && options::is_list(name) => {
                    let words =
                        options::words(value).ok_or_else(|| (name.into(), format!("whole words in `{name}`")))?;
                    script += &words.iter().map(|word| quote(word)).collect::<Vec<_>>().join(" ");
                }
                // Any open quotation is closed around the value.
                (_, Some(value)) => script.extend(open.into_iter().chain(quote(value).chars()).chain(open)),
            }
            rest = &rest[name.len() + 3..];
            continue;
        }
        let mut len = c.len_utf8();
        match (open, c) {
            (None | Some('"'), '\\') => len += rest[1..].chars().next().map_or(0, char::len_utf8),
            (None, '\'' | '"') => open = Some(c),
            (Some(mark), _) if mark == c => open = None,
            (Some('"'), '$') if rest.starts_with("$(") => {
                outer.push(open.take());
                len += 1;
            }
            (None, '(') => outer.push(None),
            (None, ')') => open = outer.pop().flatten(),
            _ => {}
        }
        script += &rest[..len];
        rest = &rest[len..];
    }
    Ok(script)
}
