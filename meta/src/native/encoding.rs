//! Versions of ours that people never see, for upstream versions that have no readable one.

use crate::{Digest, Version};

/// In ASCII order, and the same in any letter case.
const DIGITS: &[u8; 32] = b"0123456789abcdefghijklmnopqrstuv";
/// What is kept of a spelling that is too long. With a hash and a mark it fits a version, and leaves room in a path.
const KEPT_BYTES: usize = 64;

/// Our version for the bytes by which an ecosystem sorts one of its own.
pub(super) fn of_sort_key(key: &[u8], is_prerelease: bool) -> Result<Version, String> {
    // One component that starts with a letter is compared as text, and none of it is dropped or padded.
    let mut spelling = String::from("v");
    for start in (0..key.len() * 8).step_by(5) {
        let byte = |index: usize| u16::from(key.get(index).copied().unwrap_or(0));
        let window = byte(start / 8) << 8 | byte(start / 8 + 1);
        spelling.push(DIGITS[usize::from(window >> (11 - start % 8) & 31)].into());
    }
    if spelling.len() > KEPT_BYTES {
        spelling = shortened(&spelling);
    }
    spelling += if is_prerelease { "-pre" } else { "" };
    spelling.parse().map_err(|cause| format!("{cause}"))
}

/// The start of a `spelling` that is too long for a version, and a hash of all of it. Two that differ only past that
/// start stay two, and only their order among themselves is lost. The ecosystem's own order is not.
pub(super) fn shortened(spelling: &str) -> String {
    let start = spelling.get(..KEPT_BYTES).unwrap_or(spelling).trim_end_matches(['.', '-']);
    format!("{start}h{:.16}", Digest::of(spelling.as_bytes()))
}

#[cfg(test)]
mod tests {
    use super::of_sort_key;

    #[test]
    fn versions_order_as_their_keys_do() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut key = || -> Vec<u8> { (0..random.usize(..7)).map(|_| [0, 1, 127, 255][random.usize(..4)]).collect() };
        for round in 0..5000 {
            let [a, b] = [key(), key()];
            let [ours_a, ours_b] = [&a, &b].map(|key| of_sort_key(key, key.len() % 2 == round % 2).unwrap());
            assert_eq!(ours_a.cmp(&ours_b), a.cmp(&b), "{a:?} {b:?}");
            assert_eq!(ours_a.is_prerelease(), a.len() % 2 == round % 2);
        }
    }

    #[test]
    fn long_keys_stay_apart_and_keep_their_place_among_others() {
        let long = |last: u8| of_sort_key(&[&[7; 300][..], &[last]].concat(), false).unwrap();
        assert_ne!(long(1), long(2));
        assert!(of_sort_key(&[7, 7], false).unwrap() < long(1) && long(1) < of_sort_key(&[7, 8], false).unwrap());
    }
}
