//! Gives each package a folder and each variant a name, and fetches what goes there to the cache.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    path::{Path, PathBuf},
};

use jibyard_meta::{MAX_YAML_BYTES, RelativePath, decode_unicode};

use super::{
    error::{Result, WorkspaceError, invalid},
    files::{self, Wanted},
    locate::{Finder, Id},
    package::{Content, Package},
    pak,
    parameters::expand,
    visit::{Graph, Variant},
};
use crate::{
    Surroundings,
    paths::{between, or_dot, tidy},
    tree::{Need, Node, Tree},
};

pub(super) const DEPS: &str = "deps";

/// Where a package goes.
pub(super) struct Place {
    pub(super) short: String,
    /// From the workspace; empty for the top.
    pub(super) folder: PathBuf,
    /// `None` for a package that is used where it is.
    pub(super) files: Option<BTreeMap<RelativePath, Wanted>>,
    content: Content,
}

/// A name for a folder, a variable and a target.
pub(super) fn short_name(package: &Package) -> String {
    // An escaped name, such as that of `@types/node`, makes a folder that nobody can read.
    plain(
        package
            .metadata()
            .map_or(&package.name, |it| if it.module().contains('+') { it.upstream_name() } else { it.module() }),
    )
}

fn plain(text: &str) -> String {
    let text = text.replace(|c: char| !c.is_ascii_alphanumeric() && !"_-.".contains(c), "_");
    let text = text.trim_matches(['.', '-', '_']);
    if text.is_empty() { "package".into() } else { format!("{text:.60}") }
}

/// Names that differ in more than letter case and punctuation, as variables and file systems need them to.
#[derive(Default)]
struct Names(HashSet<String>);

impl Names {
    fn take(&mut self, name: &str) -> bool {
        self.0.insert(name.to_ascii_lowercase().replace(['-', '.'], "_"))
    }

    fn first_free(&mut self, short: &str, long: &str) -> String {
        let numbered = (2..).map(|number| format!("{long}-{number}"));
        [short.to_owned(), long.to_owned()].into_iter().chain(numbered).find(|it| self.take(it)).unwrap_or_default()
    }
}

/// A package keeps the folder that it had. With `reference`, no local folder is copied. Nor is a checkout, or
/// what is `synced` to a Perforce client.
pub(super) fn places(
    finder: &Finder<'_>,
    graph: &Graph,
    reference: bool,
    synced: &BTreeMap<Id, PathBuf>,
) -> Result<BTreeMap<Id, Place>> {
    let (top, mut places) = (finder.top, BTreeMap::new());
    let root = top.root.as_deref().unwrap_or(&top.workspace);
    let mut order: Vec<_> = graph.variants.iter().map(|variant| variant.package).collect();
    order.sort_by_key(|id| (*id != 0, &finder.packages[*id].name, *id));
    order.dedup();
    for &id in &order {
        let package = &finder.packages[id];
        let within = |error: WorkspaceError| error.within(format_args!("`{}`", package.label()));
        let content = package.content(finder.context, Some(root))?;
        let folder = match package.local_source() {
            _ if id == 0 => Some(PathBuf::new()),
            _ if synced.contains_key(&id) => Some(between(&top.workspace, &synced[&id])),
            None if finder.context.sources.is_checked_out(&package.resolved.exact) => {
                Some(between(&top.workspace, &content.root))
            }
            Some(_) if content.root.starts_with(root) => Some(between(root, &content.root)),
            Some(_) if reference || package.is_swap => Some(between(&top.workspace, &content.root)),
            _ => None,
        };
        let is_copied = folder.is_none() || (id == 0 && top.is_fetched);
        let files = is_copied.then(|| files::to_copy(package, &content, &top.workspace)).transpose().map_err(within)?;
        places.insert(id, Place { short: short_name(package), folder: folder.unwrap_or_default(), files, content });
    }
    let (mut names, mut earlier) = (Names::default(), HashMap::new());
    let in_deps = places.values().filter_map(|place| place.folder.strip_prefix(DEPS).ok()?.iter().next()?.to_str());
    in_deps.for_each(|name| _ = names.take(name));
    for (short, folder) in &top.state.folders {
        if names.take(short.as_str()) {
            earlier.insert(folder.package.as_str(), short.to_string());
        }
    }
    for id in order.into_iter().filter(|id| *id != 0) {
        let Some(place) = places.get_mut(&id).filter(|place| place.files.is_some()) else { continue };
        let name = finder.packages[id].name.as_str();
        place.short = earlier.remove(name).unwrap_or_else(|| names.first_free(&place.short, &plain(name)));
        place.folder = Path::new(DEPS).join(&place.short);
    }
    Ok(places)
}

