//! What can be checked of a workspace from one package alone.

use jibyard_meta::Metadata;

use super::{
    error::{WorkspaceError, invalid},
    files, package, parameters,
};

/// Checks the locations and patterns of `package`, which reading its metadata does not.
pub fn check(package: &Metadata) -> Result<(), WorkspaceError> {
    let origin = format!("the META.info of `{}`", package.label());
    let layout = package.layout(&origin)?;
    let values = layout.parameters.iter().map(|it| (it.name.clone(), "x".to_owned())).collect();
    let locations = layout.locations.iter().map(|(label, text)| (format!("Locations: {label}"), text));
    for (key, text) in locations.chain(layout.redirect.iter().map(|text| ("Workspace: Redirect".into(), text))) {
        let location = package::parse(&parameters::expand(text, &layout.parameters, &values)?);
        location.map_err(|error| error.within(format_args!("{origin}: {key}")))?;
    }
    for (key, patterns) in [("Files", &layout.files), ("Exports", &layout.exports)] {
        let checked = patterns.iter().try_for_each(|pattern| files::globs(pattern).map(drop));
        checked.map_err(|cause| invalid(format_args!("{origin}: Workspace: {key}: {cause}")))?;
    }
    Ok(())
}
