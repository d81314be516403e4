//! An output with no files, which is on in an archive that has the table of details.
//!
//! Version 0.1.0 looks for details among the texts, and would write indexes without them. It does not know this
//! output, and so refuses to change such an archive.

use jibyard_catalog::{Generation, layout};

use super::{Change, Files, Output};
use crate::IndexError;

pub(super) struct DetailsMark;

impl Output for DetailsMark {
    fn name(&self) -> &'static str {
        layout::DETAILS
    }

    fn recipe(&self, generation: &Generation) -> Option<String> {
        generation.table_names().any(|table| table == layout::DETAILS).then(|| "1".to_owned())
    }

    fn update(&self, _: &Change<'_>, _: &Files<'_>) -> Result<(), IndexError> {
        Ok(())
    }
}
