//! The templates and assets, and rendering a file from them.

use std::{borrow::Cow, collections::BTreeMap, error::Error as _};

use base64::{Engine, engine::general_purpose::STANDARD};
use jibyard_catalog::{Generation, Remote, layout};
use jibyard_indexer::IndexError;
use jibyard_meta::{Digest, Hasher};
use jibyard_project::TemplateLimits;
use minijinja::{AutoEscape, Environment, Error, Output, State, Value, context, syntax::SyntaxConfig, value::Serde};
use serde::Serialize;

use crate::{Job, fault, paths};

const BUILT_IN: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/templates.rs"));
/// Each template in this folder is also a page.
pub(crate) const OWN_PAGES: &str = "pages/";
/// For one page, once the maintainer has templates of their own. The built-in ones take time in step with their data.
const LIMITS: TemplateLimits = TemplateLimits::new(5, 32);

pub(crate) struct Theme {
    templates: Environment<'static>,
    assets: Vec<(String, Cow<'static, [u8]>)>,
    is_limited: bool,
}

/// What every template knows as `site`.
#[derive(Serialize)]
struct Globals<'a> {
    title: &'a str,
    description: Option<&'a str>,
    base_url: Option<&'a str>,
    fingerprint: String,
    /// A name for the archive among a user's remotes.
    remote: String,
    /// The command that adds it to them. Without a base address, it has `ADDRESS` in the place of one.
    setup: String,
}

impl<'a> Globals<'a> {
    fn of(generation: &'a Generation) -> Self {
        let (settings, fingerprint) = (generation.settings(), format!("sha256:{}", generation.archive()));
        let base_url = settings.base_url.as_deref();
        let remote = Remote::default_name(base_url.unwrap_or_default());
        let address = base_url.and_then(|address| shlex::try_quote(address).ok()).unwrap_or("ADDRESS".into());
        Self {
            title: settings.title.as_deref().unwrap_or("Package archive"),
            description: settings.description.as_deref(),
            base_url,
            setup: format!("jib remote add {remote} {address} --trust {fingerprint}"),
            fingerprint,
            remote,
        }
    }
}

/// Stands for all that most pages depend on besides the records.
pub(crate) fn digest(generation: &Generation) -> Digest {
    let (settings, mut hasher) = (generation.settings(), Hasher::default());
    for (name, bytes) in BUILT_IN {
        hasher.update(format!("{name} {}\n", bytes.len()).as_bytes());
        hasher.update(bytes);
    }
    // A table that cannot be read gives a new recipe, and is then reported by `Theme::load`.
    let overrides = generation.table(layout::TEMPLATES).leaves().ok();
    let overrides = overrides.map(|leaves| leaves.iter().map(ToString::to_string).collect::<Vec<_>>());
    let layout = (&settings.facets, settings.depth(), &settings.without);
    hasher.update(serde_json::json!([Globals::of(generation), layout, overrides]).to_string().as_bytes());
    hasher.finish()
}

/// Whether the file `name` is rendered. Any other is an asset, and is published as it is.
pub(crate) fn is_template(name: &str) -> bool {
    name.ends_with(".html") || name.ends_with(".xml") || name == "badge.svg"
}

pub(crate) fn built_in_spelling(name: &str) -> Option<&'static str> {
    BUILT_IN.iter().map(|file| file.0).find(|own| own.eq_ignore_ascii_case(name))
}

pub(crate) fn environment() -> Result<Environment<'static>, Error> {
    let mut templates = Environment::new();
    let mut syntax = SyntaxConfig::builder();
    templates.set_syntax(syntax.trim_blocks(true).lstrip_blocks(true).keep_trailing_newline(true).build()?);
    templates.set_auto_escape_callback(|_| AutoEscape::Html);
    templates.set_formatter(print);
    templates.add_filter("thousands", thousands);
    templates.set_debug(false);
    Ok(templates)
}

fn thousands(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", thousands(number / 1000), number % 1000) }
}

/// Escapes for HTML and XML alike. Unlike the engine's own, it leaves `/` alone, prints nothing for `none`, and
/// replaces the characters that XML cannot hold.
fn print(out: &mut Output<'_>, state: &mut State<'_, '_>, value: &Value) -> Result<(), Error> {
    if value.is_none() || value.is_undefined() {
        return Ok(());
    }
    let text = value.as_str().map_or_else(|| Cow::Owned(value.to_string()), Cow::Borrowed);
    if value.is_safe() || matches!(state.auto_escape(), AutoEscape::None) {
        return Ok(out.write_str(&text)?);
    }
    let mut done = 0;
    for (at, character) in text.char_indices() {
        let escaped = match character {
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            '"' => "&quot;",
            '\'' => "&#39;",
            '\t' | '\n' | '\r' => continue,
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => "\u{fffd}",
            _ => continue,
        };
        out.write_str(&text[done..at])?;
        out.write_str(escaped)?;
        done = at + character.len_utf8();
    }
    Ok(out.write_str(&text[done..])?)
}

