//! The graph that `get` would fetch, from metadata alone.

use std::collections::BTreeMap;

use super::{
    Context,
    error::Result,
    settings::Settings,
    top::{self, Purpose},
    visit::visit,
};
use crate::{Location, build_command, tree::Node};

/// One package with one set of parameters.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(rename_all = "PascalCase")]
#[non_exhaustive]
pub struct Described {
    /// Its name or, for plain files, their label.
    pub name: String,
    /// Plain files have none.
    pub version: Option<String>,
    /// With the defaults.
    pub parameters: BTreeMap<String, String>,
    /// The kind of its source.
    pub source: &'static str,
    /// Its location, or its archive's address.
    pub from: String,
    /// Its commit, revision or hash.
    pub revision: Option<String>,
    /// Whether it has a `Build` or, where its files are at hand, a kind that builds it.
    pub build: bool,
    /// Whether the user put it in the place of another.
    pub swap: bool,
    /// The label and the place in the list of each dependency.
    pub needs: BTreeMap<String, usize>,
}

/// Each package after those that it needs, and so the top last. Nothing is written but the cache.
pub fn describe(context: &Context<'_>, at: &Location) -> Result<Vec<Described>> {
    context.pakfiles.begin(false)?;
    list(context, at)
}

/// The same as [`describe`], but pakfiles may run programs and write files, and the `onVisit` hooks run.
pub fn visit_graph(context: &Context<'_>, at: &Location) -> Result<Vec<Described>> {
    context.pakfiles.begin(true)?;
    list(context, at)
}

fn list(context: &Context<'_>, at: &Location) -> Result<Vec<Described>> {
    let (top, package) = top::find(context, at, Purpose::Describe)?;
    let settings = Settings::read(context, &top)?;
    let mut finder = settings.finder(context, &top, package);
    let graph = visit(&mut finder)?;
    let shown: BTreeMap<_, _> = graph.wants.iter().map(|(id, _, shown)| (*id, shown)).collect();
    let mut all = Vec::new();
    for variant in &graph.variants {
        let package = &finder.packages[variant.package];
        let (exact, metadata) = (&package.resolved.exact, package.metadata());
        let mut node = Node::new(&package.name, ".".as_ref(), metadata);
        node.parameters.clone_from(&variant.values);
        if package.local_source().is_some() && variant.instance.is_none() {
            node.choose_scripts(metadata, &package.content(context, top.root.as_deref())?.root, context.kinds)?;
        }
        let archive = package.record.as_ref().and_then(|(archive, _)| context.archives.get(*archive));
        let from = match (archive, shown.get(&variant.package)) {
            (Some(archive), _) => archive.source().address().to_owned(),
            (None, Some(shown)) if variant.values.is_empty() => (*shown).clone(),
            (None, Some(shown)) => super::package::parse(shown)?.without_params().to_string(),
            (None, None) => exact.named.to_string(),
        };
        let has_command = variant.instance.as_ref().is_some_and(|instance| instance.has_build);
        all.push(Described {
            name: package.name.clone(),
            version: metadata.map(|it| it.upstream_version().to_owned()),
            parameters: variant.values.clone(),
            source: exact.source,
            from,
            revision: exact.revision.clone(),
            build: has_command || node.build.is_some() || metadata.and_then(build_command).is_some(),
            swap: package.is_swap,
            needs: variant.edges.iter().map(|edge| (edge.label.clone(), edge.variant)).collect(),
        });
    }
    Ok(all)
}
