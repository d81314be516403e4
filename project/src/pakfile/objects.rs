//! What is done with package objects once the graph is known: they are linked, placed, and shown to hooks.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use mlua::Table;

use super::{PakfileError, Pakfiles, Reader, machine::explain, no_files};

/// A package as scripts see it.
#[derive(Clone)]
pub(crate) struct Object {
    table: Table,
    /// For messages.
    pub(crate) uri: String,
}

/// The properties of a package that wait for its place.
pub(crate) struct Placed {
    /// Absolute.
    pub(crate) result: PathBuf,
    pub(crate) make: Option<String>,
    pub(crate) clean: Option<String>,
    pub(crate) glue: Vec<GlueEntry>,
}

pub(crate) struct GlueEntry {
    /// From the root, as the pakfile wrote it.
    pub(crate) path: String,
    /// `None` for a `mak` file.
    pub(crate) text: Option<String>,
    pub(crate) is_verbose: bool,
    table: Table,
}

impl Object {
    pub(super) fn new(table: Table, uri: &str) -> Self {
        Self { table, uri: uri.to_owned() }
    }

    /// Gives its folders to the object of a package that no pakfile describes.
    pub(crate) fn set_folders(&self, root: &Path, result: &Path) -> Result<(), PakfileError> {
        let set = self.table.raw_set("fsRoot", root).and_then(|()| self.table.raw_set("fsResult", result));
        set.map_err(|error| explain(&self.uri, &error))
    }
}

impl GlueEntry {
    /// Lets hooks see the text of a `mak` file.
    pub(crate) fn set_text(&self, text: &str) -> Result<(), PakfileError> {
        self.table.raw_set("data", text).map_err(|error| explain(&self.path, &error))
    }
}

impl Pakfiles {
    /// Completes an object, or makes one for a package that has none. `root` is the URI of its folder.
    pub(crate) fn link(
        &self,
        object: Option<&Object>,
        root: &str,
        children: BTreeMap<&str, &Object>,
    ) -> Result<Object, PakfileError> {
        let uri = object.map_or(root, |object| &object.uri);
        let children: BTreeMap<_, _> = children.into_iter().map(|(name, child)| (name, child.table.clone())).collect();
        let arguments = (object.map(|object| object.table.clone()), root, children);
        Ok(Object::new(self.machine()?.call(uri, &no_files, ("package", "link"), arguments)?, uri))
    }

    /// Hands each package's mapping down, and runs the `onVisit` hooks. The top is the last of `objects`.
    pub(crate) fn finish_visit(&self, objects: &[Object], reader: Reader<'_>) -> Result<(), PakfileError> {
        let machine = self.machine()?;
        let tables: Vec<_> = objects.iter().map(|object| object.table.clone()).collect();
        machine.call::<()>("Lua", &no_files, ("package", "hand_down_mappings"), tables.clone())?;
        let Some(file) = self.file_with_hooks() else { return Ok(()) };
        if std::mem::replace(&mut self.known().is_visited, true) {
            return Ok(());
        }
        let top_first: Vec<_> = tables.into_iter().rev().collect();
        machine.call(file, reader, ("settings", "run_hooks"), ("onVisit", BTreeMap::from([("pkgs", top_first)])))
    }

    /// Expands a package's strings. `results` has the folder that each dependency stands for. Paths are absolute.
    pub(crate) fn place(
        &self,
        object: &Object,
        root: &Path,
        results: BTreeMap<String, PathBuf>,
        reader: Reader<'_>,
    ) -> Result<Placed, PakfileError> {
        let arguments = (&object.table, root, results);
        let (result, commands, glue) = self.machine()?.call(&object.uri, reader, ("expansion", "place"), arguments)?;
        read_placed(result, &commands, glue).map_err(|error| explain(&object.uri, &error))
    }

    pub(crate) fn run_glue_hooks(&self, object: &Object, reader: Reader<'_>) -> Result<(), PakfileError> {
        let Some(file) = self.file_with_hooks() else { return Ok(()) };
        self.machine()?.call(file, reader, ("settings", "run_hooks"), ("packageGlue", &object.table))
    }

    /// What a placed package has to tell the user at the end.
    pub(crate) fn message(&self, object: &Object, reader: Reader<'_>) -> Result<Option<String>, PakfileError> {
        self.machine()?.call(&object.uri, reader, ("expansion", "message"), &object.table)
    }
}

fn read_placed(result: PathBuf, commands: &Table, glue: Vec<Table>) -> mlua::Result<Placed> {
    let read_entry = |table: Table| {
        let is_min = table.raw_get::<String>("type")? == "min";
        let text = if is_min { table.raw_get("data")? } else { None };
        Ok(GlueEntry { path: table.raw_get("path")?, text, is_verbose: table.raw_get("verbose")?, table })
    };
    let glue = glue.into_iter().map(read_entry).collect::<mlua::Result<_>>()?;
    Ok(Placed { result, make: commands.raw_get("make")?, clean: commands.raw_get("clean")?, glue })
}
