//! Values that a crate takes from its workspace with `workspace = true`.

use std::cell::OnceCell;

use jibyard_text::{MetaError, quote};
use serde_json::Value;

use super::{MANIFEST, read::package};
use crate::Files;

/// How many folders up the workspace's root is looked for.
const MAX_DEPTH: usize = 32;

pub(super) struct Workspace<'a> {
    files: &'a dyn Files,
    manifest: &'a Value,
    /// The `[workspace]` table, which is looked for only if something is inherited.
    table: OnceCell<Result<Value, MetaError>>,
}

impl<'a> Workspace<'a> {
    pub(super) fn new(files: &'a dyn Files, manifest: &'a Value) -> Self {
        Self { files, manifest, table: OnceCell::new() }
    }

    /// `own`, or what `[workspace.<section>]` has under `key` if `own` says to take that.
    pub(super) fn inherit(&self, section: &str, key: &str, own: &Value) -> Result<Value, MetaError> {
        if own["workspace"] != true {
            return Ok(own.clone());
        }
        let table = self.table.get_or_init(|| self.find()).as_ref().map_err(Clone::clone)?;
        table[section].get(key).cloned().ok_or_else(|| {
            let lack = match table {
                Value::Null => "no folder above it has a Cargo.toml with a `[workspace]`".to_owned(),
                _ => format!("`[workspace.{section}]` does not have it"),
            };
            self.files.error(MANIFEST, None, format_args!("{} is to come from the workspace, but {lack}", quote(key)))
        })
    }

    fn find(&self) -> Result<Value, MetaError> {
        if let Some(own) = self.manifest.get("workspace") {
            return Ok(own.clone());
        }
        let folders = match package(self.manifest)["workspace"].as_str() {
            Some(folder) => vec![format!("{folder}/")],
            None => (1..=MAX_DEPTH).map(|depth| "../".repeat(depth)).collect(),
        };
        for folder in folders {
            let root = self.files.toml(&format!("{folder}{MANIFEST}"))?;
            if let Some(table) = root.as_ref().and_then(|root| root.get("workspace")) {
                return Ok(table.clone());
            }
        }
        Ok(Value::Null)
    }
}
