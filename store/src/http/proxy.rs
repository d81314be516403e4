//! The proxy variables. `ureq` would use any of them for every scheme, and knows few forms of `NO_PROXY`.

use std::{fmt, net::IpAddr};

use url::Url;

use super::fault::Fault;
use crate::{Credentials, options::Variables};

/// `Display` leaves the credentials out.
pub(crate) struct Proxy {
    variable: &'static str,
    url: Url,
}

impl Proxy {
    pub(crate) fn for_url(target: &Url, variables: &Variables) -> Result<Option<Self>, Fault> {
        let own =
            if target.scheme() == "https" { ["https_proxy", "HTTPS_PROXY"] } else { ["http_proxy", "HTTP_PROXY"] };
        let found = variables.first(&own).or_else(|| variables.first(&["all_proxy", "ALL_PROXY"]));
        let exempt = || variables.first(&["no_proxy", "NO_PROXY"]).is_some_and(|(_, list)| is_exempt(target, list));
        let Some((variable, text)) = found.filter(|_| !exempt()) else { return Ok(None) };
        let url = Url::parse(&if text.contains("://") { text.into() } else { format!("http://{text}") });
        let url = url.map_err(|cause| Fault::setting(variable, format!("it is not a URL: {cause}")))?;
        match url.scheme() {
            "http" | "https" => Ok(Some(Self { variable, url })),
            scheme => Err(Fault::setting(
                variable,
                format!(
                    "{scheme}:// proxies are not supported\nhint: name an HTTP proxy, or list the host in NO_PROXY"
                ),
            )),
        }
    }

    pub(crate) fn origin(&self) -> String {
        self.url.origin().ascii_serialization()
    }

    pub(crate) fn credentials(&self) -> Option<Credentials> {
        Credentials::take_from(&mut self.url.clone())
    }

    pub(crate) fn tunnel(&self) -> Result<ureq::Proxy, Fault> {
        ureq::Proxy::new(self.url.as_str()).map_err(|cause| Fault::setting(self.variable, cause))
    }
}

impl fmt::Display for Proxy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the proxy {} from {}", self.origin(), self.variable)
    }
}

fn is_exempt(target: &Url, list: &str) -> bool {
    let host = target.host_str().unwrap_or_default().trim_matches(['[', ']']).trim_end_matches('.');
    let port = format!(":{}", target.port_or_known_default().unwrap_or_default());
    list.to_ascii_lowercase().split([',', ' ']).any(|entry| {
        let mut patterns = [Some(entry), entry.strip_suffix(&port)].into_iter().flatten();
        entry == "*" || patterns.any(|pattern| covers(pattern.trim_matches(['[', ']']), host))
    })
}

fn covers(pattern: &str, host: &str) -> bool {
    let Ok(address) = host.parse::<IpAddr>() else {
        let domain = pattern.trim_start_matches('*').trim_matches('.');
        return host.strip_suffix(domain).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'));
    };
    let (network, length) = pattern.split_once('/').unwrap_or((pattern, ""));
    let (shared, width) = match (address, network.parse()) {
        (IpAddr::V4(a), Ok(IpAddr::V4(b))) => ((a.to_bits() ^ b.to_bits()).leading_zeros(), 32),
        (IpAddr::V6(a), Ok(IpAddr::V6(b))) => ((a.to_bits() ^ b.to_bits()).leading_zeros(), 128),
        _ => return false,
    };
    shared >= length.parse().unwrap_or(width)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_proxy_knows_domains_ports_and_networks() {
        for (url, list, expected) in [
            ("http://example.org", "*", true),
            ("http://example.org", "a.test, Example.ORG", true),
            ("http://example.org", ".example.org", true),
            ("http://www.example.org", "example.org", true),
            ("http://www.example.org", "*.example.org", true),
            ("http://badexample.org", "example.org,,", false),
            ("https://example.org", "example.org:443", true),
            ("http://example.org", "example.org:443", false),
            ("http://192.0.2.7", "192.0.2.0/24", true),
            ("http://192.0.2.7", "192.0.2.128/25,2.7,192.0.2.70", false),
            ("http://[::1]:1", "::1", true),
            ("http://[::1]:81", "[::1]:81", true),
        ] {
            assert_eq!(is_exempt(&url.parse().unwrap(), list), expected, "{url} in {list}");
        }
    }
}
