//! FST's numbers and sections.

#[inline]
pub fn varint(out: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

/// With zlib, unless that makes it no shorter. Readers tell which by the length.
pub fn compressed(bytes: &[u8]) -> Vec<u8> {
    Some(miniz_oxide::deflate::compress_to_vec_zlib(bytes, 3))
        .filter(|packed| packed.len() < bytes.len())
        .unwrap_or_else(|| bytes.into())
}

/// An LZ4 block that is one run of literals.
pub fn as_lz4(bytes: &[u8]) -> Vec<u8> {
    let more = bytes.len().checked_sub(15).map(|more| [vec![0xff; more / 255], vec![(more % 255) as u8]].concat());
    [&[(bytes.len().min(15) as u8) << 4], &more.unwrap_or_default()[..], bytes].concat()
}

/// Its length counts itself, and not the kind.
pub fn section(kind: u8, body: &[u8]) -> Vec<u8> {
    [&[kind], &(body.len() as u64 + 8).to_be_bytes()[..], body].concat()
}
