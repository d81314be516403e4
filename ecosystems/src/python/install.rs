//! How `jib install` treats wheels and sdists.

use super::{Python, WHEEL_ENDING, interpreter, tags};
use crate::{Install, Question, Release};

impl Install for Python {
    fn is_binary(&self, file_name: &str) -> bool {
        file_name.ends_with(WHEEL_ENDING)
    }

    fn preference(&self, file_name: &str) -> Vec<u32> {
        tags::preference(file_name)
    }

    fn folder(&self, release: &Release) -> Option<String> {
        self.is_binary(&release.file_name).then(|| "lib".to_owned())
    }

    /// A wheel may keep modules in `NAME.data/purelib` or `platlib`, which belong beside its others.
    fn is_lifted(&self, release: &Release, folder: &str) -> bool {
        self.is_binary(&release.file_name) && (folder.ends_with(".data/purelib") || folder.ends_with(".data/platlib"))
    }

    fn question(&self) -> Option<Question> {
        Some(interpreter::QUESTION)
    }
}
