//! HTTPS and proxies.

use std::{
    fs,
    io::{self, BufReader, Write},
    net::TcpStream,
    sync::Arc,
};

use rcgen::{BasicConstraints, CertificateParams, IsCa, Issuer, KeyPair};
use rustls::{ServerConfig, ServerConnection, StreamOwned, pki_types::PrivateKeyDer};
use tempfile::TempDir;

use crate::{
    assert_fails, assert_reads, folder, remote,
    server::{Response, Server, Stream, read_request},
};

/// A served folder, a certificate for it, and the file of the root that vouches for that.
struct Site {
    folder: TempDir,
    root: String,
    config: Arc<ServerConfig>,
}

impl Site {
    fn new(host: &str, self_signed: bool, last_year: i32) -> Self {
        let params = |is_ca| {
            let mut params = CertificateParams::new([host.to_owned()]).unwrap();
            (params.is_ca, params.not_after) = (is_ca, rcgen::date_time_ymd(last_year, 1, 1));
            params
        };
        let (authority, key) = (params(IsCa::Ca(BasicConstraints::Unconstrained)), KeyPair::generate().unwrap());
        let root = authority.self_signed(&key).unwrap();
        let leaf = params(IsCa::NoCa).signed_by(&key, &Issuer::from_params(&authority, &key)).unwrap();
        let chain = vec![if self_signed { &root } else { &leaf }.der().clone()];
        let key = PrivateKeyDer::Pkcs8(key.serialize_der().into());
        #[expect(deprecated, reason = "the provider that the client uses")]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let builder = ServerConfig::builder_with_provider(provider).with_safe_default_protocol_versions().unwrap();
        let config = Arc::new(builder.with_no_client_auth().with_single_cert(chain, key).unwrap());
        let folder = folder();
        let file = folder.path().join("root.pem");
        fs::write(&file, root.pem()).unwrap();
        Self { folder, root: file.to_str().unwrap().into(), config }
    }

    /// Starts a server that does `first` on each connection, then speaks TLS.
    fn serve_after(&self, first: fn(&TcpStream) -> io::Result<()>) -> Server {
        let config = self.config.clone();
        Server::start_wrapped(&self.folder, "", move |socket| {
            first(&socket)?;
            Ok(Box::new(StreamOwned::new(ServerConnection::new(config.clone()).unwrap(), socket)) as Box<dyn Stream>)
        })
    }

    fn serve(&self) -> (Server, String) {
        let server = self.serve_after(|_| Ok(()));
        let url = server.url().replace("http", "https");
        (server, url)
    }

    fn trusted(&self) -> [(&str, &str); 1] {
        [("SSL_CERT_FILE", &self.root)]
    }
}

#[test]
fn https_needs_a_trusted_current_certificate_for_the_host() {
    for self_signed in [false, true] {
        let (site, stranger) = (Site::new("127.0.0.1", self_signed, 4000), Site::new("127.0.0.1", self_signed, 4000));
        let (server, url) = site.serve();
        assert_fails(&*remote(&url, &[]), "SSL_CERT_FILE");
        assert_fails(&*remote(&url, &stranger.trusted()), "certificate");
        assert!(server.take_log().is_empty());
        let store = remote(&url, &site.trusted());
        (0..3).for_each(|_| assert_reads(&*store));
        assert!(server.take_log().iter().all(|request| request.connection == 2));
        assert_reads(&*remote(&url, &[("SSL_CERT_DIR", site.folder.path().to_str().unwrap())]));
        for (host, year, cause) in [("other.test", 4000, "not valid for name"), ("127.0.0.1", 2001, "expired")] {
            let site = Site::new(host, self_signed, year);
            let (_server, url) = site.serve();
            assert_fails(&*remote(&url, &site.trusted()), cause);
        }
    }
}

#[test]
fn certificates_are_loaded_only_for_https() {
    let site = Site::new("127.0.0.1", false, 4000);
    let (plain, (_server, url)) = (Server::start(&site.folder), site.serve());
    for name in ["absent.pem", "a.json"] {
        let file = site.folder.path().join(name);
        let variables = [("SSL_CERT_FILE", file.to_str().unwrap())];
        assert_reads(&*remote(&plain.url(), &variables));
        assert_fails(&*remote(&url, &variables), "cannot use SSL_CERT_FILE");
    }
}

#[test]
fn a_redirect_may_go_to_https_but_not_from_it() {
    let site = Site::new("127.0.0.1", false, 4000);
    let (plain, (secure, url)) = (Server::start(&site.folder), site.serve());
    let (up, down) = (format!("{url}/a.json"), plain.url() + "/a.json");
    plain.intercept(move |_| Some(Response::redirect(&up)));
    assert_reads(&*remote(&plain.url(), &site.trusted()));
    secure.intercept(move |_| Some(Response::redirect(&down)));
    assert_fails(&*remote(&url, &site.trusted()), "from HTTPS to plain HTTP");
}

#[test]
fn plain_http_is_relayed_by_its_own_proxy_unless_exempt() {
    let folder = folder();
    let (origin, proxy) = (Server::start(&folder), Server::start(&folder));
    proxy.intercept(|_| Some(Response::new(200, "{}")));
    let address = proxy.url().replace("http://", "me:hunter@");
    for name in ["http_proxy", "HTTP_PROXY", "ALL_PROXY"] {
        let store = remote(&(origin.url() + "/a+b"), &[(name, &address)]);
        (0..2).for_each(|_| assert_reads(&*store));
        let log = proxy.take_log();
        assert_eq!(log[0].connection, log[1].connection);
        assert_eq!(log[1].target, origin.url() + "/a%2Bb/a.json");
        assert_eq!(log[1].header("host"), origin.url().strip_prefix("http://"));
        assert_eq!(log[1].header("proxy-authorization"), Some("Basic bWU6aHVudGVy"));
        assert_eq!(log[1].header("authorization"), None);
    }
    assert_reads(&*remote(&origin.url(), &[("https_proxy", &address), ("http_proxy", "")]));
    assert_reads(&*remote(&origin.url(), &[("http_proxy", &address), ("NO_PROXY", "a.test,127.0.0.0/8")]));
    assert_eq!((origin.take_log().len(), proxy.take_log().len()), (2, 0));
    for (status, cause) in [(407, "proxy that wants valid credentials"), (502, "from http_proxy")] {
        proxy.intercept(move |_| Some(Response::new(status, "")));
        assert_fails(&*remote(&origin.url(), &[("http_proxy", &address)]), cause);
    }
    assert_fails(&*remote(&origin.url(), &[("all_proxy", &format!("socks5://{address}"))]), "cannot use all_proxy");
}

#[test]
fn https_is_tunnelled_through_its_proxy() {
    let site = Site::new("127.0.0.1", false, 4000);
    let (origin, url) = site.serve();
    // This proxy is also the far end of its tunnels.
    let proxy = site.serve_after(|mut socket| {
        let request = read_request(BufReader::new(socket), 0).unwrap();
        let known = request.header("proxy-authorization") == Some("Basic bWU6aHVudGVy");
        socket.write_all(if known { b"HTTP/1.1 200 OK\r\n\r\n" } else { b"HTTP/1.1 407 No\r\n\r\n" })
    });
    let through = |proxy: &str| remote(&url, &[site.trusted()[0], ("HTTPS_PROXY", proxy)]);
    assert_reads(&*through(&proxy.url().replace("//", "//me:hunt%65r@")));
    assert_eq!(proxy.take_log()[0].header("proxy-authorization"), None);
    assert_fails(&*through(&proxy.url()), "proxy that wants valid credentials");
    assert!(origin.take_log().is_empty());
}
