//! The values of a manifest that speak to build bots.

/// The package configuration that a value for build bots belongs to, which is empty for all, and the rest of its name.
pub(crate) fn build_rule(name: &str) -> Option<(&str, &str)> {
    let starts = name.match_indices("build").map(|(at, _)| name.split_at(at));
    starts.filter(|(before, _)| before.is_empty() || before.ends_with('-')).find(|(before, rule)| {
        matches!(*rule, "builds" | "build-include" | "build-exclude" | "build-config" | "build-bot" | "build-auxiliary")
            || rule.starts_with("build-auxiliary-")
            || (!before.is_empty() && is_email(rule))
    })
}

pub(crate) fn is_email(name: &str) -> bool {
    matches!(name, "email" | "package-email" | "build-email" | "build-warning-email" | "build-error-email")
}
