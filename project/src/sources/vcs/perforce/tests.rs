//! The parts that need no `p4`.

use super::{
    Part, PerforceOptions,
    marshal::Record,
    server::command_for,
    view::{Mapping, View, escape, unescape},
};

fn view(lines: &[&str]) -> View {
    let mut view = View::new(false);
    lines.iter().for_each(|line| view.push(line).unwrap());
    view
}

#[test]
fn a_folder_is_mapped_whole_in_part_or_not_at_all() {
    let all = "//d/... //c/x/...";
    let whole = || Mapping::Whole("//c/x/a/".into());
    let partial = |folder: Option<&str>, line: &str| Mapping::Partial {
        folder: folder.map(str::to_owned),
        lines: vec![line.to_owned()],
    };
    let mapping = |lines: &[&str]| view(lines).mapping("//d/a/");

    assert_eq!(mapping(&[]), Mapping::Absent);
    assert_eq!(mapping(&["//d/ab/... //c/ab/...", "//d/* //c/*"]), Mapping::Absent);
    assert_eq!(mapping(&[all, "-//d/a/... //c/x/a/..."]), Mapping::Absent);
    assert_eq!(mapping(&["-//d/a/b/... //c/b/...", all]), whole());
    for harmless in ["+//d/a/b/... //c/b/...", "//d/a/b/... //c/x/a/b/...", "-//d/b*/... //c/x/b*/..."] {
        assert_eq!(mapping(&[all, harmless]), whole(), "{harmless}");
    }
    for line in ["-//d/a/b/... //c/x/a/b/...", "//d/a/f //c/f", "-//d/....o //c/x/....o", "//e/... //c/x/a/e/..."] {
        assert_eq!(mapping(&[all, line]), partial(Some("//c/x/a/"), line));
    }
    for line in ["//d/a/b/... //c/b/...", "//d/%%1/f //c/%%1", "//d/... //c/....txt"] {
        assert_eq!(mapping(&[line]), partial(None, line));
    }
}

#[test]
fn quotes_and_letter_case_are_read_as_the_server_does() {
    for exclusion in [r#""-//d/a b/..." "//c/a b/...""#, r#"-"//d/a b/..." "//c/a b/...""#] {
        assert_eq!(view(&["//d/... //c/...", exclusion]).mapping("//d/a b/"), Mapping::Absent);
    }
    let mut lenient = View::new(true);
    lenient.push("//D/... //c/...").unwrap();
    assert_eq!(lenient.mapping("//d/a/"), Mapping::Whole("//c/a/".into()));
    assert_eq!(view(&["//D/... //c/..."]).mapping("//d/a/"), Mapping::Absent);
    for bad in ["", "//d/...", "d c", "\"//d/... //c/...", "//a //b //c"] {
        assert!(View::new(false).push(bad).is_none(), "{bad}");
    }
}

#[test]
fn an_added_line_maps_its_folder_whatever_came_before() {
    let pieces = ["a", "b", "/", "...", "*", "%%1", "%", " ", "é", "@"];
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..5000 {
        let mut text = || (0..random.usize(..6)).map(|_| *random.choice(&pieces).unwrap()).collect::<String>();
        let name = text();
        assert_eq!(unescape(&escape(&name)), name);

        let mut view = view(&[&format!("\"//d/{}\" \"//c/{}\"", text(), text())]);
        let folder = format!("//d/{}/", escape(&name.replace('.', "x")));
        let _ = (view.mapping(&folder), view.users_of("//c/a/"), view.source_of("//c/a/"));
        view.push(&View::line(&folder, "//c/new one/")).unwrap();
        assert_eq!(view.mapping(&folder), Mapping::Whole("//c/new one/".into()));
        assert_eq!(view.source_of("//c/new one/"), Some(folder));
    }
}

#[test]
fn a_record_reads_back_and_no_start_of_it_passes_for_one() {
    let bytes = b"{s\x04\0\0\0codes\x05\0\0\0errors\x08\0\0\0severityi\x03\0\0\x000";
    let record = Record::read(&mut &bytes[..]).unwrap().unwrap();
    assert_eq!((record.text("code"), record.text("severity")), (Some("error"), Some("3")));
    assert_eq!(Record::read(&mut record.encode().as_slice()).unwrap(), Some(record));
    assert!((1..bytes.len()).all(|end| Record::read(&mut &bytes[..end]).is_err()));
    assert!(Record::read(&mut &b"{s\xff\xff\xff\xffshort"[..]).is_err());
}

#[test]
fn the_longest_host_and_then_the_longest_path_choose_the_command() {
    let commands = [("", "any"), ("/tools", "tools"), ("east", "east"), ("east/ship", "ship"), ("west:1777", "west")];
    let commands = commands.map(|(key, command)| (key.to_owned(), command.to_owned()));
    for (host, path, command) in [
        ("east.example.org:1666", "/ship/a", "ship"),
        ("east", "/shipping", "east"),
        ("east", "/tools/cc", "east"),
        ("eastern", "/tools/cc", "tools"),
        ("west", "/a", "any"),
        ("west:1777", "/a", "west"),
    ] {
        assert_eq!(command_for(&commands, host, path), command, "{host}{path}");
    }
    assert_eq!(command_for(&[], "east", "/a"), "p4");
}

#[test]
fn short_places_pass_over_vague_folders_and_keep_numbers() {
    assert_eq!(PerforceOptions::map_long("/depot/kite/main"), ["/pakman/depot/kite/main"]);
    assert_eq!(PerforceOptions::map_short("/x/y/z/main/latest")[..3], ["/pkg/z", "/pkg/y-z", "/pkg/y-z-main"]);
    assert_eq!(PerforceOptions::map_short("/x/y/dev/2.1"), ["/pkg/y-2.1", "/pkg/y-dev-2.1", "/pkg/x-y-dev-2.1"]);
    assert!(PerforceOptions::map_short("").is_empty());
}

#[test]
fn globs_become_patterns_that_take_in_at_least_as_much() {
    let globs = ["src/**", "**/*.h", "a@b", "doc/v[12].txt", "lib{*,*/**/*}"].map(str::to_owned).into();
    let part = Part { at: "p4:///d/a@1".parse().unwrap(), root: "/d/a".into(), globs };
    let patterns = ["src/...", "....h", "....h/...", "a%40b", "a%40b/...", "doc/v...", "lib..."];
    assert_eq!(part.patterns(), patterns.map(|pattern| format!("//d/a/{pattern}")));
}
