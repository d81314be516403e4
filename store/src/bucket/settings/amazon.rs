//! The `AWS_` variables.

use std::sync::Arc;

use object_store::aws::{AmazonS3Builder, AmazonS3ConfigKey as Key};
use url::{Host, Url};

use super::{
    container::{ContainerCredentials, Token},
    endpoint, first_source, no_retries, plain_text,
};
use crate::{bucket::transport::Transport, http::fault::Fault, options::Variables};

const ENDPOINT: [&str; 2] = ["AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL"];
const STYLE: &str = "AWS_S3_ADDRESSING_STYLE";
const FULL_URI: &str = "AWS_CONTAINER_CREDENTIALS_FULL_URI";
const MAX_ATTEMPTS: u32 = 1000;

/// The ways to get credentials that `object_store` knows, best first.
const SOURCES: [&[(&str, Key)]; 3] = [
    &[("AWS_ACCESS_KEY_ID", Key::AccessKeyId), ("AWS_SECRET_ACCESS_KEY", Key::SecretAccessKey)],
    &[("AWS_WEB_IDENTITY_TOKEN_FILE", Key::WebIdentityTokenFile), ("AWS_ROLE_ARN", Key::RoleArn)],
    &[("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI", Key::ContainerCredentialsRelativeUri)],
];

/// Where a request names the bucket.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    Path,
    VirtualHost,
}

/// A client's endpoint, region and credentials. Nothing is sent.
pub(crate) fn configure(variables: &Variables, bucket: &str, transport: &Transport) -> Result<AmazonS3Builder, Fault> {
    let mut builder = credentials(variables, transport)?;
    if let Some((name, region)) = variables.first(&["AWS_REGION", "AWS_DEFAULT_REGION"]) {
        if !region.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c)) {
            return Err(Fault::setting(name, "it must be a region's name, such as eu-west-1"));
        }
        builder = builder.with_region(region);
    }

    let style = style(variables)?;
    if let Some((name, text)) = variables.first(&ENDPOINT) {
        let url = place_bucket(name, endpoint(name, text)?, bucket, style)?;
        builder = builder.with_endpoint(url.as_str().trim_end_matches('/'));
    }
    Ok(builder
        .with_virtual_hosted_style_request(style == Some(Style::VirtualHost))
        .with_bucket_name(bucket)
        .with_disable_bulk_delete(true)
        .with_retry(no_retries())
        .with_http_connector(transport.clone()))
}

/// How often `AWS_MAX_ATTEMPTS` lets a request be repeated.
pub(crate) fn retries(variables: &Variables) -> Result<Option<u32>, Fault> {
    let name = "AWS_MAX_ATTEMPTS";
    match variables.get(name).map(str::parse::<u32>) {
        None => Ok(None),
        Some(Ok(attempts @ 1..=MAX_ATTEMPTS)) => Ok(Some(attempts - 1)),
        Some(_) => Err(Fault::setting(name, format_args!("it must be a whole number, from 1 up to {MAX_ATTEMPTS}"))),
    }
}

/// Advice for when something is not found, if the endpoint's host starts with the bucket's name. That is no error in
/// itself: the store at `packages.example.org` may well have a bucket `packages`.
pub(crate) fn doubt_about_host(variables: &Variables, bucket: &str) -> Option<String> {
    let (name, text) = variables.first(&ENDPOINT)?;
    let url = Url::parse(text).ok()?;
    let is_doubtful = variables.get(STYLE).is_none() && host_starts_with(&url, bucket);
    is_doubtful.then(|| {
        format!("the host in {name} starts with the bucket's name; if it is the bucket's own, set {STYLE}=virtual")
    })
}

fn style(variables: &Variables) -> Result<Option<Style>, Fault> {
    match variables.get(STYLE) {
        None | Some("auto") => Ok(None),
        Some("path") => Ok(Some(Style::Path)),
        Some("virtual") => Ok(Some(Style::VirtualHost)),
        Some(_) => Err(Fault::setting(STYLE, "it must be `path`, `virtual` or `auto`")),
    }
}

fn host_starts_with(url: &Url, bucket: &str) -> bool {
    url.domain().and_then(|host| host.strip_prefix(bucket)).is_some_and(|rest| rest.starts_with('.'))
}

