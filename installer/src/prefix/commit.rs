//! Carries a change out: journal, install, remove, link, and last of all the state file.

use std::{
    cmp::Reverse,
    collections::HashSet,
    path::{Path, PathBuf},
    time::Instant,
};

use jibyard_meta::{Dependency, RelativePath};
use jibyard_project::{BuildJob, Surroundings, build, build_command};

use super::{
    change::{Change, Incoming},
    disk,
    error::{PrefixError, Result, step},
    files,
    hooks::Hooks,
    journal::Journal,
    layout::{PACKAGES, folder_name},
    libraries, links,
    state::{Installed, Setting, State},
    uses::Pool,
};

/// The search paths that a running command has no use for if they name only its own package.
const IDLE_PATHS: [&str; 5] = ["PATH", "MANPATH", "CPATH", "LIBRARY_PATH", "PKG_CONFIG_PATH"];

/// Whether packages' own code may run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scripts {
    /// Builds and hooks run.
    Run,
    /// Hooks are skipped, and a package that needs a build is refused.
    Skip,
}

impl Change<'_> {
    /// Makes the change. `files` has the checked `.jib` file of each of [`Self::incoming`]. After an error the prefix
    /// is as it was, and after a crash the next command makes it so.
    pub fn commit(mut self, files: &[PathBuf], scripts: Scripts) -> Result {
        let Some(mut lock) = self.lock.take() else { return Ok(()) };
        let start = Instant::now();
        self.choose_active()?;
        let mut journal = self.journal(lock.levels)?;
        journal.save(&self.layout)?;
        let applied = self.apply(files, scripts, &mut journal);
        applied.and(lock.settle())?;
        tracing::info!(prefix = ?self.layout.root, elapsed_ms = start.elapsed().as_millis(), "changed the prefix");
        Ok(())
    }

    fn journal(&self, levels: usize) -> Result<Journal> {
        let mut journal = Journal { made: self.before.made.clone(), ..Journal::default() };
        journal.made.levels = journal.made.levels.max(levels);
        journal.made.folders.retain(|folder| disk::exists(&self.layout.root.join(folder)));
        let new: Vec<_> = self.draft.incoming.iter().map(Incoming::key).collect();
        if let Some(key) = new.iter().find(|key| disk::exists(&self.layout.folder(key))) {
            return Err(PrefixError::Foreign { package: key.clone(), path: self.layout.folder(key) });
        }
        for key in new.into_iter().chain(self.draft.outgoing.iter().map(Installed::key)) {
            journal.packages.insert(RelativePath::new(folder_name(&key)).map_err(step)?);
        }
        Ok(journal)
    }

    fn apply(&mut self, files: &[PathBuf], scripts: Scripts, journal: &mut Journal) -> Result {
        let incoming = self.draft.incoming.clone();
        for (index, new) in incoming.iter().enumerate() {
            let file = files.get(index).ok_or_else(|| step(format!("no file was given for {}", new.key())))?;
            self.place(new, file, scripts, journal)?;
        }
        self.set_environments(&incoming.iter().map(Incoming::key).collect());
        self.take_away(scripts, journal)?;

        let mut state = State { made: journal.made.clone(), packages: self.own().cloned().collect() };
        state.packages.sort_by(|a, b| a.metadata().identity().cmp(b.metadata().identity()));
        if state == self.before {
            return Ok(());
        }
        if !incoming.is_empty() {
            disk::sync(&self.layout.root)?;
        }
        disk::write_json(&self.layout.state(), &state)
    }

    /// Unpacks, builds and moves one package into its folder.
    fn place(&mut self, new: &Incoming, file: &Path, scripts: Scripts, journal: &mut Journal) -> Result {
        let (layout, key) = (&self.layout.clone(), new.key());
        let Some(index) = self.draft.packages.iter().position(|it| it.layer == 0 && it.key() == key) else {
            return Ok(());
        };
        let start = Instant::now();
        let work = layout.new_build_folder();
        let allowed = scripts == Scripts::Run;
        let (source, out, control) = (work.join("source"), work.join("out"), layout.control(&key).join("_jib"));
        disk::remove(&layout.control(&key))?;
        let unpacked = if new.record.metadata.identity().native_file().is_some() {
            std::fs::create_dir_all(&control).map_err(super::error::cannot("create", &control))?;
            super::release::unpack(file, &new.record.metadata, &source)?
        } else {
            jibyard_archive::unpack(file, &source, Some(&control)).map_err(step)?.sha256
        };
        if unpacked != new.record.sha256 {
            return Err(step(format!("{} changed after it was checked", file.display())));
        }

        tracing::info!(package = key, elapsed_ms = start.elapsed().as_millis(), "unpacked");

        let package = &self.draft.packages[index].clone();
        let hooks = Hooks { layout, package, action: self.action(package, "install"), allowed };
        let system = [&new.build_system[..], &package.system].concat();
        let mut for_build = self.surroundings(&[&new.build_uses[..], &package.uses].concat(), &system);
        for_build.add_configuration(package.metadata(), &package.configuration);
        hooks.run("preinst", &source, || for_build.clone())?;
        let (metadata, final_folder) = (package.metadata(), &package.folder);
        let needs_recipe = allowed && build_command(metadata).is_none();
        let recipe = if needs_recipe { (self.recipes)(metadata, &source).map_err(step)? } else { None };
        let mut job = BuildJob::new(metadata, &source, &out, final_folder, &for_build);
        (job.fallback, job.run_scripts) = (recipe.as_deref(), allowed);
        let options = (self.options)(metadata);
        job.options = &options;
        build(&job).map_err(step)?;
        links::make_scripts_runnable(&out)?;
        journal.make_way(layout, &format!("{PACKAGES}/{}", folder_name(&key)))?;
        disk::rename(&out, final_folder)?;
        disk::remove(&work)?;
        libraries::open_way(layout, package, &self.around(package))?;

        self.draft.packages[index].scripts = allowed;
        self.offer(index)?;
        if hooks.has("postinst") {
            self.draft.packages[index].environment = self.environment(package);
            links::arrange(layout, &self.so_far(), journal)?;
            hooks.run("postinst", final_folder, || self.around(package))?;
            self.offer(index)?;
        }
        files::record(layout, package)?;
        tracing::info!(package = key, elapsed_ms = start.elapsed().as_millis(), "installed");
        Ok(())
    }

    fn offer(&mut self, index: usize) -> Result {
        self.draft.packages[index].offers = links::offers(&self.draft.packages[index].folder);
        links::check(&self.layout, &self.draft.packages[index], &self.own().collect::<Vec<_>>())
    }

    /// The packages to link halfway: a name changes over only once its new version is in place.
    fn so_far(&self) -> Vec<&Installed> {
        let mut ready: Vec<_> = self.own().filter(|it| it.is_active && disk::exists(&it.folder)).collect();
        let names: HashSet<_> = ready.iter().map(|package| package.metadata().name()).collect();
        ready.extend(self.before.packages.iter().filter(|package| !names.contains(package.metadata().name())));
        ready
    }

    /// Sets the final links, and moves aside the folders of what is removed, dependents first.
    fn take_away(&self, scripts: Scripts, journal: &mut Journal) -> Result {
        let (layout, pool) = (&self.layout, Pool::new(self.draft.outgoing.iter().chain(&self.draft.packages)));
        let mut going: Vec<_> = self.draft.outgoing.iter().collect();
        going.sort_by_cached_key(|package| Reverse(pool.reach(vec![package]).len()));
        let hooks = |package| {
            let action = self.action(package, "uninstall");
            Hooks { layout, package, action, allowed: package.scripts && scripts == Scripts::Run }
        };
        for package in &going {
            hooks(package).run("prerm", &package.folder, || self.around(package))?;
        }
        links::arrange(layout, &self.own().collect::<Vec<_>>(), journal)?;
        for package in going {
            if disk::exists(&package.folder) {
                disk::rename(&package.folder, &layout.removed(&package.key()))?;
            }
            hooks(package).run("postrm", &layout.root, || self.around(package))?;
        }
        Ok(())
    }

    /// `upgrade` if one version of the package's name comes and another goes.
    fn action(&self, package: &Installed, otherwise: &'static str) -> &'static str {
        let name = package.metadata().name();
        let comes = self.draft.incoming.iter().any(|new| new.record.metadata.name() == name);
        if comes && self.draft.outgoing.iter().any(|old| old.metadata().name() == name) { "upgrade" } else { otherwise }
    }

    /// Brings the launchers up to date, but for those that need a prefix which was not named this time.
    fn set_environments(&mut self, new: &HashSet<String>) {
        let pool = Pool::new(&self.draft.packages);
        let is_known = |package: &&Installed| package.uses.iter().all(|key| pool.get(key).is_some());
        let environment = |package: &Installed| {
            let is_due = new.contains(&package.key()) || pool.reach(vec![package]).iter().all(is_known);
            let has_commands = package.offers.keys().any(|path| path.as_str().starts_with("bin/"));
            let has_use = has_commands || libraries::are_linked(package);
            if has_use && is_due { self.environment(package) } else { package.environment.clone() }
        };
        let environments: Vec<_> = self.own().map(environment).collect();
        self.own_mut().zip(environments).for_each(|(package, environment)| package.environment = environment);
    }

    fn environment(&self, package: &Installed) -> Vec<Setting> {
        let around = self.around(package);
        if package.uses.is_empty() && around.search_paths().all(|path| IDLE_PATHS.contains(&path.variable)) {
            return Vec::new();
        }
        let places = around.variables().into_iter().filter(|(name, _)| name.starts_with("JIB_DEP_"));
        let places = places.map(|(name, place)| Setting {
            name,
            value: place.to_string_lossy().into_owned(),
            separator: None,
            fallback: None,
        });
        let paths = around.search_paths().map(|path| Setting {
            name: path.variable.to_owned(),
            value: path.folders.iter().map(|it| it.to_string_lossy()).collect::<Vec<_>>().join(path.separator),
            separator: path.separator.chars().next(),
            fallback: path.fallback.map(str::to_owned),
        });
        places.chain(paths).collect()
    }

    fn around(&self, package: &Installed) -> Surroundings {
        self.surroundings(&[package.key()], &[])
    }

    fn surroundings(&self, keys: &[String], system: &[(Dependency, String)]) -> Surroundings {
        let pool = Pool::new(self.draft.packages.iter().chain(&self.draft.outgoing));
        let (mut around, packages) = (Surroundings::default(), pool.closure(pool.named(keys)));
        packages.iter().for_each(|package| around.add_package(package.metadata(), &package.folder));
        let system = system.iter().chain(packages.iter().flat_map(|package| &package.system));
        system.for_each(|(dependency, place)| around.add_system(dependency, place));
        around
    }
}
