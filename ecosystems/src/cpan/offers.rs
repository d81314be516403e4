//! Which release the index names for a module. There is only one, and a client considers no other.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{
    AUTHORS, Distribution,
    version::{ModuleVersion, ReleaseVersion, is_trial},
};
use crate::{Release, Unreadable};

/// A release's offer of one module.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Offer {
    /// The module's version, as written.
    pub(super) version: Option<String>,
    /// Whether the module has no file of its own.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_inner: bool,
    /// Whether the distribution is named after the module.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_namesake: bool,
    /// The distribution's version.
    release: String,
    /// Where the release is, below [`AUTHORS`].
    pub(super) path: String,
}

impl Offer {
    /// Of one distribution's offers, the greatest is its best.
    fn rank(&self) -> impl Ord + '_ {
        (self.module_version(), ReleaseVersion::parse(&self.release).ok(), &self.path)
    }

    /// Of several distributions' best offers, the greatest wins. One that only reopens a module never takes it from
    /// one that has its file.
    pub(super) fn beats(&self, other: &Self) -> bool {
        let standing = |offer: &Self| (!offer.is_inner, offer.module_version(), offer.is_namesake);
        standing(self).cmp(&standing(other)).then_with(|| self.rank().cmp(&other.rank())).is_gt()
    }

    fn module_version(&self) -> Option<ModuleVersion> {
        ModuleVersion::parse(self.version.as_deref()?).ok()
    }
}

/// Trials and yanked releases offer nothing.
pub(super) fn is_indexed(release: &Release) -> bool {
    release.yanked.is_none() && !is_trial(&release.version)
}

pub(super) fn path_of(release: &Release) -> &str {
    release.location.strip_prefix(AUTHORS).unwrap_or(&release.location)
}

/// The best offer that the `releases` of one distribution make of each module that `is_wanted`.
pub(super) fn best<'a>(
    releases: impl IntoIterator<Item = &'a Release>,
    is_wanted: impl Fn(&str) -> bool,
) -> Result<BTreeMap<String, Offer>, Unreadable> {
    let mut best = BTreeMap::<String, Offer>::new();

    for release in releases.into_iter().filter(|release| is_indexed(release)) {
        let Distribution { modules, inner, .. } = Distribution::of(release)?;
        for (module, version) in modules.into_iter().filter(|(module, _)| is_wanted(module)) {
            let offer = Offer {
                version,
                is_inner: inner.contains(&module),
                is_namesake: module.replace("::", "-") == release.name.replace("::", "-"),
                release: release.version.clone(),
                path: path_of(release).to_owned(),
            };
            if best.get(&module).is_none_or(|known| known.rank() < offer.rank()) {
                best.insert(module, offer);
            }
        }
    }
    Ok(best)
}

/// Which of `candidates` an index of them would name for `module`.
pub(super) fn holder(module: &str, candidates: &[&Release]) -> Option<usize> {
    let mut distributions = BTreeMap::<String, Vec<&Release>>::new();
    for release in candidates {
        distributions.entry(release.name.replace("::", "-")).or_default().push(release);
    }

    // Details that cannot be read are reported when their release's needs are asked for.
    let offer_of = |releases: Vec<&Release>| best(releases, |name| name == module).ok()?.remove(module);
    let offers = distributions.into_values().filter_map(offer_of);
    let winner = offers.reduce(|known, offer| if offer.beats(&known) { offer } else { known })?;
    candidates.iter().position(|release| path_of(release) == winner.path)
}
