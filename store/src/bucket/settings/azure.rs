//! The variables of Azure Blob Storage.

use object_store::azure::{AzureConfigKey as Key, MicrosoftAzureBuilder};

use super::{Source, endpoint, no_retries, plain_text};
use crate::{
    address::Service,
    bucket::{azure::Container, transport::Transport},
    http::fault::Fault,
    options::Variables,
};

const ACCOUNT: &str = "AZURE_STORAGE_ACCOUNT";
const CLIENT: (&str, Key) = ("AZURE_CLIENT_ID", Key::ClientId);
const TENANT: (&str, Key) = ("AZURE_TENANT_ID", Key::AuthorityId);

/// The ways to get credentials, best first. The first variable chooses the way, which then needs the others.
const SOURCES: [Source<Key>; 4] = [
    &[("AZURE_STORAGE_KEY", Key::AccessKey)],
    &[("AZURE_STORAGE_SAS_TOKEN", Key::SasKey)],
    &[("AZURE_FEDERATED_TOKEN_FILE", Key::FederatedTokenFile), CLIENT, TENANT],
    &[("AZURE_CLIENT_SECRET", Key::ClientSecret), CLIENT, TENANT],
];

/// Nothing is sent.
pub(crate) fn container(variables: &Variables, name: &str, transport: &Transport) -> Result<Container, Fault> {
    let account = variables.get(ACCOUNT).filter(|text| text.chars().all(|c| c.is_ascii_alphanumeric()));
    let account = account.ok_or_else(|| Fault::setting(ACCOUNT, "it must be set to the storage account's name"))?;
    let usual = format!("https://{account}.blob.core.windows.net");
    let variable = Service::Azure.endpoint_variable();
    let url = endpoint(variable, variables.get(variable).unwrap_or(&usual).trim_end_matches('/'))?;

    let builder = credentials(variables)?
        .with_account(account)
        .with_container_name(name)
        .with_endpoint(url.to_string())
        .with_retry(no_retries())
        .with_http_connector(transport.clone());
    Ok(Container {
        client: builder.build().map_err(|cause| Fault::setting("the Azure credentials", cause))?,
        account: account.into(),
        url: format!("{}/{name}", url.as_str().trim_end_matches('/')),
        transport: transport.clone(),
    })
}

fn credentials(variables: &Variables) -> Result<MicrosoftAzureBuilder, Fault> {
    let mut builder = MicrosoftAzureBuilder::new();
    let is_chosen = |source: &Source<Key>| source.first().is_some_and(|(name, _)| variables.get(name).is_some());
    if let Some(source) = SOURCES.into_iter().find(is_chosen) {
        for (name, key) in source {
            let unset = || Fault::setting("the Azure credentials", format_args!("{name} is not set"));
            builder = builder.with_config(*key, plain_text(variables, name)?.ok_or_else(unset)?);
        }
        return Ok(builder);
    }

    // Off Azure's machines nothing answers at the metadata address.
    if variables.get("AZURE_CREDENTIAL_TYPE") == Some("managed_identity") {
        if let Some(client) = plain_text(variables, CLIENT.0)? {
            builder = builder.with_client_id(client);
        }
        return Ok(builder);
    }
    Err(Fault::Unauthorized {
        problem: "needs credentials",
        hint: format!(
            "set {}, or AZURE_CREDENTIAL_TYPE=managed_identity to use the identity of an Azure machine",
            Service::Azure.credential_variables()
        ),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    #[test]
    fn no_client_is_made_without_whole_credentials() {
        let refusal = |name: &str| credentials(&Options::from_variables([(name, "x")]).variables).err();
        assert!(matches!(refusal("AZURE_CLIENT_ID"), Some(Fault::Unauthorized { .. })));
        assert!(matches!(refusal("AZURE_CLIENT_SECRET"), Some(Fault::Setting { .. })));
    }
}
