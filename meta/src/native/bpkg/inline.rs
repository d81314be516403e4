//! The values that may come from files: the long texts, and the buildfiles of the skeleton.

use std::collections::BTreeMap;

use super::{check::Checker, names::TEXTS, source::Flaw, values};
use crate::{
    MetaError, RelativePath,
    builds::build_rule,
    manifest::{Manifest, Pair, split_comment},
    native::Files,
    node::check_characters,
    parse::quote,
    problem::Fault,
};

/// Each is a folder's name, its buildfiles' extension, and the ending of their values. The first is tried first.
const SCHEMES: [&str; 2] = ["build2", "build"];
const PLAIN: &str = "text/plain";

pub(super) fn takes(name: &str) -> bool {
    let text = name.strip_suffix("-file").or(name.strip_suffix("-type")).unwrap_or(name);
    TEXTS.contains(&text) || name == "build-file" || buildfile(name, '-').is_some()
}

/// The stem and the scheme of `root-build` or `root.build`.
pub(super) fn buildfile(name: &str, mark: char) -> Option<(&str, &str)> {
    name.rsplit_once(mark)
        .filter(|(stem, scheme)| !stem.is_empty() && SCHEMES.contains(scheme))
        .filter(|_| build_rule(name).is_none())
}

fn path_in(pair: &Pair) -> Result<RelativePath, Flaw> {
    let path = values::filled(&split_comment(&pair.value).0)?;
    Ok(RelativePath::new(path.trim_start_matches("./"))?)
}

/// Every file that reading `manifest` may take.
pub(super) fn wanted(manifest: &Manifest, files: &dyn Files) -> Vec<String> {
    let named = manifest.pairs.iter().filter(|pair| pair.name.ends_with("-file") && takes(&pair.name));
    let is_buildfile = |path: &String| buildfile(path, '.').is_some_and(|(stem, scheme)| stem.starts_with(scheme));
    let named = named.filter_map(|pair| Some(path_in(pair).ok()?.to_string()));
    named.chain(files.paths().into_iter().filter(is_buildfile)).collect()
}

