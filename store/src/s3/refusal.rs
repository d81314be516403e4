//! What a store's error answers mean, in the user's words.

use std::{error::Error, iter};

use ureq::http::response::Parts;

use crate::http::{
    fault::{Fault, proxy_wants_credentials},
    retry,
};

/// The fault behind an error of `object_store`.
pub(super) fn fault(error: object_store::Error) -> Fault {
    let mut causes = iter::successors(Some(&error as &dyn Error), |error| (*error).source());
    let carried = causes.find_map(|cause| cause.downcast_ref().cloned());
    carried.unwrap_or_else(|| Fault::Refused(format!("the answer is not that of an S3 store: {error}")))
}

/// The text of the first element called `name`.
pub(super) fn element<'a>(xml: &'a str, name: &str) -> Option<&'a str> {
    Some(xml.split_once(&format!("<{name}>"))?.1.split_once('<')?.0)
}

pub(super) fn no_conditional_writes() -> Fault {
    Fault::Refused(
        "the store does not support conditional writes, without which publishers could undo each other's work\n\
         hint: it must honour If-Match and If-None-Match on PUT; or publish to a folder and upload that"
            .into(),
    )
}

/// `body` is S3's XML, or empty after a HEAD.
pub(super) fn explain(head: &Parts, body: &str) -> Fault {
    let element = |name| element(body, name);
    let unauthorized = |problem, hint: &str| Fault::Unauthorized { problem, hint: hint.into() };
    let region = head.headers.get("x-amz-bucket-region").and_then(|value| value.to_str().ok()).or(element("Region"));
    let (status, code) = (head.status.as_u16(), element("Code").unwrap_or_default());
    let details = [Some(code), element("Message")].into_iter().flatten().filter(|text| !text.is_empty());
    let cause = details.fold(format!("the store answered {}", head.status), |all, text| format!("{all}: {text:.300}"));
    match (status, code) {
        (_, "NoSuchBucket") => Fault::Refused(
            "there is no such bucket\nhint: create it first, or check its name and AWS_ENDPOINT_URL".into(),
        ),
        (404, _) => Fault::Absent { hint: None },
        (301 | 307, _) | (_, "AuthorizationHeaderMalformed") if region.is_some() => Fault::Refused(format!(
            "the bucket is in another region\nhint: set AWS_REGION={:.40}",
            region.unwrap_or_default()
        )),
        (_, "InvalidAccessKeyId" | "SignatureDoesNotMatch" | "InvalidToken" | "ExpiredToken") | (401, _) => {
            unauthorized(
                "does not accept the credentials",
                "check AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY and AWS_SESSION_TOKEN; they may have expired",
            )
        }
        (_, "RequestTimeTooSkewed") => Fault::Refused("this machine's clock is too far from the store's".into()),
        (403, _) => unauthorized(
            "is denied to these credentials",
            "reading takes s3:GetObject and s3:ListBucket; writing also s3:PutObject and s3:DeleteObject",
        ),
        (407, _) => proxy_wants_credentials(),
        (501, _) => no_conditional_writes().noting(&cause),
        // 409 is the answer to one of two conditional writes that overlap.
        (408 | 409 | 429 | 500 | 502..=504, _) | (_, "RequestTimeout") => {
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
            let message = explain(&head, body).at("s3://b/k".into()).to_string();
            assert!(message.contains(words), "{message}");
        }
    }
}
