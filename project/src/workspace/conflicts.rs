//! Finds located packages that cannot all be had. What concerns archives is the resolver's to explain.

use std::{
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
};

use jibyard_meta::{Dependency, Metadata, Relation, RelationKind};

use super::{
    error::{Result, WorkspaceError},
    locate::Id,
    package::Package,
    visit::Graph,
};

pub(super) fn check(packages: &[Rc<Package>], graph: &Graph) -> Result {
    let mut namesakes = BTreeMap::<String, BTreeSet<Id>>::new();
    for id in graph.variants.iter().map(|it| it.package).filter(|id| *id == 0 || packages[*id].record.is_none()) {
        namesakes.entry(identity(&packages[id])).or_default().insert(id);
    }
    if let Some(ids) = namesakes.values().find(|ids| ids.len() > 1) {
        let name = ids.first().map(|id| packages[*id].name.clone()).unwrap_or_default();
        return Err(WorkspaceError::Conflict {
            name,
            wants: ids.iter().flat_map(|id| wants(packages, graph, *id)).collect(),
        });
    }
    for variant in &graph.variants {
        let by = &packages[variant.package];
        for dependency in by.metadata().map(firm_dependencies).unwrap_or_default() {
            let own = variant.edges.iter().find(|edge| edge.label.eq_ignore_ascii_case(dependency.name.as_str()));
            let own = own.map(|edge| graph.variants[edge.variant].package);
            // The resolver may yet find another version of a package from an archive.
            let other = || namesakes.get(&dependency.name.key())?.first().copied().filter(|_| by.record.is_none());
            let Some(id) = own.filter(|id| packages[*id].record.is_none()).or_else(other) else { continue };
            if packages[id].metadata().is_some_and(|found| !fits(found, dependency)) {
                let wants =
                    [format!("{} wants {dependency}", by.label())].into_iter().chain(wants(packages, graph, id));
                return Err(WorkspaceError::Conflict { name: dependency.name.to_string(), wants: wants.collect() });
            }
        }
    }
    Ok(())
}

/// What two versions of a package share: the name or, for plain files, the address.
fn identity(package: &Package) -> String {
    let address = || package.resolved.exact.location.with_version(None).without_params().to_string();
    match (package.metadata(), package.local_home()) {
        (Some(metadata), _) => metadata.name().key(),
        (None, None) if package.resolved.exact.location.param("sha256").is_none() => address(),
        _ => package.key(),
    }
}

/// Those that have no alternative and no condition.
fn firm_dependencies(package: &Metadata) -> Vec<&Dependency> {
    let conditionals = package.conditionals();
    let kinds = [RelationKind::Depends, RelationKind::BuildDepends];
    let kinds = &kinds[..if package.identity().platform().is_some() { 1 } else { 2 }];
    let all = kinds.iter().flat_map(|kind| package.relations(*kind).iter().zip(package.claims(*kind, &conditionals)));
    all.filter_map(|item| if let (Relation::One(dependency), None) = item { Some(dependency) } else { None }).collect()
}

fn fits(package: &Metadata, wanted: &Dependency) -> bool {
    let by_label = Dependency::new(package.name().clone(), wanted.constraint.clone());
    let is_provided = package.provides().any(|(name, _)| *name == wanted.name);
    jibyard_resolver::meets(package, if is_provided { wanted } else { &by_label })
}

fn wants(packages: &[Rc<Package>], graph: &Graph, id: Id) -> Vec<String> {
    let package = &packages[id];
    let revision = package.resolved.exact.revision.as_ref().map(|it| format!(" at {it:.12}")).unwrap_or_default();
    let line = |(_, by, shown): &(Id, Id, String)| {
        let verb = if package.is_swap { "gets the swap" } else { "wants" };
        format!("{} {verb} {shown}, which is {}{revision}", packages[*by].label(), package.label())
    };
    let top = (id == 0).then(|| format!("{} is the top package", package.label()));
    top.into_iter().chain(graph.wants.iter().filter(|(wanted, ..)| *wanted == id).map(line)).collect()
}