/// `FILE:LINE: CAUSE`, for the innermost template at fault.
pub(crate) fn describe(mut error: &Error) -> String {
    while let Some(inner) =
        error.source().and_then(|inner| inner.downcast_ref::<Error>()).filter(|e| e.name().is_some())
    {
        error = inner;
    }
    let line = error.line().map(|line| format!(":{line}")).unwrap_or_default();
    format!("{}{line}: {}", error.name().unwrap_or("a template"), LIMITS.explain(error))
}

impl Theme {
    pub(crate) fn load(generation: &Generation) -> Result<Self, IndexError> {
        let mut overrides = BTreeMap::new();
        let table = generation.table(layout::TEMPLATES);
        for line in table.scan(|leaf| Ok(leaf.lines().map(str::to_owned).collect()))? {
            let name = line.split('\t').next().unwrap_or_default();
            overrides.insert(name.to_owned(), STANDARD.decode(table.value_in(&line)?).map_err(fault)?);
        }
        Self::new(overrides, Value::from(Serde(&Globals::of(generation)))).map_err(fault)
    }

    /// The built-in files, with `overrides` in their place or beside them. Fails with the cause.
    pub(crate) fn new(overrides: BTreeMap<String, Vec<u8>>, site: Value) -> Result<Self, String> {
        let mut templates = environment().map_err(|error| describe(&error))?;
        templates.add_global("site", site);
        let is_limited = overrides.keys().any(|name| is_template(name));
        if is_limited {
            LIMITS.impose(&mut templates);
        }

        let mut files: BTreeMap<_, _> =
            BUILT_IN.iter().map(|file| (file.0.to_owned(), Cow::Borrowed(file.1))).collect();
        files.extend(overrides.into_iter().map(|(name, bytes)| (name, Cow::Owned(bytes))));
        let (sources, assets): (Vec<_>, _) = files.into_iter().partition(|(name, _)| is_template(name));
        for (name, bytes) in sources {
            let source = String::from_utf8(bytes.into_owned()).map_err(|cause| format!("{name}: {cause}"))?;
            templates.add_template_owned(name, source).map_err(|error| describe(&error))?;
        }
        Ok(Self { templates, assets, is_limited })
    }

    /// The text of the file at `path`. Fails with the place and the cause.
    pub(crate) fn render(&self, name: &str, path: &str, page: &impl Serialize) -> Result<String, String> {
        let context = context! { root => paths::root(path), page => Value::from(Serde(page)) };
        let template = self.templates.get_template(name).map_err(|error| describe(&error))?;
        let rendered = if self.is_limited { LIMITS.render(&template, context) } else { template.render(context) };
        rendered.map_err(|error| describe(&error))
    }
}

impl Job<'_> {
    /// Writes the files that depend on no record.
    pub(crate) fn write_theme(&self) -> Result<(), IndexError> {
        for (name, bytes) in &self.theme.assets {
            self.files.put(paths::asset(name).parse().map_err(fault)?, bytes)?;
        }
        self.write("search.html", "site/search.html", &BTreeMap::<(), ()>::new())?;
        let mut pages = self.theme.templates.templates().filter(|(name, _)| name.starts_with(OWN_PAGES));
        pages.try_for_each(|(name, _)| self.write(name, &paths::asset(name), &BTreeMap::<(), ()>::new()))
    }

    pub(crate) fn render(&self, template: &str, path: &str, page: &impl Serialize) -> Result<String, IndexError> {
        self.theme.render(template, path, page).map_err(|cause| {
            fault(format_args!(
                "{cause}, while making {path}\nhint: mend the template and pass `--templates` again, or `--reset-templates`"
            ))
        })
    }

    pub(crate) fn write(&self, template: &str, path: &str, page: &impl Serialize) -> Result<(), IndexError> {
        self.files.put(path.parse().map_err(fault)?, self.render(template, path, page)?.as_bytes())
    }

    pub(crate) fn remove(&self, path: &str) -> Result<(), IndexError> {
        self.files.remove(&path.parse().map_err(fault)?)
    }
}
