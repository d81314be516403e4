//! Pools of kept-alive connections, and how a new connection is made.

use std::{
    collections::HashMap,
    sync::{Arc, Condvar, Mutex, PoisonError},
    time::Duration,
};

use ureq::{
    Agent, Error,
    config::Config,
    http::{Uri, header, request::Builder},
    unversioned::{
        resolver::{DefaultResolver, ResolvedSocketAddrs, Resolver},
        transport::{
            Buffers, ConnectProxyConnector, ConnectionDetails, Connector, NextTimeout, TcpConnector, Transport,
        },
    },
};
use url::{Position, Url};

use super::{CONNECTIONS, fault::Fault, lock, pace, proxy::Proxy, tls::Tls};
use crate::Options;

/// The listen backlog of `python3 -m http.server`. A connection beyond it is dropped, and retried a second later.
const MAX_UNANSWERED: usize = 5;

/// One agent for each way to a server, made on first use.
pub(crate) struct Agents {
    agents: Mutex<HashMap<Route, Agent>>,
    connect_timeout: Duration,
    stall_timeout: Duration,
    tls: Arc<Tls>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Route {
    Direct,
    /// HTTPS, through a proxy's `CONNECT`.
    Tunnel(ureq::Proxy),
    /// Plain HTTP, which a proxy fetches for us. `ureq` would tunnel that too, but proxies refuse tunnels to port 80.
    Relay,
}

impl Agents {
    pub(crate) fn new(options: &Options) -> Self {
        let Options { connect_timeout, stall_timeout, .. } = *options;
        Self { agents: Mutex::default(), connect_timeout, stall_timeout, tls: Arc::new(Tls::new(&options.variables)) }
    }

    /// The start of a request for `url`, and the agent that must run it.
    pub(crate) fn request(&self, url: &Url, proxy: Option<&Proxy>) -> Result<(Agent, Builder), Fault> {
        let plain = || Builder::new().uri(url.as_str());
        Ok(match proxy {
            None => (self.agent(Route::Direct), plain()),
            Some(proxy) if url.scheme() == "https" => (self.agent(Route::Tunnel(proxy.tunnel()?)), plain()),
            Some(proxy) => {
                // `Relayed` removes the slash before the URL.
                let request = Builder::new().uri(format!("{}/{url}", proxy.origin()));
                let mut request = request.header(header::HOST, &url[Position::BeforeHost..Position::AfterPort]);
                if let Some(credentials) = proxy.credentials() {
                    request = request.header(header::PROXY_AUTHORIZATION, credentials.header());
                }
                (self.agent(Route::Relay), request)
            }
        })
    }

    fn agent(&self, route: Route) -> Agent {
        lock(&self.agents).entry(route).or_insert_with_key(|route| self.build(route)).clone()
    }

    fn build(&self, route: &Route) -> Agent {
        let config = Agent::config_builder()
            .proxy(if let Route::Tunnel(proxy) = route { Some(proxy.clone()) } else { None })
            .user_agent(concat!("jib/", env!("CARGO_PKG_VERSION")))
            .http_status_as_error(false)
            .max_redirects(0)
            .max_idle_connections(2 * CONNECTIONS)
            .max_idle_connections_per_host(CONNECTIONS)
            .output_buffer_size(32 << 10)
            .timeout_resolve(Some(self.stall_timeout))
            // This covers a tunnel and the TLS handshake. `Dialer` gives the socket itself less.
            .timeout_connect(Some(self.connect_timeout.saturating_add(self.stall_timeout)))
            .timeout_send_request(Some(self.stall_timeout))
            .timeout_recv_response(Some(self.stall_timeout));
        let dialer = Dialer {
            timeout: self.connect_timeout,
            tls: self.tls.clone(),
            relayed: *route == Route::Relay,
            unanswered: Arc::default(),
        };
        Agent::with_parts(config.build(), dialer, Names::default())
    }
}

/// Remembers addresses. `ureq` looks a name up, on a new thread, even for a request on an open connection.
#[derive(Debug, Default)]
struct Names(Mutex<HashMap<String, ResolvedSocketAddrs>>);

impl Resolver for Names {
    fn resolve(&self, uri: &Uri, config: &Config, timeout: NextTimeout) -> Result<ResolvedSocketAddrs, Error> {
        let key = uri.scheme().zip(uri.authority()).and_then(|(a, b)| DefaultResolver::host_and_port(a, b));
        let key = key.ok_or(Error::HostNotFound)?;
        if let Ok(address) = key.parse() {
            let mut literal = self.empty();
            literal.push(address);
            return Ok(literal);
        }
        if let Some(known) = lock(&self.0).get(&key) {
            return Ok(known.clone());
        }
        let found = DefaultResolver::default().resolve(uri, config, timeout).map_err(|error| {
            let cause = if let Error::Io(cause) = &error { cause.to_string() } else { error.to_string() };
            Fault::Silent(format!("cannot find the host {}: {cause}", uri.host().unwrap_or_default()))
        })?;
        lock(&self.0).insert(key, found.clone());
        Ok(found)
    }
}

#[derive(Debug)]
struct Dialer {
    timeout: Duration,
    tls: Arc<Tls>,
    relayed: bool,
    unanswered: Arc<Unanswered>,
}

impl Connector for Dialer {
    type Out = Box<dyn Transport>;

