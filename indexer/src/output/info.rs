//! The `.info` file beside each pool file: its record, as YAML.

use std::collections::HashSet;

use jibyard_catalog::Generation;
use jibyard_meta::{Record, RelativePath};
use rayon::prelude::*;

use super::{Change, Files, Output};
use crate::IndexError;

pub(super) struct Info;

impl Output for Info {
    fn name(&self) -> &'static str {
        "info"
    }

    fn recipe(&self, _: &Generation) -> Option<String> {
        Some("1".into())
    }

    fn update(&self, change: &Change<'_>, files: &Files<'_>) -> Result<(), IndexError> {
        let path = |record: &Record| {
            RelativePath::new(format!("{}.info", record.location))
                .map_err(|cause| IndexError::output(self.name(), cause))
        };
        change.names.par_iter().try_for_each(|name| {
            let name = name.read()?;
            let [before, after] = [&name.before, &name.after].map(|lines| lines.lines().collect::<HashSet<_>>());
            let mut written = HashSet::new();
            for line in after.difference(&before) {
                let record = change.after.parse_record(line)?;
                files.put(path(&record)?, record.to_info().as_bytes())?;
                written.insert(record.location);
            }
            for line in before.difference(&after) {
                let record = change.after.parse_record(line)?;
                if !written.contains(&record.location) {
                    files.remove(&path(&record)?)?;
                }
            }
            Ok(())
        })
    }
}
