//! `get`: visit, map, check, and only then write.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
    time::Instant,
};

use jibyard_meta::{Dependency, Digest};

use super::{
    Context, LOCK,
    apply::apply,
    changes::{self, Changes},
    clients::{self, Clients, Mapped},
    editable::{self, Editables},
    error::{Result, WorkspaceError, invalid},
    files::Wanted,
    generated, hooks,
    locate::{Finder, Id},
    map::{self, Place},
    package::Package,
    pak,
    settings::{Settings, read_lock},
    state::{self, Stamp},
    top::{self, Purpose, Top},
    turn::Turn,
    visit::{Graph, visit},
};
use crate::{Location, Lock, tree::Tree};

/// How to get. Start from `default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GetOptions {
    /// The workspace, if it is not the usual one.
    pub into: Option<PathBuf>,
    /// Uses local folders where they are.
    pub reference: bool,
    /// Fails if the lock would change.
    pub locked: bool,
    /// Runs no hook.
    pub no_scripts: bool,
    /// Names or labels of dependencies that are to be real checkouts from now on.
    pub editable: Vec<String>,
    /// Those that are to be copies again. Their checkouts stay where they are.
    pub no_editable: Vec<String>,
    /// Copies packages from Perforce again, though an earlier `get` synced them into a client.
    pub no_p4_sync: bool,
}

/// A workspace that is ready to build.
#[derive(Debug)]
#[non_exhaustive]
pub struct Gotten {
    /// Its folder.
    pub workspace: PathBuf,
    /// Its packages.
    pub tree: Tree,
    /// Each package whose files were written, and its folder.
    pub fetched: Vec<(String, PathBuf)>,
    /// The folders of the packages that were dropped.
    pub removed: Vec<PathBuf>,
    /// What was left as it was, and why.
    pub warnings: Vec<String>,
    /// What was done with checkouts and clients, then the closing messages of the packages that were fetched, and of the top.
    pub messages: Vec<String>,
}

/// Makes the workspace of the package at `at`, or brings it up to date. It waits for any other `get` there.
pub fn get(context: &Context<'_>, at: &Location, options: &GetOptions) -> Result<Gotten> {
    context.pakfiles.begin(!options.no_scripts)?;
    let entered = if options.into.is_none() { clients::enter(context, at)? } else { None };
    let at = entered.as_ref().map_or(at, |entered| &entered.local);
    let find = || top::find(context, at, Purpose::Get(options.into.as_deref()));
    let (mut top, mut package) = find()?;
    let turn = Turn::take(&top.workspace, context.waiting)?;
    if turn.has_waited {
        (top, package) = find()?;
    }
    read_state(&mut top)?;
    let mut told = Mapped::default();
    if let Some(entered) = &entered {
        top.origin = Some(entered.origin.clone());
        told.notes.clone_from(&entered.mapped.notes);
        told.warnings.clone_from(&entered.mapped.warnings);
    }
    clients::find_origin(context.sources, &mut top)?;

    let mut start = Instant::now();
    let settings = Settings::read(context, &top)?;
    let mut editables = settings.editables.clone();
    editables.p4_sync = context.sources.perforce().sync || (editables.p4_sync && !options.no_p4_sync);
    for name in &options.no_editable {
        told.notes.push(editables.release(name)?);
    }
    editables.lend_to(context.sources, &top.workspace);
    let mut newly_editable = Vec::new();
    if !options.editable.is_empty() {
        newly_editable = make_editable(context, &top, &settings, find()?.1, &options.editable, &mut editables)?;
    }
    let mut finder = settings.finder(context, &top, package);
    let graph = visit(&mut finder)?;
    log_step("found the packages", &mut start);
    let lock = lock_of(&finder, &graph, settings.lock.as_ref());
    let differences = lock.differences(settings.lock.as_ref());
    if options.locked && !differences.is_empty() {
        return Err(WorkspaceError::Unlocked(differences));
    }
    let is_of_install = !top.is_fetched && settings.lock.as_ref().is_some_and(|old| !old.is_of_workspace());
    if is_of_install && !differences.is_empty() && !context.refresh {
        return Err(invalid(format_args!(
            "`{LOCK}` was written by `--lock`, and the workspace needs that name for its own pins\n\
             hint: rename the file, or replace it with `--refresh`"
        )));
    }
    let synced = sync(&finder, &graph, &newly_editable, &mut told)?;
    editables.report(&finder, &graph, &mut told.notes, &mut told.warnings);
    let mut places = map::places(&finder, &graph, options.reference, &synced)?;
    let tree = map::tree(&finder, &graph, &places)?;
    check_top(&finder, &tree)?;
    pak::trim_files(&graph, &tree, &mut places);
    let pakfile_message = pak::top_message(&finder, &graph)?;
    let mut changes = changes::plan(&finder, &places, &tree)?;
    changes.state.package = top.pakfile.clone().or(changes.state.package);
    let fetched = note_fetched(&graph, &places, &tree, &top, &mut changes);
    let mut generated = generated::paths(&changes.state);
    generated.extend(editables.folders());
    let mut own = vec![
        (Tree::FILE, tree.to_bytes()?),
        (generated::FILE, generated::encode(&generated)?),
        (".jib/.gitignore", b"*\n".into()),
        (state::FILE, changes.state.encode()?),
    ];
    own.extend(editables.encode()?.map(|bytes| (editable::FILE, bytes)));
    if !differences.is_empty() || (top.is_fetched && !lock.differences(read_lock(&top.workspace)?.as_ref()).is_empty())
    {
        own.push((LOCK, lock.to_text()?.into()));
    }
    own.into_iter().for_each(|(path, bytes)| write_own(&top.workspace, &mut changes, path, bytes));
    apply(&top.workspace, &changes)?;
    log_step("wrote the workspace", &mut start);

    let hidden = generated::hide_from_git(&top.workspace, &generated);
    if let Err(cause) = hidden.and_then(|()| editables.hide_glue(&top.workspace, &generated)) {
        changes.warnings.push(format!("Git will list the generated files: {cause}"));
    }
    changes.warnings.extend(settings.idle_swaps(&finder));
    if !options.no_scripts {
        pak::run_glue_hooks(&finder, &graph)?;
        run_hooks(&finder, &graph, &tree, &mut changes)?;
        log_step("ran the hooks", &mut start);
    }
    let dropped = top.state.folders.keys().filter(|short| !changes.state.folders.contains_key(*short));
    Ok(Gotten {
        removed: dropped.map(|short| Path::new(map::DEPS).join(short)).collect(),
        fetched: fetched.iter().map(|id| (finder.packages[*id].label(), places[id].folder.clone())).collect(),
        messages: [told.notes, messages(&finder, &graph, &fetched), Vec::from_iter(pakfile_message)].concat(),
        warnings: [told.warnings, changes.warnings].concat(),
        workspace: top.workspace.clone(),
        tree,
    })
}

