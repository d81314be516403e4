//! `jib config`: show and change an archive's settings.

use jibyard_catalog::Settings;
use jibyard_indexer::configure;
use serde_json::Value;

use crate::{
    archives::{Archives, Target},
    failure::{Failure, Outcome},
    options::{
        settings::{SettingArgs, read_named_files},
        write::{CheckedWriteArgs, WriteArgs},
    },
    ui::{Out, fields},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// KEY shows one setting; KEY=VALUE changes it, and KEY= restores its default [default: show all]
    #[arg(value_name = "KEY[=VALUE]")]
    words: Vec<String>,
    #[command(flatten)]
    checked: CheckedWriteArgs,
    #[command(flatten)]
    settings: SettingArgs,
}

pub(crate) fn run(args: Args) -> Outcome {
    let mut changes = args.settings.changes()?;
    let templates = args.settings.templates()?;
    let only_shows = changes.is_empty() && templates.is_none();
    let assignments = match args.words.as_slice() {
        [key] if !key.contains('=') && only_shows => return show(&args.checked.write, Some(key)),
        [] if only_shows => return show(&args.checked.write, None),
        [key, value] if !key.contains('=') => Some(vec![(key.as_str(), value.as_str())]),
        words => words.iter().map(|word| word.split_once('=')).collect(),
    };
    let assignments =
        assignments.ok_or_else(|| Failure::error("give one KEY to show, or KEY=VALUE for each change"))?;
    let value = |text: &str| if text.is_empty() { Value::Null } else { text.into() };
    for (key, mut value) in assignments.into_iter().map(|(key, text)| (key.to_owned(), value(text))) {
        read_named_files(&key, &mut value, "".as_ref()).map_err(Failure::error)?;
        changes.push((key, value));
    }
    args.checked.apply(|archive| configure(archive, &changes, templates.as_ref()))
}

fn show(args: &WriteArgs, key: Option<&String>) -> Outcome {
    // As it was typed, a word may be a remote's name.
    let typed = if args.repo.is_local() { args.repo.to_string() } else { args.repo.with_credentials() };
    let mut target = Target::named(&typed)?;
    target.trust(args.trust.clone());
    let archive = Archives(vec![target.open()?]);
    let mut settings = archive.0[0].generation().settings().to_fields();
    if let Some(key) = key.map(|key| Settings::normal_key(key)) {
        let value = archive.0[0].generation().settings().get(&key)?;
        settings = [(key, value)].into_iter().collect();
    }
    let mut out = Out::new();
    match settings.values().next().filter(|_| key.is_some()) {
        _ if args.json => out.json(&settings)?,
        Some(Value::Null) => {}
        Some(value) => out.line(fields::text("", value))?,
        None => {
            settings.values_mut().filter(|value| value.is_null()).for_each(|value| *value = "".into());
            fields::print(&mut out, &settings)?;
        }
    }
    out.finish()
}
