//! Maps the modules that a package uses to the packages that contain them.

use std::collections::{BTreeMap, HashMap};

use super::{Language, Survey, survey::Sighting};
use crate::{Dependency, Metadata, PackageName, RelationKind, native::modules};

const CONTAINS: &str = "Contains";

/// What a package's metadata lacks, by the evidence of its source.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Proposal {
    /// New items of `Contains`.
    pub contains: Vec<String>,
    /// New items of `Depends`, then of `Build-Depends`.
    pub relations: Vec<Addition>,
    /// What is left for the author to decide.
    pub unsure: Vec<Remark>,
}

/// A relation to add.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Addition {
    /// The key that it belongs under.
    pub kind: RelationKind,
    /// The package that is needed.
    pub dependency: Dependency,
    /// A module that it is needed for.
    pub module: String,
    /// Where that is used: `lib/Foo.pm:3`.
    pub place: String,
}

/// Something that the source does not settle.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Remark {
    /// A file, with a line if there is one.
    pub place: String,
    /// What is open.
    pub text: String,
}

impl Survey {
    /// What to add to `own`. `archives` has, for each archive in order of priority, the packages that may contain
    /// something [wanted](Self::wanted). The first archive that has a module supplies it.
    pub fn propose(&self, own: &Metadata, archives: &[Vec<Metadata>]) -> Proposal {
        let listed = own.values(CONTAINS);
        let contains = self.contains.iter().filter(|name| !listed.contains(&name.as_str())).cloned().collect();
        let mut unsure = self.remarks.clone();
        unsure.extend(listed.iter().filter(|name| name.contains("::") && !self.has(name)).map(|name| Remark {
            place: "_jib/META.info".to_owned(),
            text: format!("`Contains` lists `{name}`, which no file declares"),
        }));
        let indexes: Vec<_> = archives.iter().map(|packages| by_module(packages, own)).collect();
        let mut additions = BTreeMap::<PackageName, Addition>::new();
        for (language, module, uses) in self.foreign() {
            let holders = indexes.iter().map(|index| {
                let holders = index.get(module).into_iter().flatten().copied();
                holders.filter(|holder| is_in(language, holder)).collect::<Vec<_>>()
            });
            let holders = holders.into_iter().find(|holders| !holders.is_empty()).unwrap_or_default();
            let Some(mut new) = addition(own, uses, &holders, &mut unsure) else { continue };
            if let Some(mut old) = additions.remove(&new.dependency.name) {
                let constraint = old.dependency.constraint.take().or(new.dependency.constraint.take());
                new = if new.kind < old.kind { new } else { old };
                new.dependency.constraint = constraint;
            }
            additions.insert(new.dependency.name.clone(), new);
        }
        let mut relations: Vec<_> = additions.into_values().collect();
        relations.sort_by_key(|addition| addition.kind);
        Proposal { contains, relations, unsure }
    }
}

fn by_module<'a>(packages: &'a [Metadata], own: &Metadata) -> HashMap<&'a str, Vec<&'a Metadata>> {
    let mut index = HashMap::<_, Vec<_>>::new();
    for package in packages.iter().filter(|package| package.name() != own.name()) {
        package.values(CONTAINS).into_iter().for_each(|module| index.entry(module).or_default().push(package));
    }
    index
}

/// Perl and Raku have many names in common. A header may come with a package of any language.
fn is_in(language: Language, package: &Metadata) -> bool {
    let stated = package.values("Language");
    let names: &[&str] = match language {
        Language::Perl => &["perl", "perl5"],
        Language::Raku => &["raku", "perl6"],
        Language::C => return true,
        _ => &[],
    };
    stated.is_empty() || stated.iter().any(|stated| names.iter().any(|name| stated.eq_ignore_ascii_case(name)))
}

/// The relation that the `uses` of one module call for, unless it is there already or is in doubt.
fn addition(own: &Metadata, uses: &[Sighting], holders: &[&Metadata], unsure: &mut Vec<Remark>) -> Option<Addition> {
    let Sighting { used, path, kind } = uses.iter().min_by_key(|each| (each.used.is_optional, each.kind))?;
    let (module, place) = (&used.name, format!("{path}:{}", used.line));
    let mut remark = |text: String| unsure.push(Remark { place: place.clone(), text });
    let mut names: Vec<_> = holders.iter().map(|holder| holder.name().clone()).collect();
    names.sort();
    names.dedup();
    if names.is_empty() && used.language == Language::C {
        names.extend(format!("c_header-{module}").parse().map(|probe: Dependency| probe.name));
    }
    let kinds = [*kind, RelationKind::Depends, RelationKind::Recommends, RelationKind::Suggests];
    let mut stated = kinds.iter().flat_map(|kind| own.relations(*kind)).flat_map(|relation| relation.dependencies());
    let dashed = module.replace("::", "-");
    let is_namesake = |name: &PackageName| {
        let name = name.as_str();
        [name, name.split_once('-').map_or(name, |(_, rest)| rest)]
            .iter()
            .any(|name| name.eq_ignore_ascii_case(&dashed))
    };
    let is_provided = |name: &PackageName| holders.iter().any(|holder| holder.provides().any(|(it, _)| it == name));
    let is_module = |name: &PackageName| is_namesake(name) && (names.is_empty() || is_provided(name));
    if stated.any(|stated| names.contains(&stated.name) || is_module(&stated.name)) {
        return None;
    }
    let listed = names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
    let namesakes: Vec<_> = names.iter().filter(|name| is_namesake(name)).collect();
    let choice = match (&names[..], &namesakes[..]) {
        ([], _) => Err(format!("no package contains `{module}`")),
        _ if used.is_optional => Err(format!("`{module}` is not always loaded; it comes with {listed}")),
        ([only], _) => Ok(only),
        (_, [namesake]) => {
            remark(format!("`{module}` is in {listed}; the one named after it is proposed"));
            Ok(*namesake)
        }
        _ => Err(format!("`{module}` is in several packages: {listed}")),
    };
    let name = choice.map_err(&mut remark).ok()?;
    let mut dependency = Dependency::new(name.clone(), None);
    let versions = uses.iter().filter_map(|each| each.used.version.as_deref());
    if let Some(version) = versions.max_by(|a, b| decimal(a).total_cmp(&decimal(b))) {
        // A module has a version of its own, which is the package's only if the package is named after it.
        let least = format!(">= {}", version.trim_start_matches('v')).parse::<crate::Constraint>().ok();
        dependency.constraint = least.filter(|least| {
            is_namesake(name) && holders.iter().any(|holder| holder.name() == name && least.matches(holder.version()))
        });
        if holders.iter().any(|holder| holder.name() == name && modules::are_provided_by(holder)) {
            dependency = modules::at_least(module, version).unwrap_or(Dependency::new(name.clone(), None));
        }
        if dependency.constraint.is_none() {
            remark(format!("`{module}` must be {version} or later; which version of `{name}` has that is not known"));
        }
    }
    Some(Addition { kind: *kind, dependency, module: module.clone(), place })
}

/// A version as Perl compares it: `1.2.3` is 1.002003.
fn decimal(version: &str) -> f64 {
    let version = version.replace('_', "");
    version.parse().unwrap_or_else(|_| {
        let parts = version.trim_start_matches('v').split('.').zip(0..4);
        parts.map(|(part, place)| part.parse().unwrap_or(0.0) / 1000_f64.powi(place)).sum()
    })
}
