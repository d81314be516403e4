//! The stores, tested through their public interface.
#![cfg(test)]

mod directory;

fn path(text: &str) -> jibyard_meta::RelativePath {
    text.parse().unwrap()
}
