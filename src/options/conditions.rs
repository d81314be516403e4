//! `--target` and `--set`.

use jibyard_meta::{Metadata, buildfile::Target};
use jibyard_resolver::{Plan, Settings};

use crate::ui;

#[derive(clap::Args)]
pub(crate) struct ConditionArgs {
    /// Evaluate conditions for this machine, such as x86_64-w64-mingw32 [default: this one]
    #[arg(long, value_name = "TRIPLET", value_parser = target, help_heading = "Resolving")]
    target: Option<String>,
    #[command(flatten)]
    variables: SetArgs,
}

#[derive(clap::Args)]
pub(crate) struct SetArgs {
    /// Give a variable a value that no package can change: config.libfoo.tls=true
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment, help_heading = "Resolving")]
    set: Vec<(String, String)>,
}

impl SetArgs {
    pub(crate) fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.set = self.set.iter().cloned().collect();
        settings
    }
}

impl ConditionArgs {
    pub(crate) fn settings(&self) -> Settings {
        let mut settings = self.variables.settings();
        settings.target.clone_from(&self.target);
        settings
    }
}

fn target(text: &str) -> Result<String, &'static str> {
    text.parse::<Target>().map(|_| text.to_owned()).map_err(|_| "expected a triplet, such as x86_64-linux-gnu")
}

fn assignment(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as config.libfoo.tls=true")?;
    let is_part = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if !name.trim().split('.').all(is_part) {
        return Err("a variable's name has letters, digits, `_` and `.`; lib-foo's start with config.lib_foo.".into());
    }
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

/// Warns of each setting that no package of `plan` so much as mentions, which is most often a slip of the hand.
pub(crate) fn warn_of_idle(settings: &Settings, plan: &Plan) {
    for name in settings.set.keys() {
        let mentions = |package: &Metadata| {
            let conditions = package.get("Conditions").map(ToString::to_string).unwrap_or_default();
            let is_buildfile = |key: &str| key.trim_end_matches('2').to_ascii_lowercase().ends_with("-build");
            let mut buildfiles =
                package.fields().filter(|(key, _)| is_buildfile(key)).filter_map(|(_, it)| it.as_str());
            conditions.contains(name) || package.skeleton().contains(name) || buildfiles.any(|it| it.contains(name))
        };
        let short_for = plan.steps.iter().flat_map(|step| step.configuration.values.keys());
        if let Some(full) = short_for.clone().find(|full| full.ends_with(&format!(".{name}")))
            && !plan.steps.iter().any(|step| step.record.metadata.skeleton().contains(&format!("${name}")))
        {
            ui::warning(format_args!("`--set {name}` does not set `{full}`\nhint: give the full name"));
        } else if !plan.steps.iter().any(|step| mentions(&step.record.metadata)) {
            ui::warning(format_args!("no package of the plan uses `{name}`"));
        }
    }
}
