//! What a prefix says of the language of a package.

/// The language of packages with this prefix, unless they state one.
pub(crate) fn language_of(prefix: &str) -> Option<&'static str> {
    Some(match prefix.to_ascii_lowercase().as_str() {
        "p5" | "perl" => "perl",
        "p6" | "raku" => "raku",
        "py" | "py2" | "py3" | "python" => "python",
        "js" | "node" | "npm" => "javascript",
        "ts" => "typescript",
        "rb" | "ruby" => "ruby",
        "rs" | "rust" => "rust",
        "c" => "c",
        "cpp" | "cxx" => "c++",
        "go" => "go",
        "hs" => "haskell",
        "java" => "java",
        "lua" => "lua",
        "php" => "php",
        "sh" => "shell",
        _ => return None,
    })
}
