//! The options of the commands that take published packages back.

use jibyard_indexer::Selection;
use jibyard_meta::{Authority, native::Spec};

#[derive(clap::Args)]
pub(crate) struct SelectionArgs {
    /// A name with a constraint, such as 'p5-Foo == 1.2', or a package's identity; a name alone is every version
    #[arg(value_name = "SPEC", required = true)]
    specs: Vec<Spec>,
    /// Only the packages of this authority
    #[arg(long)]
    authority: Option<Authority>,
}

impl SelectionArgs {
    pub(crate) fn selection(self) -> Selection {
        let mut selection = Selection::default();
        (selection.specs, selection.authority) = (self.specs, self.authority);
        selection
    }
}
