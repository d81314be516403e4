//! People's text, in a message.

const MAX_QUOTED_CHARS: usize = 80;

/// The start of `text` in backquotes, with every invisible character escaped.
pub fn quote(text: &str) -> String {
    let mut quoted = String::from('`');
    let mut chars = text.chars();
    for c in chars.by_ref().take(MAX_QUOTED_CHARS) {
        match c {
            '\\' | '\'' | '"' => quoted.push(c),
            _ => quoted.extend(c.escape_debug()),
        }
    }
    quoted + if chars.next().is_some() { "...`" } else { "`" }
}
