//! The ranges that `^` and `~` stand for.
//!
//! A *standard* pre-release is `a.N` or `b.N`. A *snapshot* adds a serial number, and perhaps an id: `a.N.SERIAL.ID`.

use crate::version::Version;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shortcut {
    Caret,
    Tilde,
}

impl Shortcut {
    pub(super) const ALL: [Self; 2] = [Self::Caret, Self::Tilde];

    pub(super) fn symbol(self) -> char {
        match self {
            Self::Caret => '^',
            Self::Tilde => '~',
        }
    }

    /// The shortcut that means `[min max)`, if there is one.
    pub(super) fn for_range(min: &Version, max: &Version) -> Option<Self> {
        Self::ALL.into_iter().find(|shortcut| max.is_earliest() && shortcut.limit(min).is_ok_and(|limit| limit == *max))
    }

    /// The first version that this shortcut, applied to `min`, leaves out.
    pub(super) fn limit(self, min: &Version) -> Result<Version, &'static str> {
        let [major, minor, _] = numbers(min)?;
        if (self == Self::Caret && major > 0) || !min.parts().upstream.contains('.') {
            in_epoch_of(min, [major + 1, 0, 0], "-")
        } else {
            in_epoch_of(min, [major, minor + 1, 0], "-")
        }
    }

    /// The range `[min max)` that this shortcut, applied to `$`, means for `dependent`.
    pub(super) fn around(self, dependent: &Version) -> Result<(Version, Version), &'static str> {
        let parts = dependent.parts();
        if parts.is_stub() {
            return Err("version 0 belongs to no series of releases");
        }
        let [major, minor, patch] = numbers(dependent)?;
        let prerelease = parts.prerelease.map(str::to_ascii_lowercase);
        let components: Vec<&str> = prerelease.iter().flat_map(|text| text.split('.')).collect();
        let first_prerelease = match components[..] {
            [] => "",
            ["a" | "b", _, "z"] => return Err("a `.z` snapshot has no serial number yet"),
            [stage @ ("a" | "b"), step, serial, ..] if patch == 0 && is_positive(serial) => match step.parse::<u32>() {
                Ok(step) => {
                    let end = |suffix: String| in_epoch_of(dependent, [major, minor, 0], &suffix);
                    return Ok((end(format!("-{stage}.{step}.1"))?, end(format!("-{stage}.{}", u64::from(step) + 1))?));
                }
                Err(_) => "-",
            },
            ["a" | "b", step, ..] if is_positive(step) => "-a.1",
            // Other pre-releases may sort below `a.1`.
            _ => "-",
        };
        let has_release = patch > 0 || (self == Self::Caret && minor > 0);
        let minor = if self == Self::Caret && major > 0 { 0 } else { minor };
        let min = in_epoch_of(dependent, [major, minor, 0], if has_release { "" } else { first_prerelease })?;
        let max = self.limit(&min)?;
        Ok((min, max))
    }
}

fn is_positive(component: &str) -> bool {
    component.parse::<u64>().is_ok_and(|number| number > 0)
}

/// Major, minor and patch. Each has at most 16 digits, so adding one cannot overflow.
fn numbers(version: &Version) -> Result<[u64; 3], &'static str> {
    let mut components = version.parts().upstream.split('.');
    match (std::array::from_fn(|_| components.next().map_or(Ok(0), str::parse)), components.next()) {
        ([Ok(major), Ok(minor), Ok(patch)], None) => Ok([major, minor, patch]),
        _ => Err("`^` and `~` need a version of one to three numbers, such as `1.2.3`; write a range instead"),
    }
}

fn in_epoch_of(model: &Version, [major, minor, patch]: [u64; 3], suffix: &str) -> Result<Version, &'static str> {
    let epoch = model.parts().epoch.map(|epoch| format!("+{epoch}-")).unwrap_or_default();
    Version::parse_bound(&format!("{epoch}{major}.{minor}.{patch}{suffix}"))
        .map_err(|_| "an end of its range lies outside the valid versions")
}
