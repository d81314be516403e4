//! Renews an archive's signatures.

use jiff::Timestamp;
use serde_json::Value;

use crate::{
    Archive, IndexError, Report, keys,
    transaction::{Purpose, Start, Transaction, expiry},
};

/// Signs the live generation again, even if it has expired, and the root too if that is due and its keys are at hand.
/// Only a change of `settings` makes a new generation.
pub fn refresh(archive: &Archive, settings: &[(String, Value)]) -> Result<Report, IndexError> {
    archive.transact(&Start { settings, purpose: Purpose::Refresh, ..Start::change("refresh") }, renew_root)
}

fn renew_root(transaction: &mut Transaction<'_>) -> Result<(), IndexError> {
    let (archive, root) = (transaction.archive, transaction.trusted()?.root());
    if !expiry::is_near(root.expires(), transaction.settings.root_expires, transaction.now.max(Timestamp::now())) {
        return Ok(());
    }
    let role = root.root_role();
    match archive.keys.anywhere(role, &[]).and_then(|found| keys::demand("root", role, found)) {
        Ok(signers) => {
            transaction.succession = Some(transaction.succeed([role, root.publishing_role()], None, &signers)?);
            archive.observer.note("the root is due for renewal, and its keys are at hand");
        }
        // The commit warns of the root's date. A locked root key must not cost the release its renewal.
        Err(IndexError::MissingKeys { .. }) => {}
        Err(cause) => archive.observer.warn(&format!("the root is not renewed: {cause}")),
    }
    Ok(())
}
