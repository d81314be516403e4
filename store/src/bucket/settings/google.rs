//! The variables of Google Cloud Storage.

use std::path::Path;

use object_store::gcp::{GoogleCloudStorage, GoogleCloudStorageBuilder};

use super::{endpoint, no_retries, plain_text};
use crate::{address::Service, bucket::transport::Transport, http::fault::Fault, options::Variables};

/// Where `gcloud auth application-default login` keeps its result, below the home folder.
const GCLOUD_FILE: &str = ".config/gcloud/application_default_credentials.json";

/// Nothing is sent.
pub(crate) fn client(variables: &Variables, bucket: &str, transport: &Transport) -> Result<GoogleCloudStorage, Fault> {
    let mut builder = credentials(variables)?;
    let name = Service::Google.endpoint_variable();
    if let Some(text) = variables.get(name) {
        // Google's own clients take a bare `HOST:PORT` too.
        let text = if text.contains("://") { text.to_owned() } else { format!("http://{text}") };
        builder = builder.with_base_url(endpoint(name, &text)?.as_str().trim_end_matches('/'));
    }
    let builder = builder.with_bucket_name(bucket).with_retry(no_retries()).with_http_connector(transport.clone());
    builder.build().map_err(|cause| Fault::setting("the Google credentials", cause))
}

fn credentials(variables: &Variables) -> Result<GoogleCloudStorageBuilder, Fault> {
    let builder = GoogleCloudStorageBuilder::new();
    if let Some(token) = plain_text(variables, "GOOGLE_OAUTH_ACCESS_TOKEN")? {
        return Ok(builder.with_bearer_token(token));
    }
    if let Some(path) = variables.get("GOOGLE_APPLICATION_CREDENTIALS") {
        return Ok(builder.with_application_credentials(path));
    }
    let gcloud_file = variables.get("HOME").map(|home| format!("{home}/{GCLOUD_FILE}"));
    if let Some(path) = gcloud_file.filter(|path| Path::new(path).exists()) {
        return Ok(builder.with_application_credentials(path));
    }

    // Off Google's machines nothing answers at the metadata address.
    if variables.get("NO_GCE_CHECK").is_some_and(|text| text.eq_ignore_ascii_case("false")) {
        return Ok(builder);
    }
    Err(Fault::Unauthorized {
        problem: "needs credentials",
        hint: format!(
            "set {}, or NO_GCE_CHECK=false to use the service account of a Google Cloud machine",
            Service::Google.credential_variables()
        ),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_client_is_made_without_credentials() {
        assert!(matches!(credentials(&Variables::default()), Err(Fault::Unauthorized { .. })));
    }
}
