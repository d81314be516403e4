//! Reading `META6.json`.

use jibyard_text::{MetaError, quote};
use serde_json::Value;

use super::{Distribution, PROFILE, Raku, needs};
use crate::{
    Claim, Description, Details, Files, Outside, Reader,
    cpan::document::{self, people, stated, text, texts},
};

impl Reader for Raku {
    fn read_manifest(&self, files: &dyn Files, manifest: &str) -> Result<Description, MetaError> {
        let document = document::load(files, manifest)?;
        let mut description = Description::new(manifest, stated(&document, "name"), version(&document));
        set_fields(&document, &mut description);

        let provides = document["provides"].as_object();
        let mut modules: Vec<String> = provides.into_iter().flat_map(|provides| provides.keys().cloned()).collect();
        modules.sort();
        description.fields.insert("Contains".into(), modules.clone().into());

        let requirements =
            needs::read(&document, &mut description).map_err(|cause| files.error(manifest, None, cause))?;
        let distribution = Distribution { modules, requirements };
        description.needs = distribution.needs();
        description.details = Details::of(&distribution);
        Ok(description)
    }

    /// There is no index for zef, so no file is published as it is.
    fn claim(&self, _: &dyn Files, _: &Outside<'_>) -> Option<Claim> {
        None
    }

    fn read_release(&self, files: &dyn Files, _: &Outside<'_>) -> Result<Description, MetaError> {
        Err(files.error(PROFILE.manifests[0], None, "a Raku distribution is published from its folder"))
    }
}

fn version(document: &Value) -> Result<String, String> {
    if document["version"].is_f64() {
        return Err("its `version` needs quotes, or 1.10 would be 1.1".to_owned());
    }

    let version = stated(document, "version")?;
    if version.contains('*') {
        return Err(format!("its `version` is {}, which names no version", quote(&version)));
    }
    Ok(version)
}

fn set_fields(document: &Value, description: &mut Description) {
    description.set("Description", text(&document["description"]));
    description.set("License", texts(&document["license"]));
    description.fields.insert("Tags".into(), texts(&document["tags"]).into());
    description.set_people("Credits", &[people(&document["authors"]), people(&document["author"])].concat());
    description.set("Authority", text(&document["auth"]));
    description.set("Raku-Api", text(&document["api"]));

    let support = &document["support"];
    let source = text(&document["source-url"]).or_else(|| text(&support["source"]));
    description.set("Url", source.clone());
    description.set_links(source.as_deref(), text(&support["documentation"]).as_deref());
}
