//! How to reach Perforce, and where packages go in a client's view.

use std::{fmt, sync::Arc};

/// Given a package's folder in the depot, such as `/depot/a/main`, it lists places for it below the client's root,
/// the best first, such as `/pkg/a`. `None` leaves the choice to the default rule, and an error stops the command.
pub type PerforceMapping = Arc<dyn Fn(&str) -> Result<Option<Vec<String>>, String> + Send + Sync>;

/// The settings for `p4:` locations. Start from `default()`.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct PerforceOptions {
    /// Each `HOST/PATH`, either part of which may be empty, with the command that serves it, such as `p4 -c mine`.
    /// The longest host wins, then the longest path, then the later entry. With no match the command is `p4`.
    pub commands: Vec<(String, String)>,
    /// Whether a workspace syncs its packages into the client's view, where it would otherwise copy them.
    pub sync: bool,
    /// Letters that become flags of `p4 sync`: `np` gives `-n -p`.
    pub sync_flags: String,
    /// Accepts a package of which the view maps only a part.
    pub force: bool,
    /// Places the packages that the view lacks and that have no rule of their own. The default is [`Self::map_long`].
    pub mapping: Option<PerforceMapping>,
}

/// Folders that say little about what is in them.
const VAGUE: [&str; 6] = ["main", "latest", "dev", "rel", "tip", "head"];

impl PerforceOptions {
    /// The one place that repeats the whole of `root`, below `/pakman`.
    pub fn map_long(root: &str) -> Vec<String> {
        vec![format!("/pakman/{}", root.trim_matches('/'))]
    }

    /// Places below `/pkg`, from the shortest telling name to one that has every part of `root`.
    pub fn map_short(root: &str) -> Vec<String> {
        let parts: Vec<_> = root.split('/').filter(|part| !part.is_empty()).collect();
        let is_vague = |index: &usize| VAGUE.contains(&parts[*index].to_ascii_lowercase().as_str());
        let is_number = |index: &usize| parts[*index].starts_with(|c: char| c.is_ascii_digit());

        // The shortest name is the last telling part, with the version numbers that follow it.
        let telling = (0..parts.len()).rfind(|index| !is_vague(index) && !is_number(index)).unwrap_or(0);
        let mut chosen: Vec<_> = (telling..parts.len()).filter(|index| *index == telling || is_number(index)).collect();

        // Longer names take turns to add a part that was passed over, and a part from above.
        let mut passed_over = (telling + 1..parts.len()).filter(is_vague);
        let mut above = (0..telling).rev();
        let mut takes_above = chosen.len() == 1;
        let mut places = Vec::new();
        while !chosen.is_empty() {
            chosen.sort_unstable();
            let name: Vec<_> = chosen.iter().map(|index| parts[*index]).collect();
            places.push(format!("/pkg/{}", name.join("-")));
            let next = match takes_above {
                true => above.next().or_else(|| passed_over.next()),
                false => passed_over.next().or_else(|| above.next()),
            };
            let Some(next) = next else { break };
            chosen.push(next);
            takes_above = !takes_above;
        }
        places
    }
}

impl fmt::Debug for PerforceOptions {
    /// A command may hold a password.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PerforceOptions").field("sync", &self.sync).field("force", &self.force).finish_non_exhaustive()
    }
}
