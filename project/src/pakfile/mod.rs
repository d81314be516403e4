//! Pakman's pakfiles and its `.pakman` settings, run in Lua 5.1.
//!
//! This module only runs Lua; [`crate::workspace`] finds the files, and builds its graph from what they state. An
//! *instance* is one run of a pakfile, for one set of parameters. Its *object* is the table that scripts know it by.

mod machine;
mod objects;
mod pattern;
mod settings;

use std::{
    collections::{BTreeMap, HashMap},
    fmt::Display,
    io::Read,
    path::Path,
    sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError},
};

use mlua::Table;

use self::machine::{Machine, SharedAccount, explain};
pub(crate) use self::{
    objects::{GlueEntry, Object, Placed},
    settings::read_beside,
};
use crate::sources::Resolved;

const MAX_FILE: u64 = 1 << 20;

/// A pakfile or a settings file that cannot be read, fails, or passes a limit.
#[derive(Debug, thiserror::Error)]
#[error("`{file}`: {cause}")]
pub struct PakfileError {
    file: String,
    cause: String,
}

impl PakfileError {
    pub(crate) fn new(file: &str, cause: impl Display) -> Self {
        Self { file: file.to_owned(), cause: cause.to_string() }
    }
}

/// A file that a script runs or reads.
pub(crate) struct SourceFile {
    /// Absolute, and without parameters.
    pub(crate) uri: String,
    pub(crate) bytes: Vec<u8>,
}

impl SourceFile {
    pub(crate) fn read(path: &Path, uri: String) -> Result<Self, PakfileError> {
        if !path.is_file() {
            return Err(PakfileError::new(&uri, "there is no such file"));
        }
        let mut bytes = Vec::new();
        let read = std::fs::File::open(path).and_then(|file| file.take(MAX_FILE + 1).read_to_end(&mut bytes));
        match read {
            Err(cause) => Err(PakfileError::new(&uri, cause)),
            Ok(length) if length as u64 > MAX_FILE => Err(PakfileError::new(&uri, "it passes the limit of 1 MiB")),
            Ok(_) => Ok(Self { uri, bytes }),
        }
    }
}

/// Reads what the file with the first URI means by the second.
pub(crate) type Reader<'a> = &'a dyn Fn(&str, &str) -> Result<SourceFile, PakfileError>;

/// What one run of a pakfile states, as far as that does not depend on where packages land.
pub(crate) struct Instance {
    /// With the parameters as the pakfile left them, so that two instances which mean the same have one URI.
    pub(crate) uri: String,
    /// Positional ones go by their numbers.
    pub(crate) params: BTreeMap<String, String>,
    pub(crate) root: String,
    pub(crate) redirect: Option<String>,
    pub(crate) deps: BTreeMap<String, String>,
    /// Patterns in Perforce's syntax.
    pub(crate) files: Vec<String>,
    pub(crate) has_build: bool,
    /// `None` for a plain package, which has no pakfile.
    pub(crate) object: Option<Object>,
}

impl Instance {
    /// All of a folder or, with a `fragment`, that part of it.
    pub(crate) fn plain(fragment: Option<&str>) -> Self {
        Self {
            uri: format!("...#{}", fragment.unwrap_or_default()),
            params: BTreeMap::new(),
            root: ".".into(),
            redirect: None,
            deps: BTreeMap::new(),
            files: vec![fragment.unwrap_or("...").to_owned()],
            has_build: false,
            object: None,
        }
    }
}

/// The Lua state that a command's pakfiles and settings share. It is made when the first of them runs.
#[derive(Clone, Default)]
pub struct Pakfiles(Arc<Shared>);

#[derive(Default)]
struct Shared {
    machine: OnceLock<Machine>,
    account: SharedAccount,
    settings: OnceLock<settings::Stated>,
    known: Mutex<Known>,
}

#[derive(Default)]
struct Known {
    /// By the URI that was asked for, and by their own.
    instances: HashMap<String, Arc<Instance>>,
    /// The folder of each file that has been read, by the file's URI.
    folders: HashMap<String, Resolved>,
    /// One `get` may walk its graph several times, and the hooks are to see it once.
    is_visited: bool,
}

impl Pakfiles {
    /// What scripts have printed since the last call.
    pub fn take_printed(&self) -> String {
        std::mem::take(&mut self.0.account.lock().printed)
    }

    /// What has been found amiss in them since the last call.
    pub fn take_warnings(&self) -> Vec<String> {
        let mut warnings = std::mem::take(&mut self.0.account.lock().warnings);
        warnings.sort();
        warnings.dedup();
        warnings
    }

    pub(crate) fn warn(&self, warning: String) {
        self.0.account.lock().warnings.push(warning);
    }

    /// Forgets every pakfile, for a new walk of a graph. Without consent, no script can reach a file or a program.
    pub(crate) fn begin(&self, has_consent: bool) -> Result<(), PakfileError> {
        *self.known() = Known::default();
        self.0.account.lock().has_consent = has_consent;
        self.0.account.lock().total_steps = 0;
        match self.0.machine.get() {
            Some(machine) => machine.call("Lua", &no_files, ("package", "forget"), ()),
            None => Ok(()),
        }
    }

    pub(crate) fn note_folder(&self, uri: &str, folder: Resolved) {
        self.known().folders.insert(uri.to_owned(), folder);
    }

    pub(crate) fn folder_of(&self, uri: &str) -> Option<Resolved> {
        self.known().folders.get(uri).cloned()
    }

    /// Runs `file` with the parameters in `query`, unless that has been done.
    pub(crate) fn run(
        &self,
        file: &SourceFile,
        query: &str,
        reader: Reader<'_>,
    ) -> Result<Arc<Instance>, PakfileError> {
        let asked = if query.is_empty() { file.uri.clone() } else { format!("{}?{query}", file.uri) };
        if let Some(done) = self.known().instances.get(&asked) {
            return Ok(done.clone());
        }

        let machine = self.machine()?;
        let fail = |error: mlua::Error| explain(&asked, &error);
        let text = machine.lua.create_string(&file.bytes).map_err(fail)?;
        let arguments = (text, asked.as_str(), file.uri.as_str());
        let (object, facts) = machine.call(&asked, reader, ("package", "run"), arguments)?;
        let instance = read_facts(object, &facts).map_err(fail)?;

        let mut known = self.known();
        let instance = known.instances.entry(instance.uri.clone()).or_insert_with(|| instance.into()).clone();
        known.instances.insert(asked, instance.clone());
        Ok(instance)
    }

    fn machine(&self) -> Result<&Machine, PakfileError> {
        if let Some(machine) = self.0.machine.get() {
            return Ok(machine);
        }
        let machine = Machine::new(&self.0.account).map_err(|error| explain("Lua", &error))?;
        Ok(self.0.machine.get_or_init(|| machine))
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        self.0.known.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn read_facts(object: Table, facts: &Table) -> mlua::Result<Instance> {
    let uri: String = facts.get("uri")?;
    Ok(Instance {
        params: facts.get("params")?,
        root: facts.get("root")?,
        redirect: facts.get("redir")?,
        deps: facts.get("deps")?,
        files: facts.get("files")?,
        has_build: facts.get("has_build")?,
        object: Some(Object::new(object, &uri)),
        uri,
    })
}

fn no_files(_: &str, name: &str) -> Result<SourceFile, PakfileError> {
    Err(PakfileError::new(name, "no file can be read from here"))
}