    fn connect(&self, details: &ConnectionDetails, _: Option<()>) -> Result<Option<Self::Out>, Error> {
        // For a tunnel this comes back here, to connect to the proxy.
        let mut transport = match ConnectProxyConnector::default().connect(details, None::<()>)? {
            Some(tunnel) => tunnel.boxed(),
            None => self.dial(details)?.boxed(),
        };
        if details.needs_tls() {
            transport = self.tls.secure(transport, details)?;
        }
        Ok(Some(if self.relayed { Relayed { proxy: transport, is_between_requests: true }.boxed() } else { transport }))
    }
}

impl Dialer {
    fn dial(&self, details: &ConnectionDetails) -> Result<Socket, Error> {
        let turn = self.unanswered.wait_for_turn();
        let details = ConnectionDetails {
            timeout: NextTimeout { after: self.timeout.into(), ..details.timeout },
            now: (details.current_time)(),
            addrs: details.addrs.clone(),
            current_time: details.current_time.clone(),
            run_connector: details.run_connector.clone(),
            register_shutdown: details.register_shutdown.clone(),
            ..*details
        };
        let inner = TcpConnector::default().connect(&details, None::<()>)?.ok_or(Error::ConnectionFailed)?;
        Ok(Socket { inner: inner.boxed(), turn: Some(turn) })
    }
}

/// Counts the connections on which the server has said nothing yet, and which it may not have accepted.
#[derive(Debug, Default)]
struct Unanswered {
    count: Mutex<usize>,
    fewer: Condvar,
}

#[derive(Debug)]
struct Turn(Arc<Unanswered>);

impl Unanswered {
    /// Waits no longer than an overflowing backlog would cost.
    fn wait_for_turn(self: &Arc<Self>) -> Turn {
        let crowded = |count: &mut usize| *count >= MAX_UNANSWERED;
        let waited = self.fewer.wait_timeout_while(lock(&self.count), Duration::from_secs(1), crowded);
        *waited.unwrap_or_else(PoisonError::into_inner).0 += 1;
        Turn(self.clone())
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        *lock(&self.0.count) -= 1;
        self.0.fewer.notify_one();
    }
}

#[derive(Debug)]
struct Socket {
    inner: Box<dyn Transport>,
    turn: Option<Turn>,
}

impl Transport for Socket {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.inner.buffers()
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        self.inner.transmit_output(amount, timeout)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        let received = self.inner.await_input(pace::timeout(timeout)?);
        self.turn = None;
        received
    }

    fn is_open(&mut self) -> bool {
        self.inner.is_open()
    }
}

/// Turns `GET /http://host/path`, which `ureq` can write, into `GET http://host/path`, which a proxy expects.
#[derive(Debug)]
struct Relayed {
    proxy: Box<dyn Transport>,
    /// Whether the next output starts a request. What follows the head is a file, which may look like anything.
    is_between_requests: bool,
}

impl Transport for Relayed {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.proxy.buffers()
    }

    fn transmit_output(&mut self, mut amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        if self.is_between_requests
            && let Some(output) = self.proxy.buffers().output().get_mut(..amount)
            && let Some(slash) = output.iter().position(|byte| *byte == b'/')
        {
            output.copy_within(slash + 1.., slash);
            amount -= 1;
            self.is_between_requests = false;
        }
        self.proxy.transmit_output(amount, timeout)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        self.is_between_requests = true;
        self.proxy.await_input(timeout)
    }

    fn is_open(&mut self) -> bool {
        self.proxy.is_open()
    }

    fn is_tls(&self) -> bool {
        self.proxy.is_tls()
    }
}
