//! The three manifest lists, in bpkg's text format.
//!
//! `signature.manifest` signs the hash of `packages.manifest`, which holds those of `repositories.manifest` and of
//! each pool file.

use jibyard_archive::{Document, gzip::Piece};
use jibyard_catalog::{Generation, Settings, Texts, layout};
use jibyard_meta::{
    Digest, Record,
    manifest::{FIRST, NEXT, write_value},
    native::bpkg,
};

use super::{Change, Files, Output, by_leaf, spans::Span};
use crate::IndexError;

const NAMESPACE: &str = "jib";

/// The keys by which a record tells that its manifest named a long text.
const TEXT_TYPES: [&str; 3] = ["Description-Type", "Package-Description-Type", "Changes-Type"];

pub(super) struct Manifests;

impl Output for Manifests {
    fn name(&self) -> &'static str {
        "manifests"
    }

    fn recipe(&self, _: &Generation) -> Option<String> {
        Some("2".into())
    }

    fn update(&self, change: &Change<'_>, files: &Files<'_>) -> Result<(), IndexError> {
        let repositories = repositories(change.after.settings());
        files.put(layout::fixed("repositories.manifest"), repositories.as_bytes())?;

        let head = summed(&Digest::of(repositories.as_bytes()));
        let parts = by_leaf::parts(change, files, head.len() as u64, |leaf| {
            let leaf = change.after.table(layout::RECORDS).leaf_text(leaf)?;
            let mut text = String::with_capacity(leaf.len());
            for line in leaf.lines() {
                write_package(&mut text, change.after, &change.after.parse_record(line)?)?;
            }
            Ok(Piece { deflated: text.into_bytes(), crc: 0, len: 0 })
        })?;
        let spans: Vec<_> = [Span::New(head.as_bytes().into())]
            .into_iter()
            .chain(parts.into_iter().map(|part| part.deflated))
            .collect();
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

fn write_package(text: &mut String, generation: &Generation, record: &Record) -> Result<(), IndexError> {
    let has_texts = record.metadata.fields().any(|(key, _)| TEXT_TYPES.contains(&key));
    let documents = if has_texts { documents(generation.texts(record)?) } else { Vec::new() };
    let texts: Vec<_> = documents.iter().filter_map(|it| Some((it.manifest_value()?, it.text.as_str()))).collect();
    text.push_str(NEXT);
    bpkg::write_package(text, &record.metadata, &texts);
    record.yanked.iter().for_each(|reason| write_value(text, "yanked", reason));
    write_value(text, "location", record.location.as_str());
    write_value(text, "sha256sum", &record.sha256.to_string());
    Ok(())
}

fn documents(texts: Texts) -> Vec<Document> {
    let package_description = texts.package_description();
    [texts.readme, package_description, texts.changes].into_iter().flatten().collect()
}