impl Checker<'_> {
    pub(super) fn inline(&mut self, manifest: &Manifest) -> Result<(), MetaError> {
        TEXTS.into_iter().try_for_each(|name| self.text(manifest, name))?;
        self.skeleton(manifest)
    }

    fn text(&mut self, manifest: &Manifest, name: &str) -> Result<(), MetaError> {
        let source = self.source;
        let called = |endings: &'static [&str]| {
            manifest.pairs.iter().filter(move |it| it.name.strip_prefix(name).is_some_and(|end| endings.contains(&end)))
        };
        let mut declared = None;
        for pair in called(&["-type"]) {
            self.once(pair, pair.name.clone())?;
            if called(&["", "-file"]).next().is_none() {
                return Err(source.flaw(pair, "", format!("there is no `{name}` or `{name}-file`").into()));
            }
            declared = Some(values::text_type(&pair.value).map_err(|flaw| source.flaw(pair, "", flaw))?);
        }
        let (mut shared, mut parts, mut size) = (None, Vec::new(), 0);
        for pair in called(&["", "-file"]) {
            let refuse = |flaw: Flaw| source.flaw(pair, "", flaw);
            if shared.is_some() && name != "changes" {
                return Err(source.error(pair.name_position, format_args!("give one `{name}` or one `{name}-file`")));
            }
            let path = (pair.name != name).then(|| path_in(pair)).transpose().map_err(refuse)?;
            let kind = declared.clone().map_or_else(|| type_of(path.as_ref(), name), Ok).map_err(refuse)?;
            if let Some(earlier) = shared.replace(kind.clone()).filter(|earlier| *earlier != kind) {
                let cause = format!("this is `{kind}`, and what is above it `{earlier}`\nhint: set `changes-type`");
                return Err(refuse(cause.into()));
            }
            let text =
                path.as_ref().map_or(Ok(Some(pair.value.clone())), |path| self.named_file(pair, path.as_str()))?;
            size += text.as_ref().map_or(0, String::len) as u64;
            if size > crate::native::MAX_FILE_BYTES {
                return Err(refuse(
                    format!("the texts pass the limit of {} MiB", crate::native::MAX_FILE_BYTES >> 20).into(),
                ));
            }
            if text.as_ref().is_some_and(|text| text.trim().is_empty()) {
                return Err(refuse(if path.is_some() { "the file is empty" } else { "the value is empty" }.into()));
            }
            parts.extend(text.map(|text| text.trim_end().to_owned()));
        }
        self.complete.extend((!parts.is_empty()).then(|| (name.to_owned(), parts.join("\n\n"))));
        self.complete.extend(shared.map(|kind| (format!("{name}-type"), kind)));
        Ok(())
    }

    fn skeleton(&mut self, manifest: &Manifest) -> Result<(), MetaError> {
        let (source, mut chosen, mut texts) = (self.source, None, BTreeMap::new());
        let on_disk = |scheme: &&str| {
            let has = |stem| {
                self.files.is_some_and(|it| matches!(it.read(&format!("{scheme}/{stem}.{scheme}")), Ok(Some(_))))
            };
            has("bootstrap") || has("root")
        };
        let (found, mut named) = (SCHEMES.into_iter().find(on_disk), Vec::new());
        for pair in &manifest.pairs {
            let refuse = |flaw: Flaw| source.flaw(pair, "", flaw);
            let scheme = if pair.name == "build-file" {
                let path = path_in(pair).map_err(refuse)?;
                let (stem, scheme) = buildfile(path.as_str(), '.')
                    .ok_or_else(|| refuse("expected a path that ends with `.build` or `.build2`".into()))?;
                named.push((pair, stem.to_owned()));
                scheme.to_owned()
            } else if let Some((stem, scheme)) = buildfile(&pair.name, '-') {
                self.once(pair, pair.name.clone())?;
                texts.insert(stem.to_owned(), pair.value.clone());
                scheme.to_owned()
            } else {
                continue;
            };
            if *chosen.get_or_insert_with(|| found.map_or(scheme.clone(), str::to_owned)) != scheme {
                return Err(refuse("a package names its buildfiles with `build` or with `build2`, not both".into()));
            }
        }
        let Some(scheme) = chosen.as_deref().or(found) else { return Ok(()) };
        let path = |stem: &str| format!("{scheme}/{stem}.{scheme}");
        for (pair, stem) in named {
            if !texts.contains_key(&stem) {
                texts.extend(self.named_file(pair, &path(&stem))?.map(|text| (stem, text)));
            }
        }
        if let Some(files) = self.files {
            let mut stems = vec!["bootstrap".to_owned(), "root".to_owned()];
            if texts.contains_key("root") || matches!(files.read(&path("root")), Ok(Some(_))) {
                let is_config = |stem: &&str| stem.strip_prefix("config/").is_some_and(|name| !name.contains('/'));
                stems.extend(files.paths().iter().filter_map(|path| {
                    let (stem, _) = buildfile(path, '.').filter(|(_, extension)| *extension == scheme)?;
                    stem.strip_prefix(scheme)?.strip_prefix('/').filter(is_config).map(str::to_owned)
                }));
            }
            for stem in stems {
                if !texts.contains_key(&stem) {
                    texts.extend(read(files, &path(&stem))?.map(|text| (stem, text)));
                }
            }
        }
        self.complete
            .extend(texts.into_iter().map(|(stem, text)| (format!("{stem}-{scheme}"), text.trim().to_owned())));
        Ok(())
    }

    /// `None` if the file is absent and the package is only being looked at.
    fn named_file(&mut self, pair: &Pair, path: &str) -> Result<Option<String>, MetaError> {
        let in_list = || self.source.flaw(pair, "", "a list holds the text itself, not a file's name".into());
        let text = read(self.files.ok_or_else(in_list)?, path)?;
        if text.is_none() {
            let fault = Fault::at(pair.value_position, format_args!("{}: there is no file {}", pair.name, quote(path)));
            if !self.options.is_preview {
                return Err(fault.error(self.source.origin()));
            }
            self.remarks.push(fault);
        }
        Ok(text)
    }
}

fn read(files: &dyn Files, path: &str) -> Result<Option<String>, MetaError> {
    let text = files.text(path)?;
    let mut lines = text.iter().flat_map(|text| text.lines()).zip(1..);
    lines
        .try_for_each(|(line, number)| check_characters(line, Some(number)))
        .map_err(|it| it.error(&files.origin(path)))?;
    Ok(text)
}

fn type_of(path: Option<&RelativePath>, name: &str) -> Result<String, Flaw> {
    let extension = path.and_then(|path| path.file_name().rsplit_once('.')).map(|(_, it)| it.to_ascii_lowercase());
    match extension.as_deref() {
        None | Some("txt") => Ok(PLAIN.to_owned()),
        Some("md" | "markdown") => values::text_type("text/markdown"),
        Some(other) => {
            Err(format!("the type of a `.{other}` file is not known\nhint: add `{name}-type: {PLAIN}`").into())
        }
    }
}
