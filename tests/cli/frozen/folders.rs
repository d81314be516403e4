//! Source folders of other ecosystems, each beside the `.jib` file that the first release packed from it.

use super::{jib, text, thawed};
use crate::support::Sandbox;

const FOLDERS: &str = "folders/npm folders/perl folders/raku";

fn published() -> Sandbox {
    let sandbox = thawed();
    jib(&sandbox, "publish folders/npm.jib folders/perl.jib folders/raku.jib --repo public --without site").succeeds();
    sandbox
}

#[test]
fn an_unchanged_folder_is_already_published() {
    let sandbox = published();
    for name in ["npm", "perl", "raku"] {
        let link =
            |path: String| jib(&sandbox, &format!("info --json {path}")).succeeds().json()[0]["Repository"].clone();
        assert_ne!(link(format!("folders/{name}")), link(format!("folders/{name}.jib")), "{name} is packed as it was");
    }
    for option in ["--json", "--json --repair"] {
        let report = jib(&sandbox, &format!("publish {FOLDERS} --repo public {option}")).succeeds().json().remove(0);
        assert_eq!(report["Unchanged"], 3);
    }
}

#[test]
fn a_folder_still_restores_the_file_that_was_packed_from_it() {
    let sandbox = published();
    sandbox.shell("rm public/pool/o/*.jib").succeeds();
    let report = jib(&sandbox, "publish folders/npm --repo public --repair --json").succeeds().json().remove(0);
    assert_ne!(report["Repaired"], 0);
    jib(&sandbox, "verify --repo public").succeeds();
}

#[test]
fn a_changed_folder_is_still_refused() {
    let sandbox = published();
    sandbox.write("folders/raku/lib/Sail.rakumod", "unit class Sail;\n");
    let refusal = jib(&sandbox, "publish folders/raku --repo public").exits(2).says("changed: lib/Sail.rakumod");
    assert!(!refusal.stderr.contains("META.info") && !refusal.stderr.contains(".precomp"), "{}", refusal.stderr);

    sandbox.write("folders/npm/package.json", text(&sandbox, "folders/npm/package.json").replace("Test A", "Other A"));
    jib(&sandbox, "publish folders/npm --repo public").exits(2).says("changed: package.json");

    sandbox.write("folders/perl/_jib/META.info", "Author: Other Author\n");
    jib(&sandbox, "publish folders/perl --repo public").exits(2).says("changed: _jib/META.info");
}
