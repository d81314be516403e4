//! The package names that stand for what comes with a language.

use std::{collections::HashMap, sync::LazyLock};

use crate::{PackageName, code::Language};

static BY_KEY: LazyLock<HashMap<String, (Language, &str)>> = LazyLock::new(|| {
    let perl = Language::Perl.core_modules().into_iter().map(|module| ("p5", Language::Perl, module));
    let raku = Language::Raku.core_modules().into_iter().map(|module| ("p6", Language::Raku, module));
    let key = |prefix, module: &str| format!("{prefix}-{}", module.replace("::", "-")).to_ascii_lowercase();
    perl.chain(raku).map(|(prefix, language, module)| (key(prefix, module), (language, module))).collect()
});

/// The module that `name` stands for, if it comes with its language: `List::Util` for `p5-List-Util`. Perl counts
/// `perl` itself among them.
pub fn core_module(name: &PackageName) -> Option<(Language, &'static str)> {
    let may_be = matches!(name.as_str().as_bytes(), [b'p' | b'P', b'5' | b'6', b'-', ..]);
    may_be.then(|| BY_KEY.get(&name.key()).copied()).flatten()
}
