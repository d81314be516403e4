//! The built-in probe for the programs of the build2 toolchain.

use super::{
    command::{Found, ProbeCommand},
    files,
};
use crate::MachineError;

/// Prints the program's path and version, if it calls itself by the tool's name: `b` could be anything.
const ASK: &str = r#"set -f; tool=$1 place=$2; set -- $("$place" --version 2>/dev/null)
[ "${1-}" = "$tool" ] || exit 1
printf '%s\n%s\n' "$place" "${2-}""#;

#[derive(Debug)]
pub(super) struct Tools([(&'static str, ProbeCommand); 2]);

impl Default for Tools {
    fn default() -> Self {
        let command = |tool| ProbeCommand::built_in(tool, "/bin/sh".into(), &["-c", ASK, "sh", tool]);
        Self([("bin-b", command("build2")), ("bin-bpkg", command("bpkg"))])
    }
}

impl Tools {
    pub(super) fn find(&self, tool: &str) -> Result<Option<Found>, MachineError> {
        let known = self.0.iter().find(|(_, command)| command.prefix.eq_ignore_ascii_case(tool));
        let found = known.and_then(|(program, command)| Some((files::find(program)?, command)));
        found.map_or(Ok(None), |(place, command)| command.ask(&place))
    }
}
