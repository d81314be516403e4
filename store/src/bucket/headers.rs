//! The headers that the bucket, and any cache before it, will serve a file with.

use jibyard_meta::RelativePath;
use object_store::{Attribute, Attributes};

use crate::content_type;

pub(super) fn of(path: &RelativePath) -> Attributes {
    let is_immutable = match path.as_str().split_once('/') {
        _ if jibyard_ecosystems::kind_of_path(path.as_str()).is_immutable => true,
        // What lies beside a package is text, and changes in place.
        Some(("pool", _)) => !content_type(path.as_str()).starts_with("text/"),
        Some(("catalog", _)) => true,
        Some(("trust", name)) => name.starts_with(|c: char| c.is_ascii_digit()),
        _ => false,
    };
    // `public` would let a shared cache give a private archive's files to anyone.
    let caching = if is_immutable { "max-age=31536000, immutable" } else { "no-cache" };
    Attributes::from_iter([(Attribute::ContentType, content_type(path.as_str())), (Attribute::CacheControl, caching)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn releases_are_cached_for_good_and_their_indexes_are_not() {
        let caching = |path: &str| of(&path.parse().unwrap()).get(&Attribute::CacheControl).unwrap().to_string();
        for path in [
            "pool/f/f.whl",
            "pool/f/f.tar.xz",
            "npm/a/-/a-1.0.0.tgz",
            "pool/cargo/0.crate",
            "pool/npm/a/1.tgz",
            "cpan/authors/id/A/AB/ABC/A-1.tar.gz",
        ] {
            assert!(caching(path).ends_with("immutable"), "{path}");
        }
        for path in ["pool/f/f.whl.metadata", "pool/f/f.whl.info", "cpan/modules/02packages.details.txt.gz", "npm/a"] {
            assert_eq!(caching(path), "no-cache", "{path}");
        }
    }
}
