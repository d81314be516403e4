//! One Lua state with its limits, and the functions that it gets from us.

use std::{
    path::Path,
    process::Command,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use mlua::{
    FromLuaMulti, Function, HookTriggers, IntoLuaMulti, Lua, LuaOptions, LuaString, StdLib, Table, Value, VmState,
};

use super::{
    PakfileError, Reader,
    pattern::{Capture, Matcher, PatternError},
};
use crate::{
    paths::{between, or_dot, tidy},
    sources::PerforceOptions,
    withhold_settings,
};

/// For one pakfile, or one call of its functions.
const MAX_STEPS: u64 = 10_000_000;
const MAX_TOTAL_STEPS: u64 = 500_000_000;
/// One step can copy a large string, so steps alone do not bound the time.
const MAX_TIME: Duration = Duration::from_secs(20);
const MAX_MEMORY: usize = 128 << 20;
const MAX_OUTPUT: usize = 1 << 20;
const MAX_MAPPED_PATH: usize = 1 << 10;
const STEPS_PER_HOOK: u32 = 100;
const STEPS_PER_READ: u64 = 1000;
/// The version of Pakman whose guide is followed.
const PAKMAN_VERSION: f64 = 0.996;

#[derive(Clone, Copy, Debug, thiserror::Error)]
enum Limit {
    #[error("it passes the limit of 10 million steps")]
    Steps,
    #[error("with it, the workspace's pakfiles pass the limit of 500 million steps")]
    TotalSteps,
    #[error("it passes the limit of 20 seconds")]
    Time,
    #[error("with it, the workspace's pakfiles pass the limit of 128 MiB of memory")]
    Memory,
    #[error("with it, the workspace's pakfiles print more than the limit of 1 MiB")]
    Output,
}

/// What scripts may do, and what they have used and said.
#[derive(Default)]
pub(super) struct Account {
    pub(super) has_consent: bool,
    pub(super) total_steps: u64,
    pub(super) printed: String,
    pub(super) warnings: Vec<String>,
    steps: u64,
    deadline: Option<Instant>,
    passed: Option<Limit>,
}

impl Account {
    fn spend(&mut self, steps: u64) -> mlua::Result<()> {
        self.steps += steps;
        self.total_steps += steps;
        let limits = [
            (self.steps > MAX_STEPS, Limit::Steps),
            (self.total_steps > MAX_TOTAL_STEPS, Limit::TotalSteps),
            (self.deadline.is_some_and(|deadline| Instant::now() > deadline), Limit::Time),
            (self.printed.len() > MAX_OUTPUT, Limit::Output),
        ];
        self.passed = self.passed.or(limits.into_iter().find(|(is_passed, _)| *is_passed).map(|(_, limit)| limit));
        self.passed.map_or(Ok(()), |limit| Err(mlua::Error::runtime(limit)))
    }
}

#[derive(Clone, Default)]
pub(super) struct SharedAccount(Arc<Mutex<Account>>);

impl SharedAccount {
    pub(super) fn lock(&self) -> MutexGuard<'_, Account> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct Machine {
    pub(super) lua: Lua,
    account: SharedAccount,
    host: Table,
    /// The tables of package.lua, expansion.lua and settings.lua, by those names.
    modules: Table,
}

impl Machine {
    pub(super) fn new(account: &SharedAccount) -> mlua::Result<Self> {
        let libraries = StdLib::TABLE | StdLib::STRING | StdLib::MATH | StdLib::IO | StdLib::OS;
        let lua = Lua::new_with(libraries, LuaOptions::default())?;
        let host = host_functions(&lua, account)?;
        let load = |name: &str, source: &'static str| lua.load(source).set_name(format!("={name}")).into_function();

        load("string", include_str!("strings.lua"))?.call::<()>(&host)?;
        let compile: Function = load("guard", include_str!("guard.lua"))?.call(&host)?;
        lua.globals().set("pmlib", load("pmlib", include_str!("pmlib.lua"))?.call::<Table>(&host)?)?;
        lua.globals().set("sys", system_facts(&lua)?)?;
        let with_schema: Function = load("params", include_str!("params.lua"))?.call(())?;
        let loading: Table = load("loading", include_str!("loading.lua"))?.call((&host, compile))?;
        let package: Table = load("package", include_str!("package.lua"))?.call((&host, &loading, with_schema))?;
        let expansion: Table = load("expansion", include_str!("expansion.lua"))?.call(&host)?;
        let settings: Table = load("settings", include_str!("settings.lua"))?.call((&loading, &package))?;
        let modules =
            lua.create_table_from([("package", package), ("expansion", expansion), ("settings", settings)])?;

        // Only a global hook follows into coroutines.
        let counted = account.clone();
        lua.set_global_hook(HookTriggers::new().every_nth_instruction(STEPS_PER_HOOK), move |_, _| {
            counted.lock().spend(STEPS_PER_HOOK.into()).map(|()| VmState::Continue)
        })?;
        lua.set_memory_limit(MAX_MEMORY)?;
        Ok(Self { lua, account: account.clone(), host, modules })
    }

    /// Calls a function of one of our modules, within the limits. `file` names the culprit in an error.
    pub(super) fn call<R: FromLuaMulti>(
        &self,
        file: &str,
        reader: Reader<'_>,
        (module, function): (&str, &str),
        arguments: impl IntoLuaMulti,
    ) -> Result<R, PakfileError> {
        {
            let mut account = self.account.lock();
            account.steps = 0;
            account.passed = None;
            account.deadline = Some(Instant::now() + MAX_TIME);
        }
        let result = self.lua.scope(|scope| {
            let read = |lua: &Lua, (base, name): (String, String)| self.read(lua, reader, &base, &name);
            self.host.raw_set("read", scope.create_function(read)?)?;
            self.modules.get::<Table>(module)?.get::<Function>(function)?.call(arguments)
        });
        let passed = self.account.lock().passed;
        match passed {
            Some(limit) => Err(PakfileError::new(file, limit)),
            None => result.map_err(|error| explain(file, &error)),
        }
    }

    fn read(&self, lua: &Lua, reader: Reader<'_>, base: &str, name: &str) -> mlua::Result<(Option<LuaString>, String)> {
        self.account.lock().spend(STEPS_PER_READ)?;
        let start = Instant::now();
        let read = reader(base, name);
        // A slow server is not the script's fault.
        if let Some(deadline) = &mut self.account.lock().deadline {
            *deadline += start.elapsed();
        }
        match read {
            Ok(file) => Ok((Some(lua.create_string(file.bytes)?), file.uri)),
            Err(error) => Ok((None, error.to_string())),
        }
    }
}

/// Lua's own words, without the trace of our modules that follows them.
pub(super) fn explain(file: &str, error: &mlua::Error) -> PakfileError {
    match error {
        mlua::Error::MemoryError(_) => PakfileError::new(file, Limit::Memory),
        mlua::Error::CallbackError { cause, .. } => explain(file, cause),
        mlua::Error::RuntimeError(text) => {
            let words = text.split("\nstack traceback:").next().unwrap_or_default();
            PakfileError::new(file, format_args!("{words:.2000}"))
        }
        other => PakfileError::new(file, other),
    }
}

fn host_functions(lua: &Lua, account: &SharedAccount) -> mlua::Result<Table> {
    let host = lua.create_table()?;
    let shared = account.clone();
    host.set("spend", lua.create_function(move |_, steps: u64| shared.lock().spend(steps))?)?;

    let shared = account.clone();
    let has_consent = move |_: &Lua, ()| {
        let mut account = shared.lock();
        if account.has_consent {
            // A program may take as long as a hook may.
            account.deadline = None;
        }
        Ok(account.has_consent)
    };
    host.set("has_consent", lua.create_function(has_consent)?)?;

    let shared = account.clone();
    let say = move |_: &Lua, text: LuaString| {
        let mut account = shared.lock();
        account.printed += &text.to_string_lossy();
        let spent = account.spend(0);
        let end = account.printed.floor_char_boundary(MAX_OUTPUT);
        account.printed.truncate(end);
        spent
    };
    host.set("say", lua.create_function(say)?)?;

    let shared = account.clone();
    let warn = move |_: &Lua, text: LuaString| {
        let mut account = shared.lock();
        account.warnings.push(format!("{:.2000}", text.to_string_lossy()));
        account.spend(STEPS_PER_READ)
    };
    host.set("warn", lua.create_function(warn)?)?;

    let shared = account.clone();
    host.set("search", lua.create_function(move |lua, arguments| search(lua, &shared, arguments))?)?;

    let join = |_: &Lua, (folder, path): (String, String)| Ok(tidy(&Path::new(&folder).join(path)));
    host.set("join", lua.create_function(join)?)?;
    let way = |_: &Lua, (from, to): (String, String)| Ok(or_dot(between(from.as_ref(), to.as_ref())));
    host.set("way", lua.create_function(way)?)?;
    host.set("map_long", lua.create_function(|_, root: String| Ok(PerforceOptions::map_long(short(&root)?)))?)?;
    host.set("map_short", lua.create_function(|_, root: String| Ok(PerforceOptions::map_short(short(&root)?)))?)?;
    host.set("withheld", lua.create_table_from(withheld_settings().into_iter().map(|name| (name, true)))?)?;
    Ok(host)
}

/// What a mapping gives grows with the square of its path, and is made outside Lua's memory.
fn short(root: &str) -> mlua::Result<&str> {
    if root.len() > MAX_MAPPED_PATH {
        Err(mlua::Error::runtime("the path to map is over 1 KiB long"))
    } else {
        Ok(root)
    }
}

/// The first and last position of a match and its captures, or else what is wrong with the pattern.
type Found = (Option<usize>, Option<usize>, Option<Table>, Option<String>);

fn search(
    lua: &Lua,
    account: &SharedAccount,
    (subject, pattern, from, mode): (LuaString, LuaString, usize, String),
) -> mlua::Result<Found> {
    let subject = subject.as_bytes();
    let pattern = pattern.as_bytes();
    let allowance = MAX_STEPS.saturating_sub(account.lock().steps);
    let mut matcher = Matcher::new(&subject, &pattern, allowance);
    let end = subject.len() + 1;
    let found = match mode.as_str() {
        "plain" => matcher.find_plain(from..end),
        "here" => matcher.find(from..end.min(from.saturating_add(1))),
        _ => matcher.find(from..end),
    };
    let is_spent = matches!(found, Err(PatternError::OutOfSteps));
    account.lock().spend(if is_spent { allowance + 1 } else { allowance - matcher.steps_left })?;

    let range = match found {
        Ok(Some(range)) => range,
        Ok(None) => return Ok(Found::default()),
        Err(fault) => return Ok((None, None, None, Some(fault.to_string()))),
    };
    let captures = lua.create_table()?;
    for capture in matcher.captures {
        captures.raw_push(match capture {
            Capture::Text(range) => Value::String(lua.create_string(&subject[range])?),
            Capture::Position(at) | Capture::Open(at) => Value::Number((at + 1) as f64),
        })?;
    }
    Ok((Some(range.start + 1), Some(range.end), Some(captures), None))
}

/// The variables that no hook gets, and that a shell can name.
fn withheld_settings() -> Vec<String> {
    let mut command = Command::new("/bin/sh");
    withhold_settings(&mut command);
    let removed = command.get_envs().filter(|(_, value)| value.is_none()).filter_map(|(name, _)| name.to_str());
    removed.filter(|name| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')).map(str::to_owned).collect()
}

fn system_facts(lua: &Lua) -> mlua::Result<Table> {
    let os = match std::env::consts::OS {
        "linux" => "Linux",
        "macos" => "Darwin",
        "freebsd" => "FreeBSD",
        "netbsd" => "NetBSD",
        "openbsd" => "OpenBSD",
        other => other,
    };
    let facts = lua.create_table()?;
    facts.set("os", os)?;
    facts.set("version", PAKMAN_VERSION)?;
    // Builds of jib are reproducible, so they record no date.
    facts.set("buildDate", "1970-01-01")?;
    Ok(facts)
}
