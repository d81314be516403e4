//! One client for each service, and what differs between them.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use object_store::{
    Attributes, ClientOptions, Error, HeaderMap, HeaderValue, ObjectStore, ObjectStoreExt, PutMode,
    PutMultipartOptions, UpdateVersion,
    aws::{AmazonS3, AmazonS3Builder},
    gcp::GoogleCloudStorage,
    list::PaginatedListStore,
    multipart::{MultipartStore, PartId},
    path::Path,
};
use ureq::http::header::{IF_MATCH, IF_NONE_MATCH};

use super::{azure::Container, refusal::wrap, settings, transport::Transport};
use crate::{
    Tag,
    address::{Location, Service},
    http::fault::Fault,
    options::Variables,
};

pub(super) enum Client {
    S3(Box<S3Client>),
    Google(GoogleCloudStorage),
    Azure(Box<Container>),
}

pub(super) struct S3Client {
    plain: AmazonS3,
    builder: AmazonS3Builder,
    /// Ceph compares a write's `If-Match` with the tag as it stores it, without quotes.
    has_bare_tags: AtomicBool,
}

impl S3Client {
    fn spell(&self, tag: &Tag) -> String {
        if self.has_bare_tags.load(Relaxed) { tag.0.trim_matches('"').into() } else { tag.0.clone() }
    }

    /// A client that sends the condition as a header, since completing a multipart upload has no option for it.
    fn expecting(&self, expected: Option<&Tag>) -> Result<AmazonS3, Error> {
        let (name, value) = match expected {
            Some(tag) => (IF_MATCH, HeaderValue::from_str(&self.spell(tag)).map_err(wrap)?),
            None => (IF_NONE_MATCH, HeaderValue::from_static("*")),
        };
        let options = ClientOptions::new().with_default_headers(HeaderMap::from_iter([(name, value)]));
        self.builder.clone().with_client_options(options).with_credentials(self.plain.credentials().clone()).build()
    }
}

impl Client {
    /// Nothing is sent.
    pub(super) fn new(location: &Location, variables: &Variables, transport: &Transport) -> Result<Self, Fault> {
        let bucket = &location.bucket;
        Ok(match location.service {
            Service::S3 => {
                let builder = settings::amazon::configure(variables, bucket, transport)?;
                let plain = builder.clone().build().map_err(|cause| Fault::setting("the AWS_ variables", cause))?;
                Self::S3(Box::new(S3Client { plain, builder, has_bare_tags: AtomicBool::new(false) }))
            }
            Service::Google => Self::Google(settings::google::client(variables, bucket, transport)?),
            Service::Azure => Self::Azure(Box::new(settings::azure::container(variables, bucket, transport)?)),
        })
    }

    pub(super) fn objects(&self) -> &dyn ObjectStore {
        match self {
            Self::S3(s3) => &s3.plain,
            Self::Google(google) => google,
            Self::Azure(container) => &container.client,
        }
    }

    pub(super) fn listings(&self) -> &dyn PaginatedListStore {
        match self {
            Self::S3(s3) => &s3.plain,
            Self::Google(google) => google,
            Self::Azure(container) => &container.client,
        }
    }

    pub(super) fn parts(&self) -> &dyn MultipartStore {
        match self {
            Self::S3(s3) => &s3.plain,
            Self::Google(google) => google,
            Self::Azure(container) => &container.client,
        }
    }

    /// Fetches credentials, unless the client has some that are still good.
    pub(super) async fn authenticate(&self) -> Result<(), Error> {
        match self {
            Self::S3(s3) => s3.plain.credentials().get_credential().await.map(drop),
            Self::Google(google) => google.credentials().get_credential().await.map(drop),
            Self::Azure(container) => container.client.credentials().get_credential().await.map(drop),
        }
    }

    /// The one of an object's two marks that this service takes as a write's condition.
    pub(super) fn tag(&self, e_tag: Option<String>, version: Option<String>) -> Tag {
        let mark = if matches!(self, Self::Google(_)) { version } else { e_tag };
        Tag(mark.unwrap_or_default())
    }

    /// A well-formed tag that no object has.
    pub(super) fn false_tag(&self) -> Tag {
        self.tag(Some(format!("\"{}\"", "0".repeat(32))), Some("1".into()))
    }

    /// The condition that a file is as `expected` (`None`: absent).
    pub(super) fn condition(&self, expected: Option<&Tag>) -> PutMode {
        let Some(tag) = expected else { return PutMode::Create };
        PutMode::Update(match self {
            Self::S3(s3) => UpdateVersion { e_tag: Some(s3.spell(tag)), version: None },
            Self::Google(_) => UpdateVersion { e_tag: None, version: Some(tag.0.clone()) },
            Self::Azure(_) => UpdateVersion { e_tag: Some(tag.0.clone()), version: None },
        })
    }

    /// Sends tags without their quotes from now on. Says whether that is a change.
    pub(super) fn unquote_tags(&self) -> bool {
        matches!(self, Self::S3(s3) if !s3.has_bare_tags.swap(true, Relaxed))
    }

    pub(super) async fn delete(&self, key: &Path) -> Result<(), Error> {
        match self {
            Self::Azure(container) => container.delete(key).await,
            _ => self.objects().delete(key).await,
        }
    }

    /// Begins an upload in parts, and gives its id.
    pub(super) async fn begin_parts(&self, key: &Path, attributes: Attributes) -> Result<String, Error> {
        // Azure takes the attributes at the end.
        let attributes = if matches!(self, Self::Azure(_)) { Attributes::new() } else { attributes };
        let options = PutMultipartOptions { attributes, ..PutMultipartOptions::default() };
        self.parts().create_multipart_opts(key, options).await
    }

    /// Ends an upload in parts. Says whether the file was as `expected`, and so was written.
    pub(super) async fn join_parts(
        &self,
        key: &Path,
        id: &String,
        parts: &[PartId],
        attributes: &Attributes,
        expected: Option<&Tag>,
    ) -> Result<bool, Error> {
        match self {
            Self::S3(s3) => {
                let joined = s3.expecting(expected)?.complete_multipart(key, id, parts.to_vec()).await;
                Ok(met(joined)?.is_some())
            }
            Self::Azure(container) => container.join(key, parts, attributes, expected).await,
            Self::Google(_) => Err(wrap(Fault::Refused("Google joins parts with no condition".into()))),
        }
    }
}

/// `None` for a write whose condition did not hold.
pub(super) fn met<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(Error::AlreadyExists { .. } | Error::Precondition { .. } | Error::NotModified { .. }) => Ok(None),
        other => other.map(Some),
    }
}