/// Checks out the dependencies with these `names`, and gives the addresses that are new.
fn make_editable(
    context: &Context<'_>,
    top: &Top,
    settings: &Settings,
    package: Package,
    names: &[String],
    editables: &mut Editables,
) -> Result<Vec<String>> {
    let mut finder = settings.finder(context, top, package);
    let graph = visit(&mut finder)?;
    let mut addresses = Vec::new();
    for name in names {
        let before = editables.folders().count();
        addresses.extend(editables.add(&finder, &graph, name)?);
        // A new checkout is remembered at once, since it stays whatever fails later.
        if let Some(bytes) = editables.encode()?.filter(|_| editables.folders().count() > before) {
            let mut noted = Changes::default();
            write_own(&top.workspace, &mut noted, editable::FILE, bytes);
            apply(&top.workspace, &noted)?;
        }
    }
    editables.lend_to(context.sources, &top.workspace);
    Ok(addresses)
}

/// Maps and syncs the packages that belong in Perforce clients, and gives their folders.
fn sync(
    finder: &Finder<'_>,
    graph: &Graph,
    newly_editable: &[String],
    told: &mut Mapped,
) -> Result<BTreeMap<Id, PathBuf>> {
    let sources = finder.context.sources;
    let mut clients = Clients::map(finder, graph)?;
    clients.sync(sources, |id, folder| {
        // Syncing an editable package again would take back what the user has submitted since.
        let exact = &finder.packages[id].resolved.exact;
        !sources.is_checked_out(exact) || newly_editable.contains(&exact.location.address()) || !folder.is_dir()
    })?;
    told.notes.append(&mut clients.mapped.notes);
    told.warnings.append(&mut clients.mapped.warnings);
    Ok(clients.folders())
}

/// Reads what the last `get` left. Call it only with the turn.
fn read_state(top: &mut Top) -> Result {
    if top.workspace.join(".jib").symlink_metadata().is_ok_and(|found| !found.is_dir()) {
        return Err(WorkspaceError::InTheWay(vec![".jib: a file or link, where a folder belongs".into()]));
    }
    top.state = state::State::read(&top.workspace)?;
    Ok(())
}

/// Logs a step that began at `start`, which becomes the start of the next.
fn log_step(step: &str, start: &mut Instant) {
    tracing::info!(elapsed_ms = start.elapsed().as_millis(), "{step}");
    *start = Instant::now();
}

/// Glue must not land in whichever folder the user happens to be in.
fn check_top(finder: &Finder<'_>, tree: &Tree) -> Result {
    let (top, has_build) = (finder.top, tree.nodes().last().is_some_and(|node| node.build.is_some()));
    if top.is_fetched
        || top.state.is_stored()
        || has_build
        || top.instance.is_some()
        || finder.packages[0].metadata().is_some()
    {
        return Ok(());
    }
    Err(jibyard_archive::PackError::NotAPackage(top.workspace.clone()).into())
}

