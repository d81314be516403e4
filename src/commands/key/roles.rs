//! `jib key show --repo`: an archive's keys and thresholds.

use std::collections::BTreeMap;

use jibyard_indexer::KeyRole;
use jibyard_signer::{
    Fingerprint,
    tuf::{Expiry, Role},
};
use serde_json::json;

use crate::{
    archives::Target,
    failure::Outcome,
    home::home,
    ui::{self, Out},
};

pub(super) fn show(repo: &str, trust: Option<Fingerprint>, json: bool) -> Outcome {
    let mut target = Target::named(repo)?;
    target.trust(trust);
    // Whoever must renew an expired archive needs to know with which keys.
    target.access.expiry = Expiry::Ignore;
    let catalog = target.open()?;
    let (trusted, mut out) = (catalog.trusted(), Out::new());
    let kept: BTreeMap<_, _> = home()?.keyring().list().into_iter().rev().collect();
    let root = trusted.root();
    for (kind, role, expires) in [
        (KeyRole::Root, root.root_role(), root.expires()),
        (KeyRole::Publishing, root.publishing_role(), trusted.expires()),
    ] {
        if !json {
            out.line(format_args!("{}; signed until {expires:.0}", heading(kind, role)))?;
        }
        for key in &role.keys {
            let (fingerprint, path) = (key.fingerprint(), kept.get(key).map(|path| path.to_string_lossy()));
            if json {
                out.json(&json!({
                    "Role": kind.name(), "Threshold": role.threshold, "Key": key, "Fingerprint": fingerprint, "Path": path,
                }))?;
            } else {
                out.line(
                    format!("  {key} {fingerprint} {}", path.unwrap_or_default().replace('\n', "\\n")).trim_end(),
                )?;
            }
        }
    }
    if !json {
        out.line(format_args!("fingerprint: {}", trusted.current_fingerprint()))?;
    }
    out.finish()
}

pub(super) fn heading(kind: KeyRole, role: &Role) -> String {
    format!("{} role: {} of {} must sign", kind.name(), role.threshold, ui::count(role.keys.len(), "key"))
}
