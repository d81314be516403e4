//! Where the platform's name and the policy files come from.

use std::{env, path::PathBuf};

use jibyard_installer::{Layer, Machine, MachineOptions};

use crate::{
    archives::subscription,
    failure::{Failure, Outcome},
    home::{home, path_variable},
};

/// This machine, with the policies of `prefixes` between the site's and the user's. The first prefix counts most.
/// Opening a remote renews its policy, so a command opens its archives first.
pub(crate) fn machine(prefixes: &[PathBuf]) -> Outcome<Machine> {
    let beside_program =
        env::current_exe().ok().and_then(|jib| Some(jib.parent()?.parent()?.join("share/jib/core.yaml")));
    let mut options = MachineOptions::default();
    options.platform = env::var("JIB_PLATFORM").ok().map(|name| name.trim().to_owned()).filter(|name| !name.is_empty());
    options.layers.extend(layer("JIB_POLICY_CORE", beside_program)?);
    options.layers.extend(layer("JIB_POLICY_VENDOR", Some("/usr/share/jib/policy.yaml".into()))?);
    options.layers.extend(subscription::layers()?);
    options.layers.extend(layer("JIB_POLICY_SITE", Some("/etc/jib/policy.yaml".into()))?);
    options.layers.extend(prefixes.iter().rev().map(|prefix| Layer::Rules(prefix.join("etc/jib/policy.yaml"))));
    options.layers.extend(layer("JIB_POLICY_USER", Some(home()?.config.join("policy.yaml")))?);
    Ok(Machine::open(&options)?)
}

/// A file that was asked for must be there, or a slip of the hand would switch its rules off.
fn layer(variable: &str, usual: Option<PathBuf>) -> Outcome<Option<Layer>> {
    match path_variable(variable) {
        Some(path) if !path.exists() => {
            Err(Failure::error(format_args!("{variable} names `{}`, which does not exist", path.display())))
        }
        named => Ok(named.or(usual).map(Layer::Settings)),
    }
}
