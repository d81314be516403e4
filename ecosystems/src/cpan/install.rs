//! How `jib install` treats a CPAN tarball.

use super::Cpan;
use crate::Install;

impl Install for Cpan {
    /// Only its `Makefile.PL` or `Build.PL` knows where its modules go.
    fn builds_releases(&self) -> bool {
        true
    }
}
