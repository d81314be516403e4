//! Tar and gzip around fuzzed bytes, so that the fuzzer need not guess a checksum.

const BLOCK: usize = 512;
/// What ends a tar.
pub const END: [u8; 2 * BLOCK] = [0; 2 * BLOCK];

/// A tar member of the type `kind`. `body` is a link's target, or else the content.
pub fn member(kind: u8, name: &[u8], body: &[u8]) -> Vec<u8> {
    let (target, content) = if matches!(kind, b'1' | b'2') { (body, &[][..]) } else { (&[][..], body) };
    let mut bytes = vec![0; BLOCK];
    let size = format!("{:011o}", content.len());
    for (at, field) in
        [(0, name), (100, b"0000644"), (124, size.as_bytes()), (156, &[kind]), (157, target), (257, b"ustar  ")]
    {
        let len = field.len().min(100);
        bytes[at..at + len].copy_from_slice(&field[..len]);
    }
    set_checksum(&mut bytes);
    bytes.extend(content);
    bytes.resize(bytes.len().next_multiple_of(BLOCK), 0);
    bytes
}

/// A member for each line `TYPE NAME[ BODY]`. In a body, `|` stands for a line break.
pub fn entries(lines: &[u8]) -> Vec<u8> {
    let entry = |line: &[u8]| {
        let mut words = line.splitn(3, |byte| *byte == b' ');
        let (kind, name) = (*words.next()?.first()?, words.next()?);
        let body: Vec<_> = words.flatten().map(|&byte| if byte == b'|' { b'\n' } else { byte }).collect();
        Some(member(kind, name, &body))
    };
    lines.split(|byte| *byte == b'\n').filter_map(entry).flatten().collect()
}

/// `tar` with its end, and a right checksum in each block that has the ustar magic.
pub fn with_checksums(tar: &[u8]) -> Vec<u8> {
    let mut tar = tar.to_vec();
    tar.resize(tar.len().next_multiple_of(BLOCK) + END.len(), 0);
    tar.chunks_mut(BLOCK).filter(|block| block[257..].starts_with(b"ustar")).for_each(set_checksum);
    tar
}

fn set_checksum(header: &mut [u8]) {
    header[148..156].fill(b' ');
    let sum: u32 = header.iter().map(|byte| u32::from(*byte)).sum();
    header[148..155].copy_from_slice(format!("{sum:06o}\0").as_bytes());
}

/// `data` in stored deflate blocks, framed as the catalog frames its objects.
pub fn gzip(data: &[u8]) -> Vec<u8> {
    let mut bytes = vec![0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255];
    for block in data.chunks(u16::MAX.into()) {
        let len = block.len() as u16;
        bytes.extend([&[0][..], &len.to_le_bytes(), &(!len).to_le_bytes(), block].concat());
    }
    bytes.extend([&[3, 0][..], &crc32fast::hash(data).to_le_bytes(), &(data.len() as u32).to_le_bytes()].concat());
    bytes
}
