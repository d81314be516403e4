//! The options that change an archive's settings.

use std::{io::Read, path::PathBuf};

use jibyard_catalog::Settings;
use jibyard_meta::{MAX_YAML_BYTES, read_yaml};
use serde_json::Value;

use crate::failure::{Failure, Outcome};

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
}

impl SettingArgs {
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
        let mut changes = self.config.as_ref().map(read_file).transpose()?.unwrap_or_default();
        for (key, value) in given.into_iter().filter_map(|(key, value)| Some((key, Value::from(value?)))) {
            Settings::default().set(key, &value)?;
            changes.push((key.to_owned(), value));
        }
        Ok(changes)
    }
}

fn read_file(path: &PathBuf) -> Outcome<Vec<(String, Value)>> {
    let (mut bytes, origin) = (Vec::new(), path.to_string_lossy());
    fs_err::File::open(path)?.take(MAX_YAML_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    let settings = match read_yaml(&bytes, &origin)? {
        Value::Object(settings) => settings,
        Value::Null => Default::default(),
        _ => return Err(Failure::error(format_args!("{origin}: it must be lines of `setting: value`"))),
    };
    for (key, value) in &settings {
        Settings::default().set(key, value).map_err(|cause| Failure::error(format_args!("{origin}: {cause}")))?;
    }
    Ok(settings.into_iter().collect())
}
