//! The three manifest lists, in bpkg's text format.
//!
//! `signature.manifest` signs the hash of `packages.manifest`, which holds those of `repositories.manifest` and of
//! each pool file.

use jibyard_archive::gzip::Piece;
use jibyard_catalog::{Generation, Settings, layout};
use jibyard_meta::{
    Digest, Record,
    manifest::{FIRST, NEXT, write_value},
};
use serde_json::Value;

use super::{Change, Files, Output, by_leaf, spans::Span};
use crate::IndexError;

const NAMESPACE: &str = "jib";

/// The keys of a record that open or close its manifest, or that have no place in one.
const SET_APART: [&str; 8] = ["package", "name", "version", "description", "summary", "module", "sha256sum", "prefix"];

pub(super) struct Manifests;

impl Output for Manifests {
    fn name(&self) -> &'static str {
        "manifests"
    }

    fn recipe(&self, _: &Generation) -> Option<String> {
        Some("1".into())
    }

    fn update(&self, change: &Change<'_>, files: &Files<'_>) -> Result<(), IndexError> {
        let repositories = repositories(change.after.settings());
        files.put(layout::fixed("repositories.manifest"), repositories.as_bytes())?;

        let head = summed(&Digest::of(repositories.as_bytes()));
        let parts = by_leaf::parts(change, files, head.len() as u64, |leaf| {
            let leaf = change.after.table(layout::RECORDS).leaf_text(leaf)?;
            let mut text = String::with_capacity(leaf.len());
            for line in leaf.lines() {
                write_package(&mut text, &change.after.parse_record(line)?);
            }
            text.shrink_to_fit();
            Ok(Piece { deflated: text.into_bytes(), crc: 0, len: 0 })
        })?;
        let spans: Vec<_> =
            [Span::New(head.into())].into_iter().chain(parts.into_iter().map(|part| part.deflated)).collect();
        let sum = files.splice(layout::fixed("packages.manifest"), &spans)?;

        let mut signature = summed(&sum);
        for key in change.signers {
            write_value(&mut signature, "signature", key.sign(NAMESPACE, sum.to_string().as_bytes())?.trim_end());
        }
        files.put(layout::fixed("signature.manifest"), signature.as_bytes())
    }
}

fn summed(sum: &Digest) -> String {
    let mut text = FIRST.to_owned();
    write_value(&mut text, "sha256sum", &sum.to_string());
    text
}

fn repositories(settings: &Settings) -> String {
    let mut text = FIRST.to_owned();
    write_value(&mut text, "role", "base");
    for (name, value) in
        [("url", &settings.base_url), ("summary", &settings.title), ("description", &settings.description)]
    {
        value.iter().for_each(|value| write_value(&mut text, name, value));
    }
    for (role, companions) in [("complement", &settings.complements), ("prerequisite", &settings.prerequisites)] {
        for companion in companions {
            text.push_str(NEXT);
            write_value(&mut text, "role", role);
            write_value(&mut text, "location", &companion.location);
            write_value(&mut text, "trust", &companion.fingerprint.to_string());
        }
    }
    text
}

fn write_package(text: &mut String, record: &Record) {
    let metadata = &record.metadata;
    text.push_str(NEXT);
    write_value(text, "name", metadata.name().as_str());
    write_value(text, "version", metadata.version().as_str());
    if let Some(prefix) = metadata.prefix() {
        write_value(text, "prefix", prefix);
    }
    let description = metadata.description().map(str::trim);
    let summary = metadata.get("Summary").and_then(Value::as_str).or(description.and_then(|text| text.lines().next()));
    summary.iter().for_each(|summary| write_value(text, "summary", summary));
    if let Some(description) = description.filter(|description| Some(*description) != summary) {
        write_value(text, "description", description);
        if metadata.get("Description-Type").is_none() {
            write_value(text, "description-type", "text/plain");
        }
    }
    let mut name = String::new();
    for (key, value) in metadata.fields() {
        name.clear();
        name.extend(
            key.chars().map(|c| if c.is_alphanumeric() || "_.+".contains(c) { c.to_ascii_lowercase() } else { '-' }),
        );
        if SET_APART.contains(&name.as_str()) {
            continue;
        }
        for item in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
            match item {
                Value::String(item) => write_value(text, &name, item),
                nested => write_value(text, &name, &nested.to_string()),
            }
        }
    }
    record.yanked.iter().for_each(|reason| write_value(text, "yanked", reason));
    write_value(text, "location", record.location.as_str());
    write_value(text, "sha256sum", &record.sha256.to_string());
}
