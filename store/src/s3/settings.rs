//! The `AWS_` variables.

use object_store::aws::{AmazonS3Builder, AmazonS3ConfigKey as Key};
use url::Url;

use crate::{http::fault::Fault, options::Variables};

type Source = &'static [(&'static str, Key)];

/// The ways to get credentials, best first. One counts if all of its variables are set.
const SOURCES: [Source; 4] = [
    &[("AWS_ACCESS_KEY_ID", Key::AccessKeyId), ("AWS_SECRET_ACCESS_KEY", Key::SecretAccessKey)],
    &[("AWS_WEB_IDENTITY_TOKEN_FILE", Key::WebIdentityTokenFile), ("AWS_ROLE_ARN", Key::RoleArn)],
    &[("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI", Key::ContainerCredentialsRelativeUri)],
    &[
        ("AWS_CONTAINER_CREDENTIALS_FULL_URI", Key::ContainerCredentialsFullUri),
        ("AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE", Key::ContainerAuthorizationTokenFile),
    ],
];

/// A client's endpoint, region and credentials. Nothing is sent.
pub(super) fn configure(variables: &Variables) -> Result<AmazonS3Builder, Fault> {
    let mut builder = credentials(variables)?;
    if let Some((name, region)) = variables.first(&["AWS_REGION", "AWS_DEFAULT_REGION"]) {
        if !region.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c)) {
            return Err(Fault::setting(name, "it must be a region's name, such as eu-west-1"));
        }
        builder = builder.with_region(region);
    }
    if let Some((name, text)) = variables.first(&["AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL"]) {
        builder = builder.with_endpoint(endpoint(name, text)?);
    }
    Ok(builder)
}

fn credentials(variables: &Variables) -> Result<AmazonS3Builder, Fault> {
    let value = |name| variables.first(&[name]).map(|(_, value)| value);
    let is_set = |(name, _): &(&'static str, Key)| value(name).is_some();
    let Some(source) = SOURCES.into_iter().find(|source| source.iter().any(is_set)) else {
        // Off EC2 nothing answers there, and the wait would hide the real trouble.
        if value("AWS_EC2_METADATA_DISABLED").is_some_and(|text| text.eq_ignore_ascii_case("false")) {
            return Ok(AmazonS3Builder::new());
        }
        return Err(Fault::Unauthorized {
            problem: "needs credentials",
            hint: "set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_EC2_METADATA_DISABLED=false to use an EC2 \
                   instance's role; `aws configure export-credentials --format env` prints those of a profile"
                .into(),
        });
    };
    if let Some((name, _)) = source.iter().find(|variable| !is_set(variable)) {
        return Err(Fault::setting("the AWS credentials", format_args!("{name} is not set")));
    }
    let optional = [("AWS_SESSION_TOKEN", Key::Token), ("AWS_ROLE_SESSION_NAME", Key::RoleSessionName)];
    source.iter().chain(&optional).try_fold(AmazonS3Builder::new(), |builder, (name, key)| match value(name) {
        None => Ok(builder),
        Some(text) if *key == Key::ContainerCredentialsFullUri => Ok(builder.with_config(*key, endpoint(name, text)?)),
        // `object_store` panics on text that a header or URL cannot hold.
        Some(text) if name.ends_with("_FILE") || text.chars().all(|c| c.is_ascii_graphic()) => {
            Ok(builder.with_config(*key, text))
        }
        Some(_) => Err(Fault::setting(name, "it holds a space, a line break or a character that is not ASCII")),
    })
}

fn endpoint(name: &str, text: &str) -> Result<String, Fault> {
    let is_plain = |url: &Url| {
        matches!(url.scheme(), "http" | "https")
            && url.username().is_empty()
            && url.password().or(url.query()).or(url.fragment()).is_none()
            && url.as_str().parse::<ureq::http::Uri>().is_ok()
    };
    let url = Url::parse(text).ok().filter(is_plain);
    url.map(String::from).ok_or_else(|| Fault::setting(name, "it must look like https://HOST or http://HOST:PORT"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    const KEYS: [(&str, &str); 2] = [("AWS_ACCESS_KEY_ID", "id"), ("AWS_SECRET_ACCESS_KEY", "hunter")];

    fn refusal(variables: &[(&str, &str)]) -> String {
        let options = Options::from_variables(variables.iter().copied());
        configure(&options.variables).unwrap_err().at("s3://bucket".into()).to_string()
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
            ("AWS_ENDPOINT_URL", "localhost:9000"),
            ("AWS_ENDPOINT_URL", "http://id:hunter@localhost"),
        ] {
            let message = refusal(&[KEYS[0], KEYS[1], bad]);
            assert!(message.contains(bad.0) && !message.contains("hunter"), "{message}");
        }
    }
}
