//! Requests to a hosting service about one location.

use std::{collections::HashSet, env, fs::File};

use jibyard_store::{Api, ApiError, Credentials, StoreError};
use serde_json::Value;

use super::services::Service;
use crate::{
    Location,
    sources::{SourceError, Sources, packed::MAX_DOWNLOAD_BYTES},
};

const MAX_PAGES: usize = 1000;
/// How many characters of a service's message are repeated.
const MAX_MESSAGE: usize = 300;

pub(super) struct Client<'a> {
    service: Service,
    sources: &'a Sources,
    at: &'a Location,
    api: Api,
    token: Option<Credentials>,
    /// An owner, or `OWNER/REPOSITORY`.
    subject: String,
}

impl<'a> Client<'a> {
    pub(super) fn new(service: Service, sources: &'a Sources, at: &'a Location) -> Result<Self, SourceError> {
        let subject = at.address().split_once(':').unwrap_or_default().1.trim_end_matches(".git").to_owned();
        if subject.split('/').count() > 2 || !subject.split('/').all(is_name) {
            let form = format!("write it as `{}:OWNER/REPOSITORY@VERSION#SUBFOLDER`", service.name);
            return Err(SourceError::refused(at, format!("it names no owner or repository\nhint: {form}")));
        }
        let token = variable(service.token_variables).map(|(name, token)| {
            let kind = if token.contains(':') { "Basic" } else { "Bearer" };
            let problem = "it must be a token, or USER:PASSWORD".into();
            format!("{kind} {token}").parse().map_err(|_| StoreError::Setting { name: name.into(), problem })
        });
        let token: Option<Credentials> = token.transpose()?;
        let address = variable(service.api_variables).map_or(service.api.into(), |(_, address)| address);
        let api = Api::new(&address, token.clone(), &sources.options.network)?;
        Ok(Self { service, sources, at, api, token, subject })
    }

    /// What sets the subject apart in the cache, where another server may have the same names.
    pub(super) fn key(&self) -> String {
        format!("{} {}", self.api.address(), self.subject)
    }

    /// `None` if the service has no such thing.
    pub(super) fn get(&self, path: &str) -> Result<Option<Value>, SourceError> {
        Ok(self.page(&path.replace("{}", &self.subject))?.map(|(value, _)| value))
    }

    /// The items of every page.
    pub(super) fn list(&self, path: &str) -> Result<Option<Vec<Value>>, SourceError> {
        let (mut items, mut seen, mut next) = (Vec::new(), HashSet::new(), Some(path.replace("{}", &self.subject)));
        while let Some(target) = next {
            let (mut page, link) = match self.page(&target)? {
                Some(page) => page,
                None if seen.is_empty() => return Ok(None),
                None => return Err(self.odd("a page of the list is missing")),
            };
            if !seen.insert(target) || seen.len() > MAX_PAGES {
                return Err(self.odd(&format!("the list runs in a circle, or has more than {MAX_PAGES} pages")));
            }
            next = link.or_else(|| text(&page, "/next"));
            let more = page.pointer_mut(self.service.items).and_then(Value::as_array_mut);
            items.append(more.ok_or_else(|| self.odd("it is not a list"))?);
        }
        Ok(Some(items))
    }

    pub(super) fn download(&self, commit: &str, file: &File) -> Result<(), SourceError> {
        let path = self.service.tarball.replace("{}", &self.subject).replace("{commit}", commit);
        let done = match self.service.site {
            None => self.api.download(&path, MAX_DOWNLOAD_BYTES, file),
            Some(site) => {
                let address = self.api.address();
                let site = if address == self.service.api { site } else { address.trim_end_matches("/2.0") };
                let site = Api::new(site, self.token.clone(), &self.sources.options.network)?;
                let done = site.download(&path, MAX_DOWNLOAD_BYTES, file);
                if matches!(done, Err(ApiError::Denied)) && matches!(self.token, Some(Credentials::Bearer(_))) {
                    let said = self.said(&site);
                    let (site, variable) = (site.address(), self.service.token_variables[0]);
                    let hint = format!("hint: it takes fewer kinds than the API; set {variable} to EMAIL:API_TOKEN");
                    return Err(SourceError::unreachable(
                        self.at,
                        format!("{site} does not accept the token{said}\n{hint}"),
                    ));
                }
                return done.map_err(|error| self.failure(&site, error));
            }
        };
        done.map_err(|error| self.failure(&self.api, error))
    }

