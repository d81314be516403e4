//! YAML, read and written with every scalar as text, so that the version `1.10` never becomes `1.1`.

mod operators;
mod tree;
mod write;

use std::borrow::Cow;

use serde_json::Value;
pub(crate) use write::write;

use crate::{
    decode_text,
    node::{Node, check_characters},
    problem::{Fault, MetaError},
};

/// The size of the largest YAML document that is read.
pub const MAX_YAML_BYTES: usize = 1 << 20;

/// Reads one YAML document. Scalars become strings, but for `~`, `null` and an omitted value, which become null.
///
/// `origin` names the file in messages.
pub fn read_yaml(bytes: &[u8], origin: &str) -> Result<Value, MetaError> {
    read(bytes, |root| Ok(root.into_value())).map_err(|fault| fault.error(origin))
}

/// Hands the document to `consume`, which may borrow its text.
pub(crate) fn read<T>(bytes: &[u8], consume: impl FnOnce(Node) -> Result<T, Fault>) -> Result<T, Fault> {
    if bytes.len() > MAX_YAML_BYTES {
        return Err(Fault::new(None, "the file is larger than 1 MiB"));
    }
    let text = decode_text(bytes).map_err(|cause| Fault::new(None, cause))?;
    for (line, number) in text.lines().zip(1..) {
        check_characters(line, Some(number))?;
    }
    let masked = operators::mask(&text);
    consume(tree::parse(&masked, matches!(masked, Cow::Owned(_)))?)
}
