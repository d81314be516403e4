//! What a store's error answers mean, in the user's words.

use std::{error::Error, iter};

use ureq::http::response::Parts;

use crate::{
    address::Service,
    http::{
        fault::{Fault, proxy_wants_credentials},
        retry,
    },
};

/// Enough for a refusal that names a role, an action, a key and a policy.
const MAX_WORDS_CHARS: usize = 1000;

/// The fault behind an error of `object_store`.
pub(super) fn fault(error: object_store::Error) -> Fault {
    let mut causes = iter::successors(Some(&error as &dyn Error), |error| (*error).source());
    let carried = causes.find_map(|cause| cause.downcast_ref().cloned());
    carried.unwrap_or_else(|| Fault::Refused(format!("the answer is not that of an object store: {error}")))
}

/// The text of the first element called `name`.
pub(super) fn element<'a>(xml: &'a str, name: &str) -> Option<&'a str> {
    Some(xml.split_once(&format!("<{name}>"))?.1.split_once('<')?.0)
}

/// An error of ours, in a form that `object_store` passes on and [`fault`] finds again.
pub(super) fn wrap(cause: impl Into<Box<dyn Error + Send + Sync>>) -> object_store::Error {
    object_store::Error::Generic { store: "bucket", source: cause.into() }
}

/// The fault to report when it was the source of credentials that failed, and not the store.
pub(super) fn of_credentials(fault: Fault) -> Fault {
    let name = "the source of credentials";
    match fault {
        Fault::Passing { .. } => fault.noting("getting credentials"),
        // The first line is the server's answer. The advice after it is about the store.
        Fault::Unauthorized { hint, .. } | Fault::Absent { hint: Some(hint) } => {
            Fault::setting(name, hint.lines().next().unwrap_or_default())
        }
        other => Fault::setting(name, other),
    }
}

pub(super) fn no_conditional_writes() -> Fault {
    Fault::Refused(
        "the store does not support conditional writes, without which publishers could undo each other's work\n\
         hint: it must honour If-Match and If-None-Match on PUT; or publish to a folder and upload that"
            .into(),
    )
}

/// The status, with the server's own code and message.
fn answer(head: &Parts, body: &str) -> String {
    // Token services answer in JSON.
    let json: serde_json::Value = serde_json::from_str(body).unwrap_or_default();
    let code = element(body, "Code").or(json["error"].as_str()).or(json["code"].as_str());
    let message = element(body, "Message").or(json["error_description"].as_str()).or(json["message"].as_str());

    let mut answer = format!("the store answered {}", head.status);
    for words in [code, message].into_iter().flatten().map(one_line).filter(|words| !words.is_empty()) {
        answer.push_str(": ");
        answer.extend(words.chars().take(MAX_WORDS_CHARS));
    }
    answer
}

/// The text of an XML element, fit for a terminal.
fn one_line(xml: &str) -> String {
    let words: Vec<_> = xml.split(|c: char| c.is_whitespace() || c.is_control()).filter(|it| !it.is_empty()).collect();
    let mut text = words.join(" ");
    // `&amp;` comes last, so that what it yields is not read again.
    let quotes = [("&quot;", "\""), ("&#34;", "\""), ("&apos;", "'"), ("&#39;", "'")];
    for (entity, character) in quotes.into_iter().chain([("&lt;", "<"), ("&gt;", ">"), ("&amp;", "&")]) {
        text = text.replace(entity, character);
    }
    text
}

fn permissions(service: Service) -> &'static str {
    match service {
        Service::S3 => "reading takes s3:GetObject and s3:ListBucket; writing also s3:PutObject and s3:DeleteObject",
        Service::Google => "reading takes the role Storage Object Viewer, and writing Storage Object User",
        Service::Azure => "reading takes the role Storage Blob Data Reader, and writing Storage Blob Data Contributor",
    }
}

