//! How to reach an archive.

use std::{collections::BTreeMap, env, fmt, time::Duration};

use crate::StoreError;

const VARIABLES: [&str; 17] = [
    "ALL_PROXY",
    "HOME",
    "HTTPS_PROXY",
    "HTTP_PROXY",
    "JIB_AUTH",
    "JIB_LEASE",
    "JIB_TIMEOUT",
    "NETRC",
    "NO_GCE_CHECK",
    "NO_PROXY",
    "SSL_CERT_DIR",
    "SSL_CERT_FILE",
    "STORAGE_EMULATOR_HOST",
    "all_proxy",
    "http_proxy",
    "https_proxy",
    "no_proxy",
];

const PREFIXES: [&str; 3] = ["AWS_", "AZURE_", "GOOGLE_"];

/// Network settings. The default uses no proxy and no stored credentials; a directory needs none of this.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The time allowed for reaching a server. `JIB_TIMEOUT` overrides it.
    pub(crate) connect_timeout: Duration,
    /// The time allowed for a response's headers, and for each further 4 KiB of its body. `JIB_TIMEOUT` overrides it.
    pub(crate) stall_timeout: Duration,
    /// How often a request that may yet succeed is repeated. Unless it is 0, a bucket's writer adds 8 to it.
    /// For S3, `AWS_MAX_ATTEMPTS` overrides it.
    pub retries: u32,
    /// The pause before the first repeat. It doubles each time.
    pub retry_pause: Duration,
    /// The longest pause, whatever `Retry-After` asks for.
    pub max_retry_pause: Duration,
    pub(crate) variables: Variables,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            connect_timeout: Duration::from_secs(5),
            stall_timeout: Duration::from_secs(20),
            retries: 3,
            retry_pause: Duration::from_millis(200),
            max_retry_pause: Duration::from_secs(10),
            variables: Variables::default(),
        }
    }
}

impl Options {
    /// The defaults, with the proxies, certificates and credentials that this process's environment names.
    /// They are read and checked only when an archive needs them.
    pub fn from_env() -> Self {
        let variables =
            env::vars_os().filter_map(|(name, value)| name.into_string().ok().zip(value.into_string().ok()));
        let is_ours = |name: &str| VARIABLES.contains(&name) || PREFIXES.iter().any(|prefix| name.starts_with(prefix));
        Self::from_variables(variables.filter(|(name, _)| is_ours(name)))
    }

    /// Like [`Options::from_env`], for an environment that holds only `variables`.
    pub fn from_variables(variables: impl IntoIterator<Item = (impl ToString, impl ToString)>) -> Self {
        let variables = variables.into_iter().map(|(name, value)| (name.to_string(), value.to_string()));
        Self { variables: Variables(variables.collect()), ..Self::default() }
    }

    /// These options with `JIB_TIMEOUT` applied.
    pub(crate) fn effective(&self) -> Result<Self, StoreError> {
        let Some(timeout) = self.variables.seconds("JIB_TIMEOUT", 0.001)? else { return Ok(self.clone()) };
        Ok(Self { connect_timeout: timeout, stall_timeout: timeout, ..self.clone() })
    }
}

/// Environment variables. Their values may be secret.
#[derive(Clone, Default)]
pub(crate) struct Variables(BTreeMap<String, String>);

impl Variables {
    /// The first of `names` that is set and not blank, and its value.
    pub(crate) fn first(&self, names: &[&'static str]) -> Option<(&'static str, &str)> {
        names.iter().find_map(|name| Some((*name, self.0.get(*name)?.trim())).filter(|(_, value)| !value.is_empty()))
    }

    /// The value of `name`, if it is set and not blank.
    pub(crate) fn get(&self, name: &'static str) -> Option<&str> {
        self.first(&[name]).map(|(_, value)| value)
    }

    /// The length of time that `name` gives, if it is set.
    pub(crate) fn seconds(&self, name: &'static str, least: f64) -> Result<Option<Duration>, StoreError> {
        let Some((_, text)) = self.first(&[name]) else { return Ok(None) };
        match text.parse::<f64>() {
            Ok(seconds) if (least..=86_400.0).contains(&seconds) => Ok(Some(Duration::from_secs_f64(seconds))),
            _ => {
                Err(StoreError::setting(name, format_args!("it must be a number of seconds, from {least} up to 86400")))
            }
        }
    }
}

impl fmt::Debug for Variables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.0.keys()).finish()
    }
}
