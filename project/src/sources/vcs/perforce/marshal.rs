//! What `p4 -G` reads and writes: dictionaries of strings and numbers, in version 0 of Python's `marshal` format.

use std::io::{self, Read};

/// The server sends a file in far smaller pieces.
const MAX_RECORD_BYTES: u64 = 64 << 20;

/// One dictionary, in order. A number is kept as its digits.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Record(pub(super) Vec<(String, Vec<u8>)>);

impl Record {
    pub(super) fn bytes(&self, key: &str) -> Option<&[u8]> {
        self.0.iter().find(|(known, _)| known == key).map(|(_, value)| value.as_slice())
    }

    /// `None` also if it is not UTF-8.
    pub(super) fn text(&self, key: &str) -> Option<&str> {
        str::from_utf8(self.bytes(key)?).ok()
    }

    /// The next record, or `None` at the end.
    pub(super) fn read(input: &mut impl Read) -> io::Result<Option<Self>> {
        let mut input = input.take(MAX_RECORD_BYTES);
        match read_array(&mut input) {
            Ok([b'{']) => {}
            Ok(_) => return Err(io::Error::other("a record does not start with `{`")),
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => return Ok(None),
            Err(error) => return Err(error),
        }
        let mut fields = Vec::new();
        while let Some(key) = read_value(&mut input)? {
            let value = read_value(&mut input)?.ok_or_else(|| io::Error::other("a key has no value"))?;
            fields.push((String::from_utf8_lossy(&key).into_owned(), value));
        }
        Ok(Some(Self(fields)))
    }

    pub(super) fn encode(&self) -> Vec<u8> {
        let mut bytes = vec![b'{'];
        for text in self.0.iter().flat_map(|(key, value)| [key.as_bytes(), value.as_slice()]) {
            bytes.push(b's');
            bytes.extend((text.len() as u32).to_le_bytes());
            bytes.extend(text);
        }
        bytes.push(b'0');
        bytes
    }
}

/// `None` for the mark that ends a dictionary.
fn read_value(input: &mut impl Read) -> io::Result<Option<Vec<u8>>> {
    match read_array(input)? {
        [b'0'] => Ok(None),
        [b'i'] => Ok(Some(i32::from_le_bytes(read_array(input)?).to_string().into_bytes())),
        [b's' | b'u'] => {
            // The length is not trusted with an allocation.
            let length = u64::from(u32::from_le_bytes(read_array(input)?));
            let mut text = Vec::new();
            if (input.take(length).read_to_end(&mut text)? as u64) < length {
                return Err(io::Error::other("a record is cut short, or is over the limit of 64 MiB"));
            }
            Ok(Some(text))
        }
        [other] => Err(io::Error::other(format!("a value has the unknown type {other:#04x}"))),
    }
}

fn read_array<const N: usize>(input: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    input.read_exact(&mut bytes)?;
    Ok(bytes)
}
