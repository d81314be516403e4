//! The options that change an archive's settings.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use jibyard_catalog::Settings;
use jibyard_installer::check_published_policy;
use jibyard_meta::{decode_text, read_yaml};
use jibyard_signer::PublicKey;
use serde_json::Value;

use crate::{
    failure::{Failure, Outcome},
    input,
};

#[derive(clap::Args)]
#[command(next_help_heading = "Settings (stored in the archive until changed)")]
pub(crate) struct SettingArgs {
    /// A YAML file of settings; the options below override it
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// What the archive is called
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// What the archive holds
    #[arg(long, value_name = "TEXT")]
    description: Option<String>,
    /// The archive's public address
    #[arg(long, value_name = "URL")]
    base_url: Option<String>,
    /// The keys by which dists/ is laid out [default: author,language,module]
    #[arg(long, value_name = "KEY,...")]
    facets: Vec<String>,
    /// How many facets an index combines, or `full` [default: full up to 5,000 names, else 1]
    #[arg(long, value_name = "N")]
    facet_depth: Option<String>,
    /// Outputs to leave out: facets, info, site; or `none`
    #[arg(long, value_name = "OUTPUT,...")]
    without: Vec<String>,
    /// How long signatures are valid, such as 30d [default: 1y]
    #[arg(long, value_name = "PERIOD")]
    expires: Option<String>,
    /// A folder of templates and assets that override those of the web site
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
    /// Go back to the web site's own templates and assets
    #[arg(long, conflicts_with = "templates")]
    reset_templates: bool,
}

impl SettingArgs {
    /// The site's new overrides, if they are to change.
    pub(crate) fn templates(&self) -> Outcome<Option<BTreeMap<String, String>>> {
        let given = self.templates.as_deref().map(jibyard_site::read_templates).transpose()?;
        Ok(given.or(self.reset_templates.then(BTreeMap::new)))
    }

    /// The changes, in the order to make them. Each is known to be valid.
    pub(crate) fn changes(&self) -> Outcome<Vec<(String, Value)>> {
        let list = |items: &[String]| (!items.is_empty()).then(|| items.join(","));
        let given = [
            ("title", self.title.clone()),
            ("description", self.description.clone()),
            ("base-url", self.base_url.clone()),
            ("facets", list(&self.facets)),
            ("facet-depth", self.facet_depth.clone()),
            ("without", list(&self.without)),
            ("expires", self.expires.clone()),
        ];
        let mut changes = self.config.as_deref().map(read_file).transpose()?.unwrap_or_default();
        for (key, value) in given.into_iter().filter_map(|(key, value)| Some((key, Value::from(value?)))) {
            Settings::default().set(key, &value)?;
            changes.push((key.to_owned(), value));
        }
        Ok(changes)
    }
}

/// Of a file of settings.
const FORMAT: u64 = 1;

fn read_file(path: &Path) -> Outcome<Vec<(String, Value)>> {
    let origin = path.to_string_lossy();
    let mut settings = match read_yaml(&input::read(path)?, &origin)? {
        Value::Object(settings) => settings,
        Value::Null => Default::default(),
        _ => return Err(Failure::error(format_args!("{origin}: it must be lines of `setting: value`"))),
    };
    match settings.shift_remove("format").map_or(Some(FORMAT), |format| format.as_str()?.parse().ok()) {
        Some(FORMAT) => {}
        Some(found) if found > FORMAT => {
            let cause = format!("it has format {found}, and this jib reads up to {FORMAT}\nhint: upgrade jib");
            return Err(Failure::error(format_args!("{origin}: {cause}")));
        }
        _ => return Err(Failure::error(format_args!("{origin}: `format` must be {FORMAT}"))),
    }
    for (key, value) in &mut settings {
        let in_file = |cause: String| Failure::error(format_args!("{origin}: {cause}"));
        read_named_files(key, value, path.parent().unwrap_or(Path::new(""))).map_err(in_file)?;
        Settings::default().set(key, value).map_err(|cause| in_file(cause.to_string()))?;
    }
    Ok(settings.into_iter().collect())
}

/// If `setting` takes files, puts the content of each, found from `folder`, in the place of its path.
pub(crate) fn read_named_files(setting: &str, value: &mut Value, folder: &Path) -> Result<(), String> {
    let setting = Settings::normal_key(setting);
    if setting != "policy" {
        return read_keys(&setting, value, folder);
    }
    if !value.is_null() {
        *value = policy(value, folder).map_err(|cause| format!("cannot set `policy`: {}", cause.message()))?.into();
    }
    Ok(())
}

/// The checked text of a policy. `given` is a file's path or, as `jib config` shows it, lines of text.
fn policy(given: &Value, folder: &Path) -> Outcome<String> {
    let given = given.as_str().ok_or_else(|| Failure::error("it takes the path of a policy file"))?;
    if given.contains('\n') {
        check_published_policy(given, "policy")?;
        return Ok(given.to_owned());
    }
    let path = folder.join(given);
    let origin = path.to_string_lossy();
    let bytes = input::read(&path)?;
    let text = decode_text(&bytes).map_err(|cause| Failure::error(format_args!("{origin}: {cause}")))?;
    check_published_policy(&text, &origin)?;
    Ok(format!("{}\n", text.trim_end()))
}

/// If `setting` lists maintainers, puts the key of each file in the place of its path.
fn read_keys(setting: &str, value: &mut Value, folder: &Path) -> Result<(), String> {
    let lists = match value {
        Value::Object(entries) if setting == "authorities" => entries.values_mut().collect(),
        value if setting.starts_with("authorities.") => vec![value],
        _ => Vec::new(),
    };
    for list in lists {
        if list.to_string().contains("PRIVATE KEY-----") {
            return Err(format!("cannot set `{setting}`: it is published, and takes public keys only"));
        }
        let items: Option<Vec<_>> = match &*list {
            Value::String(text) => Some(text.split([',', '\n']).collect()),
            Value::Array(items) => items.iter().map(Value::as_str).collect(),
            _ => None,
        };
        let Some(items) = items else { continue };
        let keys =
            items.into_iter().map(str::trim).filter(|item| !item.is_empty()).map(|item| public_key(item, folder));
        *list = keys.collect::<Result<_, _>>().map_err(|cause| format!("cannot set `{setting}`: {cause}"))?;
    }
    Ok(())
}

fn public_key(item: &str, folder: &Path) -> Result<String, String> {
    // Every OpenSSH key line has Base64 that starts this way after its type.
    let key = match item.split_whitespace().nth(1).is_some_and(|word| word.starts_with("AAAA")) {
        true => item.parse::<PublicKey>().map_err(|cause| cause.to_string()),
        false => PublicKey::load(folder.join(item)).map_err(|cause| cause.to_string()),
    };
    key.map(|key| key.to_string())
}
