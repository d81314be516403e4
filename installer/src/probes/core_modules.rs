//! The built-in probe for `perl` itself, and for the modules that come with Perl and with Raku.

use std::sync::OnceLock;

use jibyard_meta::scan::Language;

use super::{
    command::{Found, ProbeCommand},
    files,
};
use crate::MachineError;

/// Prints a module's file, and its version as we number it. It is only ever given a name from our own list.
const ASK_PERL: &str = r#"
my ($module, $place, $version) = (shift, $^X, $^V);
if ($module ne 'perl') {
    @INC = grep { m{^/} } @INC;
    (my $file = "$module.pm") =~ s{::}{/}g;
    ($place) = grep { -f } map { "$_/$file" } @INC or exit 1;
    $version = eval { require $file; $module->VERSION };
}
print "\n$place\n", $version ? eval { substr(version->new("$version")->normal, 1) } : '', "\n";
"#;

#[derive(Debug, Default)]
pub(super) struct CoreModules {
    /// `None` on a machine without Perl.
    perl: OnceLock<Option<ProbeCommand>>,
}

impl CoreModules {
    pub(super) fn find(&self, language: Language, module: &str) -> Result<Option<Found>, MachineError> {
        if language != Language::Perl {
            return Ok(files::find("bin-raku").map(|place| Found { place, version: None, output: String::new() }));
        }
        let command = |perl: String| ProbeCommand::built_in("perl", perl.into(), &["-e", ASK_PERL]);
        self.perl.get_or_init(|| files::find("bin-perl").map(command)).as_ref().map_or(Ok(None), |it| it.ask(module))
    }
}
