//! The answer to the request that completes a multipart upload. It is like no other: the status 200 comes first, then
//! white space for as long as the work takes, and only then the result or an error.

use std::{
    io::Read,
    time::{Duration, Instant},
};

use ureq::http::{Method, StatusCode};
use url::Url;

use super::refusal::element;
use crate::http::{fault::Fault, pace::Paced};

const MAX_BYTES: usize = 1 << 20;
const MAX_WAIT: Duration = Duration::from_secs(3600);

pub(super) fn is_asked_by(method: &Method, url: &Url) -> bool {
    method == Method::POST && url.query_pairs().any(|(name, _)| name == "uploadId")
}

/// The status that the answer stands for, and its XML. Each byte shows that the store is at work, and so renews
/// `patience`.
pub(super) fn wait(mut body: impl Read, patience: Duration) -> Result<(StatusCode, String), Fault> {
    let (started, mut bytes, mut buffer) = (Instant::now(), Vec::new(), [0; 4096]);
    while let length @ 1.. = Paced::new(&mut body, patience).read(&mut buffer)? {
        bytes.extend_from_slice(&buffer[..length]);
        if bytes.len() > MAX_BYTES || started.elapsed() > MAX_WAIT {
            return Err(Fault::Silent("the store does not finish joining the parts".into()));
        }
    }
    let text = String::from_utf8_lossy(&bytes).into_owned();
    let status = match (element(&text, "Code"), element(&text, "ETag")) {
        // The whole result repeats the key, in which `object_store` would take a word such as `SlowDown` for an error.
        (None, Some(tag)) => return Ok((StatusCode::OK, format!("<Result><ETag>{tag}</ETag></Result>"))),
        (Some("PreconditionFailed"), _) => StatusCode::PRECONDITION_FAILED,
        (Some("ConditionalRequestConflict"), _) => StatusCode::CONFLICT,
        (Some("NoSuchKey" | "NoSuchUpload"), _) => StatusCode::NOT_FOUND,
        (None | Some("InternalError" | "ServiceUnavailable" | "SlowDown"), _) => StatusCode::SERVICE_UNAVAILABLE,
        (Some(_), _) => StatusCode::BAD_REQUEST,
    };
    Ok((status, text))
}

#[cfg(test)]
mod tests {
    use std::{io, thread};

    use ureq::unversioned::transport::NextTimeout;

    use super::*;
    use crate::http::pace;

    const PATIENCE: Duration = Duration::from_millis(500);
    const DONE: &str = "<CompleteMultipartUploadResult><Key>SlowDown.jib</Key><ETag>\"a-2\"</ETag>";

    /// Gives so many spaces, slowly, and heeds the deadline as a socket does.
    struct Busy(u32);

    impl Read for Busy {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            pace::timeout(NextTimeout::default()).map_err(io::Error::other)?;
            let Some(left) = self.0.checked_sub(1) else { return Ok(0) };
            thread::sleep(PATIENCE / 4);
            (self.0, buffer[0]) = (left, b' ');
            Ok(1)
        }
    }

    #[test]
    fn white_space_keeps_the_wait_alive() {
        assert_eq!(wait(Busy(5).chain(DONE.as_bytes()), PATIENCE).unwrap().0, 200);
        assert!(matches!(wait(io::repeat(b' '), PATIENCE), Err(Fault::Silent(_))));
    }

    #[test]
    fn an_error_after_the_status_200_counts_as_its_own_status() {
        let error = |code| format!("<?xml version=\"1.0\"?>\n  <Error><Code>{code}</Code></Error>");
        for (body, status) in [
            (error("PreconditionFailed"), 412),
            (error("ConditionalRequestConflict"), 409),
            (error("InternalError"), 503),
            (error("InvalidPart"), 400),
            ("  ".into(), 503),
        ] {
            assert_eq!(wait(body.as_bytes(), PATIENCE).unwrap().0, status, "{body}");
        }
        assert!(!wait(DONE.as_bytes(), PATIENCE).unwrap().1.contains("SlowDown"));
    }
}
