//! The Lua that pakfiles and `.pakman` files run in: its library, its limits, and the settings.
#![cfg(test)]

use jibyard_project::{Pakfiles, sources::PerforceOptions};

fn settings(source: &str) -> Result<Pakfiles, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(".pakman");
    std::fs::write(&path, source).unwrap();
    Pakfiles::with_settings(&path, false).map_err(|error| error.to_string())
}

#[track_caller]
fn printed(source: &str) -> String {
    settings(source).unwrap().take_printed()
}

#[track_caller]
fn fails(source: &str, cause: &str) {
    let error = settings(source).err().unwrap_or_else(|| panic!("`{source}` ran to its end"));
    assert!(error.contains(cause), "{source}: {error}");
}

#[test]
fn locations_convert_between_text_and_tables() {
    let cases = [
        (r#"pmlib.uriParse("lib?fast;to=%3A%2F%3F").params.to"#, ":/?"),
        (r#"pmlib.uriParse("lib?fast;to=1").params[1]"#, "fast"),
        (r#"pmlib.uriParse("lib?fast").path"#, "lib"),
        (r#"table.concat(pmlib.uriParse("lib?;;c").params, "|")"#, "||c"),
        (r#"pmlib.uriGen{ params = {"fast", to = ":/?"} }"#, "?fast;to=%3A%2F%3F"),
        (r#"pmlib.uriGen("?to=:/?&fast")"#, "?fast;to=%3A%2F%3F"),
        (r#"pmlib.uriGen("?n=3;n=2;m=1;fast")"#, "?fast;m=1;n=2"),
        (r#"pmlib.uriGen("lib", "p4://yard/top")"#, "p4://yard/lib"),
        (r#"pmlib.uriGen("lib", "p4://yard/top/")"#, "p4://yard/top/lib"),
        (r#"pmlib.uriGen("lib", "../")"#, "../lib"),
        (r#"pmlib.uriGen("lib?fast", {path = "top/", version = "7"})"#, "top/lib@7?fast"),
        (r#"pmlib.uriGen("?n=1", "/lib/pak")"#, "/lib/pak?n=1"),
        (r#"pmlib.uriGen("p4://other/lib", "p4://yard/top@7")"#, "p4://other/lib@7"),
        (r#"pmlib.uriGen(pmlib.uriGen("../../c", "../a/b"), "/1/2/3/4")"#, "/1/c"),
        (r#"pmlib.uriGen("../../c", pmlib.uriGen("../a/b", "/1/2/3/4"))"#, "/1/c"),
        (r#"pmlib.uriGen("p4://yard/a%2Fb@7?v=debug#bin")"#, "p4://yard/a/b@7?v=debug#bin"),
        (r#"pmlib.hash("a")"#, "t2000"),
        (r#"pmlib.hash("ab", 16, "01")"#, "1010001101000110"),
        (r#"pmlib.mapLong{rootPath = "/depot/lib/main"}[1]"#, "/pakman/depot/lib/main"),
        (
            r#"table.concat(pmlib.mapShort{rootPath = "/x/y/dev/2.0"}, " ")"#,
            "/pkg/y-2.0 /pkg/y-dev-2.0 /pkg/x-y-dev-2.0",
        ),
        ("sys.version", "0.996"),
    ];
    for (expression, expected) in cases {
        assert_eq!(printed(&format!("io.write({expression})")), expected, "{expression}");
    }
}

#[test]
fn patterns_match_as_in_luas_own_library() {
    const PIECES: [&str; 24] = [
        "a", "b", ".", "%a", "%d", "%S", "[ab]", "[^a]", "[a-c1]", "[]a]", "*", "+", "-", "?", "(a)", "(.-)", "(%w+)",
        "()", "^", "$", "%b()", "%f[%w]", "(.)%1", "%(",
    ];
    let mut random = fastrand::Rng::with_seed(7);
    let mut source = String::from(
        r#"local lines = {}
        local function note(is_ok, ...)
           local words = {...}
           for index = 1, select('#', ...) do words[index] = tostring(words[index]) end
           lines[#lines + 1] = is_ok and table.concat(words, "|") or "error"
        end
        local function all(subject, pattern)
           local found = ""
           for one, two in subject:gmatch(pattern) do found = found .. one .. "," .. tostring(two) .. ";" end
           return found
        end
        local function try(subject, pattern, from)
           note(true, subject, pattern, from)
           note(pcall(string.find, subject, pattern, from))
           note(pcall(string.find, subject, pattern, from, true))
           note(pcall(string.match, subject, pattern, from))
           note(pcall(string.gsub, subject, pattern, "<%0%%%1>"))
           note(pcall(string.gsub, subject, pattern, {a = "A"}, 2))
           note(pcall(all, subject, pattern))
        end
        "#,
    );
    for _ in 0..300 {
        let subject: String =
            (0..random.usize(..9)).map(|_| random.choice("aab1 ()]".chars().collect::<Vec<_>>()).unwrap()).collect();
        let pattern: String = (0..random.usize(..5)).map(|_| PIECES[random.usize(..PIECES.len())]).collect();
        source += &format!("try({subject:?}, {pattern:?}, {})\n", random.i32(-3..5));
    }
    let theirs: String = mlua::Lua::new().load(format!("{source} return table.concat(lines, '\\n')")).eval().unwrap();
    let ours = printed(&format!("{source} io.write(table.concat(lines, '\\n'))"));
    for (ours, theirs) in
        ours.split('\n').collect::<Vec<_>>().chunks(7).zip(theirs.split('\n').collect::<Vec<_>>().chunks(7))
    {
        assert_eq!(ours, theirs);
    }
    assert_eq!(ours.len(), theirs.len());
}

#[test]
fn no_loop_outlasts_the_limit_on_steps() {
    let loops = [
        "while true do end",
        "while true do pcall(function() while true do end end) end",
        "xpcall(function() while true do end end, function() while true do end end)",
        "while true do coroutine.resume(coroutine.create(function() while true do end end)) end",
        "coroutine.wrap(function() while true do end end)()",
        "pcall(string.find, ('a'):rep(100), ('a*'):rep(30) .. 'b')",
        "('a'):rep(1e6):find(('a'):rep(5e5) .. 'b', 1, true)",
    ];
    for source in loops {
        fails(&format!("local _; {source}"), "the limit of 10 million steps");
    }
}

#[test]
fn memory_output_and_depth_are_bounded() {
    fails("local text = 'x' while true do text = text .. text end", "128 MiB");
    fails("while true do print(('x'):rep(1000)) end", "1 MiB");
    fails("string.find(('a'):rep(1e5), ('a?'):rep(1e5))", "pattern too complex");
    fails("local function deeper() return 1 + deeper() end deeper()", "stack overflow");
    fails("table.insert({}, -2^31 + 1, 1)", "out of bounds");
    fails(&"-".repeat((1 << 20) + 1), "1 MiB");
    assert_eq!(printed("print(#(''):rep(2^31 - 1))"), "0\n");
}

#[test]
fn bytecode_and_the_ways_out_of_the_sandbox_are_absent() {
    fails("\x1bLuaQ", "compiled Lua");
    fails(r#"assert(loadstring("\27LuaQ"))"#, "compiled Lua");
    fails(
        r#"local pieces = {"\27", "LuaQ"} assert(load(function() return table.remove(pieces, 1) end))"#,
        "compiled Lua",
    );
    fails("getfenv(0).os.execute('true')", "needs the consent");
    fails("getfenv(pcall).io.open('x', 'w')", "needs the consent");
    assert_eq!(
        printed("print(debug, package, newproxy, string.dump, loadstring('return 1')())"),
        "nil\tnil\tnil\tnil\t1\n"
    );
}

#[test]
fn settings_give_the_commands_and_the_mapping() {
    let configured = |source: &str, mut options: PerforceOptions| {
        settings(source).unwrap().configure(&mut options);
        let places = options.mapping.unwrap()("/depot/lib/main").unwrap().unwrap_or_default();
        let commands: Vec<_> = options.commands.iter().map(|(served, command)| format!("{served}={command}")).collect();
        (commands.join(", "), places.first().cloned())
    };
    let usual = PerforceOptions::default;
    assert_eq!(configured("vcs.p4.command = 'p4 -c mine'", usual()), ("=p4 -c mine".into(), None));
    assert_eq!(configured("vcs.p4.command = {[''] = 'p4 -c mine'}", usual()).0, "=p4 -c mine");
    let several = "mapping = pmlib.mapShort vcs.p4.command = {yard = 'p4', ['yard/tools'] = 'p4 -c tools'}";
    assert_eq!(configured(several, usual()), ("yard=p4, yard/tools=p4 -c tools".into(), Some("/pkg/lib".into())));

    let mut given = usual();
    given.commands.push((String::new(), "other".into()));
    given.mapping = Some(std::sync::Arc::new(|_| Ok(Some(vec!["/given".into()]))));
    assert_eq!(configured(several, given), ("=other".into(), Some("/given".into())));

    fails("vcs.p4.command = {1}", "`vcs.p4.command` must be");
    fails("\naddHook('onLunch', print)", ".pakman:2: there is no hook `onLunch`");
}