/// Has one node for each variant of `graph`, in the same order.
pub(super) fn tree(finder: &Finder<'_>, graph: &Graph, places: &BTreeMap<Id, Place>) -> Result<Tree> {
    let (mut names, mut nodes, mut results) = (Names::default(), Vec::<Node>::new(), HashMap::new());
    let mut template_bytes = 0;
    for variant in &graph.variants {
        let (package, place) = (&finder.packages[variant.package], &places[&variant.package]);
        let values = package.layout.parameters.iter().filter_map(|it| variant.values.get(&it.name));
        let of_pakfile = variant.instance.iter().flat_map(|instance| instance.params.values());
        let suffix: String = values.chain(of_pakfile).map(|value| format!("-{value}")).collect();
        let id =
            names.first_free(&plain(&format!("{}{suffix}", place.short)), &plain(&format!("{}{suffix}", package.name)));
        let node = node(finder, variant, place, &id, &mut template_bytes);
        let mut node = node.map_err(|error| error.within(format_args!("`{}`", package.label())))?;
        for edge in &variant.edges {
            let (label, subfolder) = (edge.label.clone(), edge.subfolder.clone());
            node.needs.push(Need { label, node: nodes[edge.variant].id.clone(), subfolder });
        }
        if let Some(other) = node.build.as_ref().and_then(|_| results.insert(node.result_folder(), id.clone())) {
            return Err(invalid(format_args!(
                "`{other}` and `{id}` would both be built into `{}`\nhint: put a parameter in `Result`: out/{{NAME}}",
                node.result_folder().display()
            )));
        }
        nodes.push(node);
    }
    let mut tree = Tree::new(nodes);
    pak::fill_nodes(finder, graph, &mut tree)?;
    Ok(tree)
}

fn node(finder: &Finder<'_>, variant: &Variant, place: &Place, id: &str, template_bytes: &mut usize) -> Result<Node> {
    let (package, root) = (&finder.packages[variant.package], &place.content.root);
    let (layout, metadata) = (&package.layout, package.metadata());
    let mut node = Node::new(id, &or_dot(place.folder.clone()), metadata);
    (node.parameters, node.clean) = (variant.values.clone(), layout.clean.clone());
    if variant.instance.is_none() {
        node.choose_scripts(metadata, root, finder.context.kinds)?;
    }
    if let Some(metadata) = metadata {
        node.configure(metadata, &variant.configuration);
    }
    let mut system = Surroundings::default();
    for (dependency, found) in &variant.system {
        // The tree may be built on another machine, where `PATH` will find the program.
        system.add_system(dependency, dependency.name.as_str().strip_prefix("bin-").unwrap_or(found));
    }
    node.environment.extend(system.variables().into_iter().map(|(name, value)| (name, value.display().to_string())));
    let is_prebuilt = metadata.is_none_or(|it| it.identity().platform().is_some()) && node.build.is_none();
    node.read_only = is_prebuilt && place.files.is_none() && variant.package != 0;
    if let Some(stated) = &layout.result {
        let result = tidy(expand(stated, &layout.parameters, &variant.values)?.trim_start_matches('/').as_ref());
        check_inside(root, &result, "Result")?;
        node.result = Some(or_dot(place.folder.join(result)));
    }
    if !layout.exports.is_empty() {
        let paths = files::paths(package, &place.content, &finder.top.workspace)?;
        let found = files::matching(&paths, "Exports", &layout.exports);
        for path in if is_prebuilt { found.unwrap_or_default() } else { found? } {
            check_inside(&place.content.limit, &root.join(path), "Exports")?;
            node.exports.push(place.folder.join(path));
        }
    }
    for (file, template) in &layout.glue {
        check_inside(&place.content.limit, &root.join(template), "Glue")?;
        let refuse = |cause: &dyn std::fmt::Display| invalid(format_args!("Workspace: Glue: `{template}`: {cause}"));
        if !root.join(template).metadata().is_ok_and(|it| it.is_file() && it.len() <= MAX_YAML_BYTES) {
            return Err(refuse(&"there is no such file of up to 1 MiB"));
        }
        let text = decode_unicode(&fs_err::read(root.join(template))?).map_err(|cause| refuse(&cause))?.into_owned();
        *template_bytes += text.len();
        if *template_bytes > crate::glue::MAX_TEMPLATE_TOTAL {
            return Err(refuse(&"with it, the workspace's templates pass the limit of 64 MiB"));
        }
        node.templates.push((place.folder.join(file), text));
    }
    Ok(node)
}

/// Fails if `path`, or as much of it as exists, leads out of `folder`.
fn check_inside(folder: &Path, path: &Path, key: &str) -> Result {
    let whole = folder.join(path);
    let real = whole.ancestors().find(|start| start.symlink_metadata().is_ok()).map(Path::canonicalize);
    if tidy(&whole).starts_with(folder) && real.is_some_and(|real| real.is_ok_and(|real| real.starts_with(folder))) {
        return Ok(());
    }
    let shown = whole.strip_prefix(folder).unwrap_or(path).display();
    Err(invalid(format_args!("Workspace: {key}: `{shown}` leads out of the package")))
}
