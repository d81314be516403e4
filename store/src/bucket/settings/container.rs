//! AWS credentials from the address that a container is given. `object_store` asks there only with a token in a file.

use std::{
    fmt, fs,
    sync::{Arc, Mutex},
};

use jiff::{SignedDuration, Timestamp};
use object_store::{
    CredentialProvider,
    aws::AwsCredential,
    client::{HttpRequestBody, HttpService},
};
use serde::Deserialize;
use ureq::http::{Request, header::AUTHORIZATION};
use url::Url;

use crate::{
    bucket::{refusal::wrap, transport::Transport},
    http::{fault::Fault, lock},
    options::Variables,
};

/// Credentials are renewed this long before they expire.
const MARGIN: SignedDuration = SignedDuration::from_mins(5);

/// What the source wants as its `Authorization` header.
pub(super) enum Token {
    /// It is read for each request, since the platform replaces it.
    File(String),
    Text(String),
}

impl Token {
    pub(super) fn of(variables: &Variables) -> Option<Self> {
        let file = variables.get("AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE").map(|path| Self::File(path.into()));
        file.or_else(|| variables.get("AWS_CONTAINER_AUTHORIZATION_TOKEN").map(|text| Self::Text(text.into())))
    }

    fn read(&self) -> Result<String, Fault> {
        match self {
            Self::Text(text) => Ok(text.clone()),
            Self::File(path) => {
                fs::read_to_string(path).map_err(|cause| Fault::Refused(format!("cannot read {path}: {cause}")))
            }
        }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Answer {
    access_key_id: String,
    secret_access_key: String,
    token: Option<String>,
    expiration: Option<String>,
}

pub(super) struct ContainerCredentials {
    url: Url,
    token: Option<Token>,
    transport: Transport,
    /// The latest credentials, and when they expire.
    latest: Mutex<Option<(Arc<AwsCredential>, Timestamp)>>,
}

impl ContainerCredentials {
    pub(super) fn new(url: Url, token: Option<Token>, transport: &Transport) -> Self {
        Self { url, token, transport: transport.clone(), latest: Mutex::default() }
    }

    async fn ask(&self) -> object_store::Result<Answer> {
        let mut request = Request::get(self.url.as_str());
        if let Some(token) = &self.token {
            request = request.header(AUTHORIZATION, token.read().map_err(wrap)?.trim());
        }
        let request = request.body(HttpRequestBody::empty());
        let request = request.map_err(|_| refused("the authorization token holds a line break"))?;
        let response = self.transport.call(request).await.map_err(wrap)?;
        let bytes = response.into_body().bytes().await.map_err(wrap)?;
        // The parser's own message may quote a secret.
        serde_json::from_slice(&bytes).map_err(|_| refused("its answer lacks AccessKeyId or SecretAccessKey"))
    }
}

fn refused(problem: &str) -> object_store::Error {
    wrap(Fault::Refused(problem.into()))
}

#[async_trait::async_trait]
impl CredentialProvider for ContainerCredentials {
    type Credential = AwsCredential;

    async fn get_credential(&self) -> object_store::Result<Arc<AwsCredential>> {
        let latest = lock(&self.latest).clone();
        if let Some((credential, expires)) = latest
            && expires.duration_since(Timestamp::now()) > MARGIN
        {
            return Ok(credential);
        }

        let Answer { access_key_id, secret_access_key, token, expiration } = self.ask().await?;
        let fits_header = |text: &String| text.chars().all(|c| c.is_ascii_graphic());
        if !fits_header(&access_key_id) || !token.iter().all(fits_header) {
            return Err(refused("its answer has a key or token that no header can hold"));
        }
        let expires = match expiration {
            Some(text) => text.parse().map_err(|_| refused("the Expiration in its answer is not a time"))?,
            None => Timestamp::MAX,
        };

        let credential = Arc::new(AwsCredential { key_id: access_key_id, secret_key: secret_access_key, token });
        *lock(&self.latest) = Some((Arc::clone(&credential), expires));
        Ok(credential)
    }
}

impl fmt::Debug for ContainerCredentials {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ContainerCredentials").finish_non_exhaustive()
    }
}
