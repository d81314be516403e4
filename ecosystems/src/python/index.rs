//! `simple/`, the index that pip and uv read (PEP 503), and the metadata file beside each wheel (PEP 658).

use std::fmt::Write;

use super::{METADATA_ENDING, METADATA_SHA256, REQUIRES_PYTHON, WHEEL_ENDING, WheelDetails, fold_name};
use crate::{Details, File, Holdings, Hosting, Index, Part, PathKind, Phase, Release, Row, Unreadable};

const PROJECT_LIST: &str = "projects";
const FRONT_PAGE: &str = "simple/index.html";

pub(super) struct Simple;

impl Index for Simple {
    fn name(&self) -> &'static str {
        "simple"
    }

    fn recipe(&self, _: &Hosting<'_>) -> String {
        "2".into()
    }

    fn release_files(&self, release: &Release, _: &Hosting<'_>) -> Result<Vec<File>, Unreadable> {
        if release.text(METADATA_SHA256).is_none() {
            return Ok(Vec::new());
        }
        let details: WheelDetails = release.details()?;
        Ok(vec![File::new(format!("{}{METADATA_ENDING}", release.location), details.metadata)])
    }

    fn part(&self, releases: &[Release], _: &Holdings, _: &Hosting<'_>) -> Result<Part, Unreadable> {
        let mut part = Part::default();
        let Some(first) = releases.first() else { return Ok(part) };
        let project = fold_name(&first.name);

        let page = document(&project, releases.iter().map(link));
        part.files.push(File::new(format!("simple/{project}/index.html"), page));
        part.rows.insert(PROJECT_LIST.to_owned(), Details::of(&project));
        Ok(part)
    }

    fn list_files(&self, _: &str, rows: &[Row], _: &Hosting<'_>) -> Result<Vec<File>, Unreadable> {
        let mut projects = Vec::new();
        for row in rows {
            projects.push(row.value.read::<String>(&row.owner)?);
        }
        projects.sort();

        let links = projects.iter().map(|project| format!("<a href=\"{project}/\">{project}</a>"));
        Ok(vec![File::new(FRONT_PAGE, document("Python projects", links))])
    }
}

pub(super) fn kind_of_path(path: &str) -> Option<PathKind> {
    if path.starts_with("simple/") && path.ends_with("/index.html") {
        let phase = if path == FRONT_PAGE { Phase::EntryPoint } else { Phase::Index };
        let twin = path.strip_suffix("index.html").map(str::to_owned);
        return Some(PathKind { phase, twin, ..PathKind::default() });
    }

    let file = path.strip_prefix("pool/")?;
    if file.ends_with(WHEEL_ENDING) {
        return Some(PathKind { media_type: Some("application/zip"), is_immutable: true, ..PathKind::default() });
    }
    let is_metadata = file.strip_suffix(METADATA_ENDING)?.ends_with(WHEEL_ENDING);
    let media_type = Some("text/plain; charset=utf-8");
    is_metadata.then(|| PathKind { media_type, phase: Phase::Content, ..PathKind::default() })
}

fn link(release: &Release) -> String {
    // Of all that a release's path may hold, only these two are not safe in an address.
    let address = release.location.replace('+', "%2B").replace('!', "%21");
    let metadata = release.text(METADATA_SHA256).map(|hash| format!("sha256={hash}"));
    let upload_time = release.published.strftime("%Y-%m-%dT%H:%M:%SZ").to_string();
    let attributes = [
        ("data-requires-python", release.text(REQUIRES_PYTHON)),
        ("data-yanked", release.yanked.as_deref()),
        ("data-core-metadata", metadata.as_deref()),
        // The name that clients knew before PEP 714.
        ("data-dist-info-metadata", metadata.as_deref()),
        // uv's `--exclude-newer` hides a file that has none.
        ("data-upload-time", Some(upload_time.as_str())),
    ];

    let mut link = format!("<a href=\"../../{}#sha256={}\"", escape(&address), release.sha256);
    for (key, value) in attributes {
        if let Some(value) = value {
            _ = write!(link, " {key}=\"{}\"", escape(value));
        }
    }
    format!("{link}>{}</a>", escape(&release.file_name))
}

fn document(title: &str, links: impl Iterator<Item = String>) -> String {
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"pypi:repository-version\" content=\"1.0\">\n<title>{title}</title>\n</head>\n<body>\n"
    );
    for link in links {
        page += &link;
        page += "<br>\n";
    }
    page + "</body>\n</html>\n"
}

/// Gives ASCII alone, since a static server may name no encoding.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            ' '..='~' => escaped.push(c),
            _ if c.is_control() => escaped.push(' '),
            _ => _ = write!(escaped, "&#{};", u32::from(c)),
        }
    }
    escaped
}
