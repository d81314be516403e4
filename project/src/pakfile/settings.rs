//! The `.pakman` file.

use std::{
    collections::BTreeMap,
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use super::{PakfileError, Pakfiles, SourceFile, machine::explain, no_files};
use crate::{
    location::{decode, encode_path},
    paths::tidy,
    sources::PerforceOptions,
};

pub(super) struct Stated {
    uri: String,
    is_verbose: bool,
    commands: BTreeMap<String, String>,
    are_commands_withheld: AtomicBool,
    has_hooks: bool,
}

impl Pakfiles {
    /// The settings file called `name` in the absolute `folder`, or in the nearest above it.
    ///
    /// It is code, so one that another user has put in a shared folder is an error.
    pub fn find_settings(folder: &Path, name: &Path) -> Result<Option<PathBuf>, PakfileError> {
        let Some(path) = folder.ancestors().map(|above| above.join(name)).find(|path| path.is_file()) else {
            return Ok(None);
        };
        let owners = [0, rustix::process::geteuid().as_raw()];
        if path.metadata().is_ok_and(|file| owners.contains(&file.uid())) {
            return Ok(Some(path));
        }
        let cause = "it belongs to another user\nhint: make a copy of your own, or pass `--config=` to use none";
        Err(PakfileError::new(&path.display().to_string(), cause))
    }

    /// Runs the settings file at the absolute `path`. Without consent, it can reach no file or program.
    pub fn with_settings(path: &Path, has_consent: bool) -> Result<Self, PakfileError> {
        let pakfiles = Self::default();
        pakfiles.begin(has_consent)?;
        let file = read_local(path)?;
        let machine = pakfiles.machine()?;
        let text = machine.lua.create_string(&file.bytes).map_err(|error| explain(&file.uri, &error))?;
        let (is_verbose, commands, has_hooks) =
            machine.call(&file.uri, &read_beside, ("settings", "read"), (text, file.uri.as_str()))?;
        let are_commands_withheld = AtomicBool::new(false);
        let stated = Stated { uri: file.uri, is_verbose, commands, are_commands_withheld, has_hooks };
        pakfiles.0.settings.get_or_init(|| stated);
        Ok(pakfiles)
    }

    /// Whether the settings ask for a log.
    pub fn is_verbose(&self) -> bool {
        self.0.settings.get().is_some_and(|stated| stated.is_verbose)
    }

    /// Keeps the commands that the settings name from being run. Says whether they name any.
    pub fn withhold_commands(&self) -> bool {
        let Some(stated) = self.0.settings.get() else { return false };
        stated.are_commands_withheld.store(true, Ordering::Relaxed);
        !stated.commands.is_empty()
    }

    /// Adds the settings' commands and the mapping rules to `options`.
    ///
    /// What `options` has already comes before the settings, and after a package's own `mapping`.
    pub fn configure(&self, options: &mut PerforceOptions) {
        let has_command_for_all = options.commands.iter().any(|(served, _)| served.is_empty());
        let stated = self.0.settings.get().filter(|stated| !stated.are_commands_withheld.load(Ordering::Relaxed));
        if let Some(stated) = stated.filter(|_| !has_command_for_all) {
            options.commands.splice(..0, stated.commands.clone());
        }

        let pakfiles = self.clone();
        let given = options.mapping.take();
        options.mapping = Some(Arc::new(move |root: &str| {
            let own = pakfiles.map(root, given.is_none()).map_err(|error| error.to_string())?;
            match (own, &given) {
                (None, Some(given)) => given(root),
                (own, _) => Ok(own),
            }
        }));
    }

    fn map(&self, root: &str, is_default_wanted: bool) -> Result<Option<Vec<String>>, PakfileError> {
        let Some(machine) = self.0.machine.get() else { return Ok(None) };
        let culprit = format!("the mapping of {root}");
        machine.call(&culprit, &no_files, ("settings", "map"), (root, is_default_wanted))
    }

    /// The settings file, if it has hooks and they may run.
    pub(crate) fn file_with_hooks(&self) -> Option<&str> {
        let stated = self.0.settings.get()?;
        (stated.has_hooks && self.0.account.lock().has_consent).then_some(&stated.uri)
    }
}

fn read_local(path: &Path) -> Result<SourceFile, PakfileError> {
    SourceFile::read(path, format!("file://{}", encode_path(path)))
}

/// The [`super::Reader`] of the settings, which are read before there are any sources.
pub(crate) fn read_beside(base: &str, name: &str) -> Result<SourceFile, PakfileError> {
    let path = name.strip_prefix("file://").unwrap_or(name);
    match base.strip_prefix("file://").filter(|_| !path.contains(':')) {
        Some(base) => read_local(&tidy(&Path::new(&decode(base)).join("..").join(decode(path)))),
        None => Err(PakfileError::new(name, "settings can read only files on this machine")),
    }
}