/// The endpoint as `object_store` wants it: with the bucket in its host for that style, and otherwise without.
fn place_bucket(name: &str, mut url: Url, bucket: &str, style: Option<Style>) -> Result<Url, Fault> {
    let path = url.path().trim_end_matches('/');
    if style != Some(Style::Path)
        && let Some(rest) = path.strip_suffix(&format!("/{bucket}"))
    {
        let problem = format!(
            "it already ends in the bucket's name, so requests would go to `{bucket}/{bucket}/`\n\
             hint: set {name}={}{rest}, or {STYLE}=path if the store itself is at that path",
            url.origin().ascii_serialization()
        );
        return Err(Fault::setting(name, problem));
    }
    if style != Some(Style::VirtualHost) || host_starts_with(&url, bucket) {
        return Ok(url);
    }

    let Some(Host::Domain(host)) = url.host() else {
        return Err(Fault::setting(STYLE, format_args!("`virtual` needs a host's name in {name}, not an IP address")));
    };
    let host = format!("{bucket}.{host}");
    url.set_host(Some(&host)).map_err(|cause| Fault::setting(STYLE, format_args!("`{host}`: {cause}")))?;
    Ok(url)
}

fn credentials(variables: &Variables, transport: &Transport) -> Result<AmazonS3Builder, Fault> {
    let mut builder = AmazonS3Builder::new();
    if let Some(source) = first_source(variables, &SOURCES, "the AWS credentials")? {
        let optional = [("AWS_SESSION_TOKEN", Key::Token), ("AWS_ROLE_SESSION_NAME", Key::RoleSessionName)];
        for (name, key) in source.iter().chain(&optional) {
            if let Some(text) = plain_text(variables, name)? {
                builder = builder.with_config(*key, text);
            }
        }
        return Ok(builder);
    }

    if let Some(text) = variables.get(FULL_URI) {
        let provider = ContainerCredentials::new(endpoint(FULL_URI, text)?, Token::of(variables), transport);
        return Ok(builder.with_credentials(Arc::new(provider)));
    }

    // Off EC2 nothing answers there, and the wait would hide the real trouble.
    if variables.get("AWS_EC2_METADATA_DISABLED").is_some_and(|text| text.eq_ignore_ascii_case("false")) {
        return Ok(builder);
    }
    Err(Fault::Unauthorized {
        problem: "needs credentials",
        hint: "set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_EC2_METADATA_DISABLED=false to use an EC2 \
               instance's role; `aws configure export-credentials --format env` prints those of a profile"
            .into(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, address::Service};

    const KEYS: [(&str, &str); 2] = [("AWS_ACCESS_KEY_ID", "id"), ("AWS_SECRET_ACCESS_KEY", "hunter")];

    fn refusal(variables: &[(&str, &str)]) -> String {
        let options = Options::from_variables(variables.iter().copied());
        let transport = Transport::new(&options, Service::S3);
        configure(&options.variables, "bucket", &transport).unwrap_err().at("s3://bucket".into()).to_string()
    }

    #[test]
    fn no_client_is_made_without_whole_credentials() {
        assert!(refusal(&[]).starts_with("s3://bucket needs credentials\nhint: set AWS_ACCESS_KEY_ID"));
        assert!(refusal(&[("AWS_ACCESS_KEY_ID", " "), ("AWS_EC2_METADATA_DISABLED", "true")]).contains("needs cred"));
        assert!(refusal(&KEYS[..1]).contains("AWS_SECRET_ACCESS_KEY is not set"));
        assert!(refusal(&[("AWS_ROLE_ARN", "role")]).contains("AWS_WEB_IDENTITY_TOKEN_FILE is not set"));
    }

    #[test]
    fn a_bad_variable_is_named_but_not_shown() {
        for bad in [
            ("AWS_SESSION_TOKEN", "hunter\nx"),
            ("AWS_REGION", "eu west"),
            ("AWS_S3_ADDRESSING_STYLE", "hunter"),
            ("AWS_ENDPOINT_URL", "localhost:9000"),
            ("AWS_ENDPOINT_URL", "http://id:hunter@localhost"),
        ] {
            let message = refusal(&[KEYS[0], KEYS[1], bad]);
            assert!(message.contains(bad.0) && !message.contains("hunter"), "{message}");
        }
    }
}
