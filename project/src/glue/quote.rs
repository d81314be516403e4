//! Keeps text as text in the shell, make and CMake, and refuses what one of them cannot hold.

use crate::tree::Node;

/// `text` as one word for `/bin/sh`, always in quotes.
pub fn shell_word(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// The right side of an assignment. `$()` is nothing, and keeps a backslash or a blank from being read as syntax.
pub(super) fn make(text: &str) -> String {
    let lead = if text.starts_with(char::is_whitespace) { "$()" } else { "" };
    lead.to_owned() + &text.replace('$', "$$").replace('\\', r"\$()").replace('#', r"\#")
}

/// The inside of a quoted argument.
pub(super) fn cmake(text: &str) -> String {
    let escaped = |c: char| ("\\\"$@".contains(c).then_some('\\')).into_iter().chain([c]);
    text.chars().flat_map(escaped).collect()
}

pub(super) fn check(node: &Node) -> Result<(), String> {
    let subfolders = node.needs.iter().filter_map(|need| need.subfolder.as_ref());
    let templates = node.templates.iter().map(|(path, _)| path);
    for path in [&node.folder].into_iter().chain(&node.result).chain(&node.exports).chain(subfolders).chain(templates) {
        let text = path.to_str().ok_or_else(|| format!("the path `{}` is not UTF-8", path.display()))?;
        if path.is_absolute() {
            return Err(format!("the path `{text}` is absolute, so the tree could not be moved"));
        }
        if let Some(c) = text.chars().find(|c| c.is_control() || ";:\\".contains(*c)) {
            let (text, c) = (text.escape_debug(), c.escape_debug());
            return Err(format!(
                "the path `{text}` holds `{c}`, which a search path or CMake would take for a separator"
            ));
        }
    }
    if let Some((name, _)) = node.parameters.iter().find(|(_, value)| value.contains(char::is_control)) {
        return Err(format!("the parameter `{name}` holds a line break or another control character"));
    }
    let is_name = |name: &str| name.starts_with("JIB_") && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if let Some(name) = node.environment.keys().find(|name| !is_name(name)) {
        return Err(format!("`{name}` cannot be a variable of a build"));
    }
    match node.build.iter().chain(&node.clean).chain(node.environment.values()).any(|text| text.contains('\0')) {
        true => Err("a script or a variable holds a zero byte".into()),
        false => Ok(()),
    }
}
