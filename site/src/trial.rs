//! Tries new templates on made-up pages of every kind.
//!
//! An archive may have no page of some kind yet, such as a list of dependents. A fault in that template would otherwise
//! stop whichever later publish first needs it.

use std::collections::BTreeMap;

use minijinja::{Value, value::Serde};
use serde::Deserialize;

use crate::theme::{self, Theme};

#[derive(Deserialize)]
struct Samples {
    /// It has every setting, since a template may rely on those of its own archive.
    site: serde_json::Value,
    pages: Vec<Sample>,
}

#[derive(Deserialize)]
struct Sample {
    template: String,
    /// What the page stands for, in words.
    about: String,
    page: serde_json::Value,
}

/// Fails with the first fault. `overrides` has the text of each of the maintainer's templates.
pub(crate) fn run(overrides: &BTreeMap<String, String>) -> Result<(), String> {
    let mut samples: Samples = serde_json::from_str(include_str!("trial.json")).map_err(|cause| cause.to_string())?;
    for name in overrides.keys().filter(|name| name.starts_with(theme::OWN_PAGES)) {
        samples.pages.push(Sample {
            template: name.clone(),
            about: "its own page".into(),
            page: serde_json::json!({}),
        });
    }

    let files = overrides.iter().map(|(name, text)| (name.clone(), text.clone().into_bytes()));
    let theme = Theme::new(files.collect(), Value::from(Serde(&samples.site)))?;
    for Sample { template, about, page } in &samples.pages {
        let rendered = theme.render(template, "site/sample.html", page);
        rendered.map_err(|cause| format!("{cause}\n  in a trial of `{template}` on {about}"))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_built_in_templates_pass() {
        assert_eq!(super::run(&Default::default()), Ok(()));
    }
}
