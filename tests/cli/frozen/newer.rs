//! A file of a later format is refused, with advice, and is left as it is.

use super::{jib, text, thawed};

const PIN: &str = "home/pins/5d7d385392ec63179ad8cbc9ef5c3886.json";
const GET: &str = "get workspace-fetched --offline";
const REFRESH: &str = "refresh --repo archive-used";

#[test]
fn each_format_refuses_a_higher_number() {
    let sandbox = thawed();
    jib(&sandbox, "list --prefix prefix").succeeds();
    jib(&sandbox, "mirror archive-used copy").succeeds();
    // The sample, where it is put, and a command that reads it there.
    for (sample, place, command) in [
        ("home/remotes.json", "", "remote remove main"),
        (PIN, "", "search --offline"),
        ("state/policy.yaml", "home/policy.yaml", "resolve app --offline"),
        ("state/mine.kinds", "home/kinds/mine", "kinds"),
        ("state/settings.yaml", "", "publish packages/unsigned.jib --repo public --config state/settings.yaml"),
        ("state/jib.lock", "", "resolve app --offline --lock state/jib.lock"),
        ("state/pending.json", "archive-used/.pending", REFRESH),
        ("state/pending.json", "archive-used/.pending", "gc --repo archive-used"),
        ("state/partial.json", "copy/.partial", "mirror archive-used copy"),
        ("prefix/.jib/installed.json", "", "uninstall app --prefix prefix"),
        ("prefix/.jib/control/app-1-local/files.json", "", "list --verify --prefix prefix"),
        ("state/pending.json", "prefix/.jib/journal.json", "uninstall app --prefix prefix"),
        ("workspace/jib.workspace", "workspace-fetched/jib.workspace", GET),
        ("workspace-fetched/jib.lock", "", GET),
        ("workspace-fetched/.jib/state.json", "", GET),
        ("workspace-fetched/.jib/tree.json", "", "run build workspace-fetched"),
        ("workspace-fetched/.jib/generated.json", "", "pack workspace-fetched"),
    ] {
        let (old, path) = (text(&sandbox, sample), if place.is_empty() { sample } else { place });
        let (before, after) = old.split_once("format").unwrap();
        let newer = format!("{before}format{}", after.replacen('1', "2", 1));
        sandbox.write(path, &newer);
        jib(&sandbox, command).exits(2).says("upgrade jib");
        assert_eq!(text(&sandbox, path), newer);
        std::fs::remove_file(sandbox.path(path)).unwrap();
        sandbox.write(sample, old);
    }
}

#[test]
fn so_does_the_trust_state_inside_a_pin() {
    let sandbox = thawed();
    sandbox.write(PIN, text(&sandbox, PIN).replace("    \"format\": 1", "    \"format\": 2"));
    jib(&sandbox, "search --offline").exits(2).says("upgrade jib");
}

#[test]
fn so_do_a_package_a_manifest_list_and_trust_metadata() {
    let sandbox = thawed();
    jib(&sandbox, "info packages/newer.jib").exits(2).says("upgrade jib");
    sandbox.write("packages.manifest", text(&sandbox, "archive/packages.manifest").replacen(": 1", ": 2", 1));
    jib(&sandbox, "info packages.manifest").exits(2).says("only version 1");
    let root = "archive/trust/1.root.json";
    sandbox.write(root, text(&sandbox, root).replace("\"spec_version\":\"1.", "\"spec_version\":\"2."));
    jib(&sandbox, "search --repo archive").exits(2).says("upgrade jib");
}

#[test]
fn an_archive_with_a_later_setting_output_and_table_is_read_but_not_changed() {
    let sandbox = thawed();
    sandbox.shell("cp -R archive-used-extended/* archive-used").succeeds();
    jib(&sandbox, "resolve app --repo archive-used").succeeds();
    jib(&sandbox, "yank app --repo archive-used").exits(2).says("the setting `quota`").says("upgrade jib");
}
