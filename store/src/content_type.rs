//! The media types of an archive's files.

/// The `Content-Type` with which the file at `path` should be served. Compressed files are labelled as what they
/// are, never with a `Content-Encoding`, since their hashes cover the compressed bytes.
pub fn content_type(path: &str) -> &'static str {
    if let Some(media_type) = jibyard_ecosystems::kind_of_path(path).media_type {
        return media_type;
    }
    let extension = path.rfind('.').map_or("", |dot| &path[dot..]);
    match extension.to_ascii_lowercase().as_str() {
        ".html" | ".htm" => "text/html; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".js" | ".mjs" => "text/javascript; charset=utf-8",
        ".txt" | ".md" | ".info" | ".manifest" | ".sig" | ".pub" => "text/plain; charset=utf-8",
        ".json" => "application/json",
        ".xml" => "application/xml",
        ".atom" => "application/atom+xml",
        ".gz" | ".tgz" => "application/gzip",
        ".bz2" => "application/x-bzip2",
        ".xz" => "application/x-xz",
        ".zst" => "application/zstd",
        ".jib" | ".tar" => "application/x-tar",
        ".zip" => "application/zip",
        ".pdf" => "application/pdf",
        ".wasm" => "application/wasm",
        ".svg" => "image/svg+xml",
        ".png" => "image/png",
        ".jpg" | ".jpeg" => "image/jpeg",
        ".gif" => "image/gif",
        ".webp" => "image/webp",
        ".ico" => "image/vnd.microsoft.icon",
        ".woff2" => "font/woff2",
        _ => "application/octet-stream",
    }
}