/// `body` is the store's XML, or empty after a HEAD.
pub(super) fn explain(service: Service, head: &Parts, body: &str) -> Fault {
    let header = |name: &str| head.headers.get(name).and_then(|value| value.to_str().ok());
    let region = header("x-amz-bucket-region").or(element(body, "Region")).map(one_line);
    let code = element(body, "Code").or(header("x-ms-error-code")).unwrap_or_default();
    let cause = answer(head, body);
    let refused = |meaning: &str, hint: &str| Fault::Refused(format!("{meaning} ({cause})\nhint: {hint}"));
    let unauthorized = |problem, hint: &str| Fault::Unauthorized { problem, hint: format!("{cause}\nhint: {hint}") };

    match (head.status.as_u16(), code) {
        (_, "NoSuchBucket" | "ContainerNotFound") => refused(
            "there is no such bucket",
            &format!("create it first, or check its name and {}", service.endpoint_variable()),
        ),
        (404, _) => Fault::Absent { hint: Some(cause) },
        (301 | 307, _) | (_, "AuthorizationHeaderMalformed") if region.is_some() => {
            refused("the bucket is in another region", &format!("set AWS_REGION={:.40}", region.unwrap_or_default()))
        }
        (_, "SecondLevelDomainForbidden" | "PathStyleDomainForbidden" | "VirtualHostDomainRequired") => {
            refused("the store wants the bucket's name in the host", "set AWS_S3_ADDRESSING_STYLE=virtual")
        }
        (401, _)
        | (_, "InvalidAccessKeyId" | "SignatureDoesNotMatch" | "InvalidToken" | "ExpiredToken")
        | (_, "AuthenticationFailed") => {
            let token = if service == Service::S3 { ", and AWS_SESSION_TOKEN" } else { "" };
            let hint = format!("check {}{token}; they may have expired", service.credential_variables());
            unauthorized("does not accept the credentials", &hint)
        }
        (_, "RequestTimeTooSkewed") => refused("this machine's clock is too far from the store's", "set the clock"),
        (403, _) => unauthorized("is denied to these credentials", permissions(service)),
        (407, _) => proxy_wants_credentials(),
        (501, _) => no_conditional_writes().noting(&cause),
        (_, "ExistingObjectIsDirectory" | "ExistingObjectIsFile") => Fault::Refused(cause),
        // On S3, 409 is the answer to one of two conditional writes that overlap.
        (408 | 409 | 429 | 500 | 502..=504 | 520..=524, _) | (_, "RequestTimeout" | "SlowDown") => {
            Fault::Passing { cause, pause: retry::asked_pause(&head.headers) }
        }
        _ => Fault::Refused(cause),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn answers_are_put_in_plain_words() {
        for (status, body, words) in [
            (404, "<Code>NoSuchKey</Code>", "s3://b/k does not exist"),
            (403, "", "s3://b/k is denied"),
            (400, "<Code>ExpiredToken</Code>", "does not accept the credentials"),
            (400, "<Code>AuthorizationHeaderMalformed</Code><Region>eu-west-1</Region>", "AWS_REGION=eu-west-1"),
            (501, "<Code>NotImplemented</Code>", "conditional writes"),
            (400, "<Code>Odd</Code><Message>Very odd</Message>", "400 Bad Request: Odd: Very odd"),
        ] {
            let (head, ()) = ureq::http::Response::builder().status(status).body(()).unwrap().into_parts();
            let message = explain(Service::S3, &head, body).at("s3://b/k".into()).to_string();
            assert!(message.contains(words), "{message}");
        }
    }

    #[test]
    fn every_refusal_carries_the_servers_code_and_message() {
        for (status, code) in [
            (404, "NoSuchBucket"),
            (301, "PermanentRedirect"),
            (400, "ExpiredToken"),
            (403, "RequestTimeTooSkewed"),
            (403, "AccessDenied"),
            (403, "SecondLevelDomainForbidden"),
            (501, "NotImplemented"),
            (503, "SlowDown"),
        ] {
            let (head, ()) = ureq::http::Response::builder().status(status).body(()).unwrap().into_parts();
            let body = format!("<Code>{code}</Code><Message>no\n\x1b&quot;key&quot;</Message><Region>r</Region>");
            let message = explain(Service::S3, &head, &body).at("s3://b/k".into()).to_string();
            assert!(message.contains(&format!("{code}: no \"key\"")), "{message}");
        }
    }
}
