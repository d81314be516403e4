//! What a release needs, as its own ecosystem puts it.

use std::fmt::Write;

use jibyard_catalog::Generation;
use jibyard_ecosystems::{Need, Role, Source};
use jibyard_indexer::IndexError;
use jibyard_meta::{PackageName, Record};
use jibyard_resolver::{is_system_name, native::name_of};

use super::prose;
use crate::{fault, paths};

/// The strongest first.
pub(super) const ROLES: [Role; 6] =
    [Role::Run, Role::Build, Role::Optional, Role::Test, Role::Suggested, Role::Conflict];

pub(crate) struct ShownNeed {
    pub(super) need: Need,
    /// The name whose page it links to, if it links to one.
    pub(super) page: Option<PackageName>,
}

/// The needs of `record`, the strongest first. `None` if it goes by our own relations.
pub(crate) fn of(generation: &Generation, record: &Record) -> Result<Option<Vec<ShownNeed>>, IndexError> {
    let Some(ecosystem) = record.metadata.own_ecosystem() else { return Ok(None) };
    let Some(release) = generation.releases(&[record])?.pop().flatten() else { return Ok(None) };

    let mut needs = ecosystem.needs(&release).map_err(fault)?;
    needs.sort_by_key(|need| (ROLES.iter().position(|role| *role == need.role), need.condition.is_some()));
    let shown = |need: Need| {
        let leads_here = need.role != Role::Conflict && !matches!(need.source, Source::Elsewhere(_));
        let page = name_of(ecosystem, &need).filter(|name| leads_here && !is_system_name(name));
        ShownNeed { need, page }
    };
    Ok(Some(needs.into_iter().map(shown).collect()))
}

impl ShownNeed {
    /// Appends it to `html` as an item of a list.
    pub(super) fn write(&self, html: &mut String) {
        let Need { name, written, condition, .. } = &self.need;
        let (title, rest) = match written.strip_prefix(name.as_str()) {
            Some(rest) => (name, rest),
            None => (written, ""),
        };

        *html += "<li>";
        match &self.page {
            Some(page) => _ = write!(html, "<a href=\"{}\">{}</a>", paths::beside_package(page), prose::escape(title)),
            None => *html += &prose::escape(title),
        }
        if !rest.is_empty() {
            let space = if rest.starts_with(' ') { " " } else { "" };
            _ = write!(html, "{space}<small>{}</small>", prose::escape(rest.trim_start()));
        }
        if let Some(condition) = condition {
            _ = write!(html, " <small><i>{}</i></small>", prose::escape(condition));
        }
        *html += "</li>";
    }
}
