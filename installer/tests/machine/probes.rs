use jibyard_installer::{Layer, Machine, MachineOptions};
use jibyard_resolver::Host;

use crate::{assert_says, machine};

fn probe(machine: &Machine, dependency: &str) -> Option<String> {
    machine.probe(&dependency.parse().unwrap()).unwrap()
}

#[test]
fn built_in_probes_find_what_a_machine_with_a_compiler_has() {
    let machine = machine(&[]).unwrap();
    for (name, ending) in [
        ("bin-sh", "/sh"),
        ("BIN-SH", "sh"),
        ("c_header-stdio.h", "/stdio.h"),
        ("c_inc-sys/types", "/sys/types.h"),
        ("c_lib-m", ""),
        ("file-/bin/sh", "/bin/sh"),
    ] {
        assert!(probe(&machine, name).is_some_and(|place| place.to_lowercase().ends_with(ending)), "{name}");
    }
    for name in ["bin-no-such", "c_header-no-such.h", "c_header-../bin/env", "c_lib-no-such", "file-etc", "p5-sh"] {
        assert_eq!(probe(&machine, name), None, "{name}");
    }
}

#[test]
fn a_constraint_is_met_only_by_a_known_version() {
    assert_eq!(probe(&machine(&[]).unwrap(), "bin-sh >= 0.1"), None);
    let machine = machine(&["provided: {bin-sh: 1}", "provided: {bin-sh: 2}"]).unwrap();
    assert!(probe(&machine, "bin-sh >= 2").unwrap().ends_with("/sh"));
    assert_eq!(probe(&machine, "bin-sh >= 3"), None);
}

#[test]
fn a_command_gets_the_name_as_an_argument_and_may_tell_place_and_version() {
    let script =
        "case $1 in good) echo 1.10; echo /opt/good;; mute|-x) ;; odd) echo oops >&2; exit 3;; *) exit 1;; esac";
    let machine = machine(&[&format!("probes:\n  my: [sh, -c, '{script}', probe]\n  gone: no-such-program")]).unwrap();
    assert_eq!(probe(&machine, "my-good >= 1.9").unwrap(), "/opt/good");
    assert_eq!(probe(&machine, "my-mute").unwrap(), "");
    for name in ["my-good >= 2", "my-mute >= 1", "my-other", "my--x", "mygood"] {
        assert_eq!(probe(&machine, name), None, "{name}");
    }
    assert_says(machine.probe(&"my-odd".parse().unwrap()).unwrap_err(), &["0.yaml:2", "my-odd", "oops"]);
    assert_says(machine.probe(&"gone-a".parse().unwrap()).unwrap_err(), &["0.yaml:3", "no-such-program"]);
}

#[test]
fn a_prefix_cannot_name_a_command() {
    let (file, mut options) = (tempfile::NamedTempFile::new().unwrap(), MachineOptions::default());
    std::fs::write(&file, "probes: {my: [echo]}").unwrap();
    options.layers.push(Layer::Rules(file.path().into()));
    assert_says(Machine::open(&options).unwrap_err(), &["cannot name commands"]);
}
