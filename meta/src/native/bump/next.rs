//! Which version follows another.

/// How far to raise a version.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Raise {
    /// From 1.2.3 to 2.0.0.
    Major,
    /// From 1.2.3 to 1.3.0.
    Minor,
    /// From 1.2.3 to 1.2.4.
    Patch,
    /// To this version, as the package's ecosystem spells it.
    To(String),
}

impl Raise {
    pub(super) fn applied_to(&self, old: &str, is_perl: bool, is_prerelease: bool) -> Option<String> {
        let part = match self {
            Self::Major => 0,
            Self::Minor => 1,
            Self::Patch => 2,
            Self::To(version) => return Some(version.clone()),
        };
        if is_perl && !old.starts_with('v') && old.matches('.').count() < 2 {
            decimal(old, part)
        } else {
            dotted(old, part, is_prerelease)
        }
    }
}

fn dotted(old: &str, part: usize, is_prerelease: bool) -> Option<String> {
    // An epoch, `+2-` or `2!`, stays, and so does a `v`.
    let epoch_end = if old.starts_with('+') { old.find('-') } else { old.find('!') };
    let rest = &old[epoch_end.map_or(0, |end| end + 1)..];
    let rest = rest.strip_prefix('v').unwrap_or(rest);
    let lead = &old[..old.len() - rest.len()];

    let end = rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(rest.len());
    let mut numbers: Vec<String> = rest[..end].trim_end_matches('.').split('.').map(str::to_owned).collect();
    numbers.first().filter(|first| !first.is_empty())?;

    // 2.0.0-rc.1 leads up to 2.0.0, which is then the next version.
    let leads_up_to_it = is_prerelease && numbers.iter().skip(part + 1).all(|it| it.bytes().all(|digit| digit == b'0'));
    if !leads_up_to_it {
        numbers.resize(numbers.len().max(part + 1), "0".into());
        numbers[part] = successor(&numbers[part])?;
        numbers[part + 1..].fill("0".into());
    }
    Some(format!("{lead}{}", numbers.join(".")))
}

/// Perl's `1.10` is a fraction. Its digits are read in groups: of three in `1.002003`, and otherwise of two.
fn decimal(old: &str, part: usize) -> Option<String> {
    let (whole, fraction) = old.split_once('.').unwrap_or((old, ""));
    let fraction = fraction.replace('_', "");
    let group = if !fraction.is_empty() && fraction.len().is_multiple_of(3) { 3 } else { 2 };
    let kept = if part == 2 { fraction.len().max(2 * group) } else { part * group };
    let width = fraction.len().max(kept).max(group);

    let padded = format!("{fraction:0<width$}");
    // Counting up the digits as one number carries 0.99 over to 1.00.
    let digits = successor(&format!("{whole}{}", padded.get(..kept)?))?;
    let (whole, fraction) = digits.split_at(digits.len() - kept);
    Some(format!("{whole}.{fraction:0<width$}"))
}

/// The next number, with at least as many digits.
fn successor(digits: &str) -> Option<String> {
    let next = digits.parse::<u128>().ok()?.checked_add(1)?;
    Some(format!("{next:0width$}", width = digits.len()))
}