/// With swaps the graph is not the one that others get, so the lock only gains what it lacks.
fn lock_of(finder: &Finder<'_>, graph: &Graph, old: Option<&Lock>) -> Lock {
    let record = |index: usize| finder.packages[graph.variants[index].package].record.as_ref().map(|(_, it)| it);
    let located = (0..graph.variants.len()).filter(|it| record(*it).is_none() || graph.variants[*it].package == 0);
    let edges = located.filter(|it| !graph.variants[*it].is_swapped).flat_map(|it| &graph.variants[it].edges);
    let direct: BTreeSet<_> = edges.filter_map(|edge| Some(record(edge.variant)?.metadata.name())).collect();
    let swapped = graph.variants.iter().filter(|variant| variant.is_swapped);
    let swapped: BTreeSet<_> = swapped.map(|variant| finder.packages[variant.package].name.as_str()).collect();
    let mut plan = graph.plan.clone();
    plan.steps.retain(|step| {
        matches!(step.origin, jibyard_resolver::Origin::Archive(_))
            && !swapped.contains(step.record.metadata.name().as_str())
    });
    let mut request = finder.context.request.clone();
    request.wanted = direct.into_iter().map(|name| Dependency::new(name.clone(), None).into()).collect();
    if let Some(followed) = finder.lock {
        request.settings.fill_from(followed.settings());
    }
    let new = Lock::of_workspace(&request, &plan, graph.pins.clone());
    match old.filter(|_| !finder.used_swaps.is_empty()) {
        Some(old) if finder.context.refresh => new.filled_from(old),
        Some(old) => old.clone().filled_from(&new),
        None => new,
    }
}

/// The packages whose files change. Their install hooks are due again.
fn note_fetched(graph: &Graph, places: &BTreeMap<Id, Place>, tree: &Tree, top: &Top, changes: &mut Changes) -> Vec<Id> {
    let is_changed = |place: &Place| {
        let is_content = |path: &PathBuf| !changes.state.glue.contains_key(path) && !top.state.glue.contains_key(path);
        let mut files = place.files.iter().flat_map(BTreeMap::keys).map(|file| place.folder.join(file));
        let is_below = |path: &&PathBuf| place.folder.file_name().is_some() && path.starts_with(&place.folder);
        files.any(|file| changes.writes.contains_key(&file) && is_content(&file))
            || (place.files.is_some() && changes.removals.iter().filter(is_below).any(is_content))
    };
    let fetched: Vec<_> = places.iter().filter(|(_, place)| is_changed(place)).map(|(id, _)| *id).collect();
    for (variant, node) in graph.variants.iter().zip(tree.nodes()) {
        if let Some(done) = top.state.installed.get(&node.id).filter(|_| !fetched.contains(&variant.package)) {
            changes.state.installed.insert(node.id.clone(), *done);
        }
    }
    fetched
}

/// Adds a file that is ours whatever it holds.
fn write_own(workspace: &Path, changes: &mut Changes, path: &str, bytes: Vec<u8>) {
    let wanted = Wanted::of_bytes(bytes, false);
    if Stamp::of(&workspace.join(path)).ok().flatten().as_ref() != Some(&wanted.stamp) {
        changes.writes.insert(path.into(), wanted);
    }
}

/// Dependencies come first. An install hook stays due until it has succeeded.
fn run_hooks(finder: &Finder<'_>, graph: &Graph, tree: &Tree, changes: &mut Changes) -> Result {
    for (index, (variant, node)) in graph.variants.iter().zip(tree.nodes()).enumerate() {
        let layout = &finder.packages[variant.package].layout;
        if let Some(script) = &layout.install_hook {
            let mark = Digest::of(format!("{}\n{}\n{script}", node.folder.display(), node.version).as_bytes());
            if changes.state.installed.insert(node.id.clone(), mark) != Some(mark) {
                hooks::run(finder, graph, tree, index, ("install", script))?;
                let mut noted = Changes::default();
                write_own(&finder.top.workspace, &mut noted, state::FILE, changes.state.encode()?);
                apply(&finder.top.workspace, &noted)?;
            }
        }
        if let Some(script) = &layout.load_hook {
            hooks::run(finder, graph, tree, index, ("load", script))?;
        }
    }
    Ok(())
}

fn messages(finder: &Finder<'_>, graph: &Graph, fetched: &[Id]) -> Vec<String> {
    let mut messages = Vec::new();
    for variant in graph.variants.iter().filter(|it| it.package == 0 || fetched.contains(&it.package)) {
        let package = &finder.packages[variant.package];
        let Some(text) = package.layout.message.clone() else { continue };
        let text = variant.values.iter().fold(text, |text, (name, value)| text.replace(&format!("{{{name}}}"), value));
        let message = if variant.package == 0 { text } else { format!("{}: {text}", package.name) };
        if !messages.contains(&message) {
            messages.push(message);
        }
    }
    messages
}
