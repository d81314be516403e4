//! Sends the requests of `object_store` over the connections that HTTP archives use, with the same proxies,
//! certificates and timeouts. Its futures block the thread that polls them, so there is no async runtime.

use std::{
    fmt,
    io::Read,
    pin::Pin,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    task::{Context, Poll},
    time::Instant,
};

use bytes::Bytes;
use http_body::{Body, Frame};
use object_store::{
    ClientOptions,
    client::{
        HttpClient, HttpConnector, HttpError, HttpErrorKind, HttpRequest, HttpResponse, HttpResponseBody, HttpService,
    },
};
use ureq::http::{Method, StatusCode};
use url::Url;

use super::{completion, refusal};
use crate::{
    Options,
    address::Service,
    http::{connect::Agents, fault::Fault, lock, log, pace::Paced, proxy::Proxy},
};

/// An upload gets the stall timeout once for each step of this size.
const UPLOAD_STEP: usize = 256 << 10;
const MAX_ERROR_BYTES: u64 = 64 << 10;
/// For answers that are not files. A page of a listing takes under 2 MiB.
const MAX_DOCUMENT_BYTES: u64 = 64 << 20;

#[derive(Clone)]
pub(super) struct Transport {
    agents: Arc<Agents>,
    options: Options,
    service: Service,
    has_answered: Arc<AtomicBool>,
}

impl Transport {
    pub(super) fn new(options: &Options, service: Service) -> Self {
        Self { agents: Arc::new(Agents::new(options)), options: options.clone(), service, has_answered: Arc::default() }
    }

    /// Whether any request has had an answer, of whatever status.
    pub(super) fn has_answered(&self) -> bool {
        self.has_answered.load(Relaxed)
    }

    fn send(&self, request: HttpRequest, content: &[u8]) -> Result<HttpResponse, Fault> {
        let url = Url::parse(&request.uri().to_string()).map_err(|cause| Fault::Refused(cause.to_string()))?;
        let proxy = Proxy::for_url(&url, &self.options.variables)?;
        let (agent, mut builder) = self.agents.request(&url, proxy.as_ref())?;
        builder.headers_mut().into_iter().for_each(|headers| headers.extend(request.headers().clone()));
        let builder = builder.method(request.method());
        let started = Instant::now();
        let response = if matches!(*request.method(), Method::PUT | Method::POST) {
            let steps = u32::try_from(content.len() / UPLOAD_STEP + 1).unwrap_or(u32::MAX);
            let allowed = Some(self.options.stall_timeout.saturating_mul(steps));
            let config = agent.configure_request(builder.body(content).map_err(ureq::Error::from)?);
            agent.run(config.timeout_send_request(allowed).timeout_send_body(allowed).build())
        } else {
            agent.run(builder.body(()).map_err(ureq::Error::from)?)
        };
        log::request(request.method(), &url, log::Shown::Path, &response, started);
        let through = proxy.map(|proxy| format!(", through {proxy}")).unwrap_or_default();
        let placed = |cause| Fault::from(cause).noting(&format!("at {}{through}", url.origin().ascii_serialization()));
        let (mut head, body) = response.map_err(placed)?.into_parts();
        self.has_answered.store(true, Relaxed);
        let patience = self.options.stall_timeout;
        let is_completion = completion::is_asked_by(request.method(), &url);
        let text;
        if !head.status.is_success() {
            let mut bytes = Vec::new();
            // The status alone will do if the explanation breaks off.
            let _ = Paced::new(body.into_reader(), patience).take(MAX_ERROR_BYTES).read_to_end(&mut bytes);
            text = String::from_utf8_lossy(&bytes).into_owned();
        } else if is_completion {
            (head.status, text) = completion::wait(body.into_reader(), patience)?;
        } else {
            let is_file = request.method() == Method::GET && !url.query_pairs().any(|(name, _)| is_for_listing(&name));
            let limit = if is_file { u64::MAX } else { MAX_DOCUMENT_BYTES };
            let body = Paced::new(body.into_reader(), patience).take(limit);
            return Ok(HttpResponse::from_parts(head, HttpResponseBody::new(Frames(Mutex::new(body)))));
        }
        match head.status {
            StatusCode::OK | StatusCode::PRECONDITION_FAILED | StatusCode::NOT_MODIFIED => {
                Ok(HttpResponse::from_parts(head, text.into()))
            }
            // An upload that met a conflict can never be completed, so it is as good as gone.
            StatusCode::CONFLICT if is_completion => Err(Fault::Absent { hint: None }),
            // Azure's word for a failed `If-None-Match`.
            StatusCode::CONFLICT if refusal::element(&text, "Code") == Some("BlobAlreadyExists") => {
                head.status = StatusCode::PRECONDITION_FAILED;
                Ok(HttpResponse::from_parts(head, text.into()))
            }
            _ => Err(refusal::explain(self.service, &head, &text)),
        }
    }
}

fn is_for_listing(parameter: &str) -> bool {
    matches!(parameter, "list-type" | "comp")
}

impl HttpConnector for Transport {
    fn connect(&self, _: &ClientOptions) -> object_store::Result<HttpClient> {
        Ok(HttpClient::new(self.clone()))
    }
}

#[async_trait::async_trait]
impl HttpService for Transport {
    async fn call(&self, mut request: HttpRequest) -> Result<HttpResponse, HttpError> {
        let body = std::mem::replace(request.body_mut(), Bytes::new().into());
        let content = HttpResponseBody::new(body).bytes().await?;
        self.send(request, &content).map_err(carry)
    }
}

impl fmt::Debug for Transport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transport").finish_non_exhaustive()
    }
}

/// [`refusal::fault`] takes it out again.
fn carry(fault: Fault) -> HttpError {
    HttpError::new(HttpErrorKind::Unknown, fault)
}

struct Frames<R>(Mutex<R>);

impl<R: Read> Body for Frames<R> {
    type Data = Bytes;
    type Error = HttpError;

    fn poll_frame(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Option<Result<Frame<Bytes>, HttpError>>> {
        let mut frame = Vec::new();
        Poll::Ready(match lock(&self.0).by_ref().take(64 << 10).read_to_end(&mut frame) {
            Ok(0) => None,
            Ok(_) => Some(Ok(Frame::data(frame.into()))),
            Err(cause) => Some(Err(carry(cause.into()))),
        })
    }
}
