//! HTTPS. `ureq`'s own TLS wants its roots before the first request, and cannot trust a self-signed certificate
//! as `openssl req -x509` makes it.

use std::{
    env,
    io::{Read, Write},
    path::Path,
    sync::{Arc, OnceLock},
};

use rustls::{
    CertificateError, ClientConfig, ClientConnection, DigitallySignedStruct as Signature, Error as TlsError,
    RootCertStore, SignatureScheme, StreamOwned,
    client::{
        WebPkiServerVerifier,
        danger::{HandshakeSignatureValid as Valid, ServerCertVerified, ServerCertVerifier},
        verify_server_name,
    },
    pki_types::{CertificateDer, ServerName, UnixTime},
    server::ParsedCertificate,
};
use rustls_native_certs::{load_certs_from_paths, load_native_certs};
use ureq::{
    Error,
    unversioned::transport::{Buffers, ConnectionDetails, LazyBuffers, NextTimeout, Transport, TransportAdapter},
};

use super::fault::Fault;
use crate::options::Variables;

#[derive(Debug)]
pub(super) struct Tls {
    variables: Variables,
    config: OnceLock<Result<Arc<ClientConfig>, Fault>>,
}

impl Tls {
    pub(super) fn new(variables: &Variables) -> Self {
        Self { variables: variables.clone(), config: OnceLock::new() }
    }

    pub(super) fn secure(
        &self,
        plain: Box<dyn Transport>,
        to: &ConnectionDetails,
    ) -> Result<Box<dyn Transport>, Error> {
        let config = self.config.get_or_init(|| configure(roots(&self.variables)?)).clone()?;
        let host = to.uri.host().unwrap_or_default().trim_matches(['[', ']']).to_owned();
        let name = ServerName::try_from(host).map_err(|_| Error::Tls("no certificate can have this host's name"))?;
        let mut connection = ClientConnection::new(config, name)?;
        let mut socket = TransportAdapter::new(plain, to.current_time.clone());
        socket.set_timeout(to.timeout);
        connection.complete_io(&mut socket)?;
        let buffers = LazyBuffers::new(to.config.input_buffer_size(), to.config.output_buffer_size());
        Ok(Box::new(Secured { stream: StreamOwned::new(connection, socket), buffers }))
    }
}

pub(super) fn explain(error: &TlsError) -> Fault {
    match error {
        TlsError::InvalidCertificate(cause) if *cause == CertificateError::UnknownIssuer || is_authority(error) => {
            Fault::advised(
                "the server's certificate is not from a trusted authority",
                "to trust a private authority or a self-signed certificate, set SSL_CERT_FILE to its PEM file",
            )
        }
        TlsError::InvalidCertificate(cause) => {
            Fault::Refused(format!("the server's certificate is not valid: {cause}"))
        }
        TlsError::InvalidMessage(_) => {
            Fault::advised("the server does not speak TLS", "its address may begin with http://")
        }
        _ => Fault::Refused(format!("TLS failed: {error}")),
    }
}

fn roots(variables: &Variables) -> Result<Vec<CertificateDer<'static>>, Fault> {
    let (file, folders) = (variables.first(&["SSL_CERT_FILE"]), variables.first(&["SSL_CERT_DIR"]));
    if file.is_none() && folders.is_none() {
        return Ok(load_native_certs().certs);
    }
    let mut roots = Vec::new();
    if let Some((name, path)) = file {
        let loaded = load_certs_from_paths(Some(Path::new(path)), None);
        if loaded.certs.is_empty() {
            let problem = loaded.errors.first().map(ToString::to_string);
            return Err(Fault::setting(name, problem.unwrap_or_else(|| format!("{path} holds no PEM certificate"))));
        }
        roots = loaded.certs;
    }
    for folder in folders.into_iter().flat_map(|(_, list)| env::split_paths(list)) {
        roots.extend(load_certs_from_paths(None, Some(&folder)).certs);
    }
    Ok(roots)
}

fn configure(roots: Vec<CertificateDer<'static>>) -> Result<Arc<ClientConfig>, Fault> {
    #[expect(deprecated, reason = "ring lacks only post-quantum key exchange, and is a far smaller build than aws-lc")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let mut store = RootCertStore::empty();
    store.add_parsable_certificates(roots.iter().cloned());
    let usual = WebPkiServerVerifier::builder_with_provider(store.into(), provider.clone()).build().map_err(|_| {
        Fault::setting("HTTPS", "no root certificate was found\nhint: install ca-certificates, or set SSL_CERT_FILE")
    })?;
    let builder = ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions();
    let builder = builder.map_err(|cause| Fault::setting("HTTPS", cause))?.dangerous();
    Ok(Arc::new(builder.with_custom_certificate_verifier(Arc::new(Verifier { usual, roots })).with_no_client_auth()))
}

/// Whether the server's own certificate was refused for being marked as an authority's. Its dates are checked
/// before that mark.
fn is_authority(error: &TlsError) -> bool {
    matches!(error, TlsError::InvalidCertificate(CertificateError::Other(cause))
        if matches!(cause.0.downcast_ref(), Some(webpki::Error::CaUsedAsEndEntity)))
}

/// The usual checks, except that a server may present one of the trusted roots itself, as OpenSSL allows.
#[derive(Debug)]
struct Verifier {
    usual: Arc<WebPkiServerVerifier>,
    roots: Vec<CertificateDer<'static>>,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        own: &CertificateDer<'_>,
        chain: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, TlsError> {
        match self.usual.verify_server_cert(own, chain, name, ocsp, now) {
            Err(error) if is_authority(&error) && self.roots.iter().any(|root| root == own) => {
                verify_server_name(&ParsedCertificate::try_from(own)?, name).map(|()| ServerCertVerified::assertion())
            }
            verdict => verdict,
        }
    }

    fn verify_tls12_signature(&self, text: &[u8], by: &CertificateDer, signed: &Signature) -> Result<Valid, TlsError> {
        self.usual.verify_tls12_signature(text, by, signed)
    }

    fn verify_tls13_signature(&self, text: &[u8], by: &CertificateDer, signed: &Signature) -> Result<Valid, TlsError> {
        self.usual.verify_tls13_signature(text, by, signed)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.usual.supported_verify_schemes()
    }
}

struct Secured {
    stream: StreamOwned<ClientConnection, TransportAdapter>,
    buffers: LazyBuffers,
}

impl std::fmt::Debug for Secured {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Secured").field(&self.stream.sock.get_ref()).finish()
    }
}

impl Transport for Secured {
    fn buffers(&mut self) -> &mut dyn Buffers {
        &mut self.buffers
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        self.stream.sock.set_timeout(timeout);
        self.stream.write_all(&self.buffers.output()[..amount])?;
        Ok(self.stream.flush()?)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        self.stream.sock.set_timeout(timeout);
        let amount = self.stream.read(self.buffers.input_append_buf())?;
        self.buffers.input_appended(amount);
        Ok(amount > 0)
    }

    fn is_open(&mut self) -> bool {
        self.stream.sock.get_mut().is_open()
    }

    fn is_tls(&self) -> bool {
        true
    }
}
