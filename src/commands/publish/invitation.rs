//! Says how clients reach an archive, when that is news.

use std::collections::HashSet;

use jibyard_catalog::Remote;
use jibyard_indexer::Report;

use crate::{
    commands::serve::DEFAULT_PORT,
    failure::Outcome,
    options::write::WriteArgs,
    ui::{self, Out},
};

pub(super) fn print(report: &Report, args: &WriteArgs) -> Outcome {
    let (mut out, repo) = (Out::new(), args.repo.to_string());
    out.line(format_args!("fingerprint: {}", report.fingerprint))?;
    let is_preview = report.base_url.is_none() && args.repo.is_local();
    let public = report.base_url.as_ref().unwrap_or(&repo);
    let address = if is_preview { format!("http://127.0.0.1:{DEFAULT_PORT}") } else { public.clone() };
    let mut lines = Vec::new();
    if report.created || report.settings.iter().any(|key| key == "base-url") {
        let name = Remote::default_name(public);
        lines.push(format!("  jib remote add {name} {} --trust {}", ui::quote(&address), report.fingerprint));
    }
    // Other clients speak only HTTP.
    lines.extend(native_lines(report, if address.starts_with("http") { &address } else { "https://ADDRESS" }));
    if !lines.is_empty() {
        let preview = format!("jib serve {}", ui::quote(&repo));
        out.line(match is_preview {
            true if report.created => {
                format!("\nHost the folder on any web server, or try `{preview}`. Clients then run:")
            }
            true => format!("\nWith `{preview}`, clients run:"),
            false => "\nClients run:".to_owned(),
        })?;
    }
    lines.iter().try_for_each(|line| out.line(line))?;
    out.finish()
}

/// For each ecosystem that has a new release, how its own client installs one.
fn native_lines(report: &Report, address: &str) -> Vec<String> {
    let (mut prefixes, mut lines, mut notes) = (HashSet::new(), Vec::new(), Vec::new());
    for release in report.added.iter().rev().filter_map(|identity| report.native.get(identity)) {
        if let Some(ecosystem) = release.identity().native_file().and(release.ecosystem())
            && (report.base_url.is_some() || !ecosystem.needs_base_url())
            && prefixes.insert(ecosystem.prefix())
        {
            notes.extend(ecosystem.install_note(address).map(|(sentence, text)| format!("{sentence}\n  {text}")));
            let words = ecosystem.install_command(release, address);
            let words: Vec<_> = words.iter().map(|word| ui::quote(word)).collect();
            lines.extend((!words.is_empty()).then(|| format!("  {}", words.join(" "))));
        }
    }
    lines.extend(notes);
    lines
}
