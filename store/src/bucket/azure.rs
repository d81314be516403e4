//! The two requests to Azure that `object_store` signs but does not make for us. It joins blocks with no condition,
//! and deletes only through the batch interface, whose answer hides each status in its body.

use base64::{Engine, prelude::BASE64_STANDARD};
use object_store::{
    Attribute, Attributes, Error,
    azure::{AzureAuthorizer, MicrosoftAzure},
    client::HttpService,
    multipart::PartId,
    path::Path,
};
use percent_encoding::utf8_percent_encode;
use ureq::http::{
    Request, StatusCode,
    header::{CONTENT_LENGTH, IF_MATCH, IF_NONE_MATCH},
    request::Builder,
};

use super::{refusal::wrap, transport::Transport};
use crate::{Tag, http::ESCAPED_IN_PATHS};

pub(crate) struct Container {
    pub(super) client: MicrosoftAzure,
    pub(super) account: String,
    /// The container's own, with no final slash.
    pub(super) url: String,
    pub(super) transport: Transport,
}

impl Container {
    pub(super) async fn delete(&self, key: &Path) -> Result<(), Error> {
        self.send(Request::delete(self.url_of(key)), String::new()).await.map(drop)
    }

    /// Makes one blob of `blocks`. Says whether the blob was as `expected` (`None`: absent), and so was written.
    pub(super) async fn join(
        &self,
        key: &Path,
        blocks: &[PartId],
        attributes: &Attributes,
        expected: Option<&Tag>,
    ) -> Result<bool, Error> {
        let mut list = String::from("<?xml version=\"1.0\" encoding=\"utf-8\"?><BlockList>");
        for block in blocks {
            list.extend(["<Latest>", &BASE64_STANDARD.encode(&block.content_id), "</Latest>"]);
        }
        list.push_str("</BlockList>");

        let mut request = Request::put(format!("{}?comp=blocklist", self.url_of(key)));
        request = match expected {
            Some(tag) => request.header(IF_MATCH, &tag.0),
            None => request.header(IF_NONE_MATCH, "*"),
        };
        let served_with =
            [(Attribute::ContentType, "x-ms-blob-content-type"), (Attribute::CacheControl, "x-ms-blob-cache-control")];
        for (attribute, name) in served_with {
            if let Some(value) = attributes.get(&attribute) {
                request = request.header(name, value.to_string());
            }
        }
        // The signature covers the length.
        let status = self.send(request.header(CONTENT_LENGTH, list.len()), list).await?;
        Ok(status.is_success())
    }

    fn url_of(&self, key: &Path) -> String {
        format!("{}/{}", self.url, utf8_percent_encode(key.as_ref(), ESCAPED_IN_PATHS))
    }

    async fn send(&self, request: Builder, body: String) -> Result<StatusCode, Error> {
        let mut request = request.body(body.into()).map_err(wrap)?;
        let credential = self.client.credentials().get_credential().await?;
        AzureAuthorizer::new(&credential, &self.account).try_authorize(&mut request)?;
        let response = self.transport.call(request).await.map_err(wrap)?;
        let status = response.status();
        // Only a connection whose answer was read is used again.
        response.into_body().bytes().await.map_err(wrap)?;
        Ok(status)
    }
}
