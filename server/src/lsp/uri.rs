//! The identity of a document.

use tower_lsp::lsp_types::Url;

/// One spelling for the URIs of one file: `c%3A` is `C:`, and an escape need not be UTF-8.
pub fn key(uri: &Url) -> String {
    let mut bytes: Vec<u8> = percent_encoding::percent_decode_str(uri.as_str()).collect();
    if let [
        b'f',
        b'i',
        b'l',
        b'e',
        b':',
        b'/',
        b'/',
        b'/',
        drive,
        b':',
        ..,
    ] = &mut bytes[..]
    {
        drive.make_ascii_lowercase();
    }
    bytes.escape_ascii().to_string()
}
