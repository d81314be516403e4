//! An archive's web site, written as one more [`Output`]. It touches only the files that the transaction gives it.
//!
//! No page depends on whether another package exists: a name that a page links to has a page of its own, even if
//! nothing has that name. All that lists packages is a *listing*, kept in pages whose bounds depend only on their
//! content. So a change rewrites the pages of its own names, and a few pages of each listing that they are in.

mod browse;
mod home;
mod listing;
mod name;
mod overrides;
mod package;
mod paths;
mod search;
mod sitemap;
mod theme;
mod trial;

use jibyard_catalog::Generation;
use jibyard_indexer::{
    IndexError,
    output::{Change, Files, Output},
};
use rayon::prelude::*;

pub use crate::overrides::{TemplateError, read_templates};
use crate::{
    listing::{Edits, Stream},
    name::Name,
    theme::Theme,
};

const NAME: &str = "site";
/// Raise it when the form of a file changes other than through a template.
const FORM: u32 = 4;

/// The web site.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Site;

/// What every part of one update works with.
#[derive(Clone, Copy)]
struct Job<'a> {
    change: &'a Change<'a>,
    files: &'a Files<'a>,
    theme: &'a Theme,
}

fn fault(cause: impl ToString) -> IndexError {
    IndexError::output(NAME, cause)
}

impl Output for Site {
    fn name(&self) -> &'static str {
        NAME
    }

    fn recipe(&self, generation: &Generation) -> Option<String> {
        Some(format!("{FORM} {:.16}", theme::digest(generation)))
    }

    fn update(&self, change: &Change<'_>, files: &Files<'_>) -> Result<(), IndexError> {
        let job = Job { change, files, theme: &Theme::load(change.after)? };
        let (facets, dependents, touched) = (Edits::default(), Edits::default(), package::Touched::default());
        let (recent, sitemap, search) = (Stream::default(), Stream::default(), Stream::default());
        // A new theme is a new recipe, and so starts from nothing.
        if !change.before.outputs().contains_key(NAME) {
            job.write_theme()?;
        }
        for batch in change.names() {
            // All that needs a name's records is done at once, while they are in the core's cache.
            batch?.into_par_iter().try_for_each(|name| {
                let sides = &Name::sides(change, &name)?;
                facets.gather(sides, |name| browse::entries(change.after, name))?;
                dependents.gather(sides, package::dependents::entries)?;
                recent.gather(sides, home::entries)?;
                search.gather(sides, search::entries)?;
                sitemap.gather(sides, |name| sitemap::entries(job, name))?;
                touched.add(job, sides, &dependents)
            })?;
        }
        package::update(job, dependents, touched)?;
        sitemap::update(job, sitemap)?;
        search::update(job, search)?;
        let facets = browse::update(job, facets)?;
        home::update(job, recent, facets)
    }
}
