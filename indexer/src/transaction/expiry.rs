//! Warns of signatures that will soon expire, while there is time to renew them.

use jibyard_catalog::{Period, Settings};
use jibyard_signer::tuf::Trusted;
use jiff::Timestamp;

/// Warnings start when a quarter of the lifetime is left, but no sooner than this.
const MOST_NOTICE: Period = Period::days(180);

/// Whether it is time to renew what `expires`, and is signed for `lifetime` at a time.
pub(crate) fn is_near(expires: Timestamp, lifetime: Period, now: Timestamp) -> bool {
    let notice = (lifetime.duration() / 4).min(MOST_NOTICE.duration());
    now.checked_add(notice).is_ok_and(|soon| expires <= soon)
}

/// What to tell the maintainer today.
pub(crate) fn warnings(trusted: &Trusted, settings: &Settings) -> Vec<String> {
    let now = Timestamp::now();
    let warning = |what: &str, expires: Timestamp, lifetime: Period, hint: &str| {
        let state = if expires <= now { "has expired, and clients refuse it since" } else { "expires at" };
        is_near(expires, lifetime, now).then(|| format!("the archive's {what} {state} {expires:.0}\nhint: {hint}"))
    };
    let release = warning("signature", trusted.expires(), settings.expires, "`jib refresh` renews it");
    let hint = "`jib refresh` renews it if the root key is at hand; `--root-key FILE` names it";
    release.into_iter().chain(warning("root", trusted.root().expires(), settings.root_expires, hint)).collect()
}