    fn page(&self, target: &str) -> Result<Option<(Value, Option<String>)>, SourceError> {
        match self.api.get(target) {
            Ok(page) => {
                Ok(Some((serde_json::from_slice(&page.body).map_err(|_| self.odd("it is not JSON"))?, page.next)))
            }
            Err(ApiError::Absent) => Ok(None),
            Err(error) => Err(self.failure(&self.api, error)),
        }
    }

    pub(super) fn absent(&self, what: &str) -> SourceError {
        self.absent_from(&self.api, what)
    }

    fn absent_from(&self, api: &Api, what: &str) -> SourceError {
        let hint = format!("hint: check the name; a private one needs a token in {}", self.service.token_variables[0]);
        SourceError::not_found(self.at, format!("{} has no such {what}{}\n{hint}", api.address(), self.said(api)))
    }

    pub(super) fn odd(&self, problem: &str) -> SourceError {
        let hint = format!("hint: check {}", self.service.api_variables[0]);
        SourceError::unreachable(self.at, format!("{} gave an odd answer: {problem}\n{hint}", self.api.address()))
    }

    /// The status and message of the latest refusal, in brackets, as one line without the token.
    fn said(&self, api: &Api) -> String {
        let Some((status, mut message)) = api.last_refusal() else { return String::new() };
        if let Some((_, token)) = variable(self.service.token_variables) {
            let secret = token.split_once(':').map_or(token.as_str(), |(_, password)| password);
            if !secret.is_empty() {
                message = message.replace(secret, "***");
            }
        }
        let message: String = message.replace(char::is_control, " ").chars().take(MAX_MESSAGE).collect();
        if message.is_empty() { format!(" (status {status})") } else { format!(" (status {status}: {message})") }
    }

    fn failure(&self, api: &Api, error: ApiError) -> SourceError {
        let address = api.address();
        let variables = self.service.token_variables.join(" or ");
        let said = self.said(api);
        let status = api.last_refusal().map(|(status, _)| status);
        let blocked = |problem| SourceError::Blocked { location: self.at.to_string(), problem };
        let problem = match error {
            ApiError::Absent => return self.absent_from(api, "repository or commit"),
            ApiError::Limited(wait) => {
                let minutes = wait.as_secs().div_ceil(60).max(1);
                let or = if self.token.is_some() { String::new() } else { format!(", or put a token in {variables}") };
                let unit = if minutes == 1 { "minute" } else { "minutes" };
                format!("the rate limit of {address} is used up{said}\nhint: try again in {minutes} {unit}{or}")
            }
            _ if status == Some(451) => return blocked(format!("{address} withholds it for legal reasons{said}")),
            _ if status == Some(403) => {
                let hint =
                    format!("hint: unless it is blocked for everyone, put a token that may read it in {variables}");
                return blocked(format!("{address} denies access{said}\n{hint}"));
            }
            ApiError::Denied if self.token.is_some() => {
                format!("{address} does not accept the token{said}\nhint: check {variables}; it may have expired")
            }
            ApiError::Denied => format!("{address} denies access{said}\nhint: put a token in {variables}"),
            _ if status.is_some() => format!("{address} refuses the request{said}"),
            other => other.to_string(),
        };
        SourceError::unreachable(self.at, problem)
    }
}

fn is_name(text: &str) -> bool {
    !matches!(text, "" | "." | "..") && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
}

fn variable(names: &[&'static str]) -> Option<(&'static str, String)> {
    names.iter().find_map(|name| Some((*name, env::var(name).ok()?.trim().to_owned())).filter(|it| !it.1.is_empty()))
}

pub(super) fn text(value: &Value, pointer: &str) -> Option<String> {
    value.pointer(pointer)?.as_str().map(str::to_owned)
}
