//! `jib remote`: the archives that commands read by default.

use jibyard_catalog::{Period, Remote};
use jibyard_signer::Fingerprint;
use jibyard_store::{Address, Options};
use serde_json::json;

use crate::{
    archives::{Archives, Target, subscription::Subscription},
    failure::{Failure, Outcome},
    home::home,
    ui::{self, Out},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Check an archive and add it, after the others
    Add(Box<Add>),
    /// List the remotes, in order of priority
    List {
        /// Print a line of JSON for each remote
        #[arg(long)]
        json: bool,
    },
    /// Remove a remote, and forget what was seen of it
    Remove {
        /// The remote's name
        name: String,
    },
    /// Follow the policy that a remote publishes
    Subscribe {
        /// The remote's name
        name: String,
    },
    /// Stop following a remote's policy
    Unsubscribe {
        /// The remote's name
        name: String,
    },
    /// Forget what was seen at an address, after the archive there was restored or replaced
    Forget {
        /// An archive's folder or address, or a remote's name
        repo: String,
    },
}

#[derive(clap::Args)]
struct Add {
    /// A short name; with one argument, the name is taken from the address
    name: String,
    /// The archive's folder or address, then those of its mirrors
    #[arg(value_name = "REPO")]
    addresses: Vec<String>,
    /// The fingerprint that the archive must have
    #[arg(long, value_name = "FINGERPRINT")]
    trust: Option<Fingerprint>,
    /// Accept signatures for this long past their expiry, for a mirror that is seldom updated
    #[arg(long, value_name = "PERIOD")]
    grace: Option<Period>,
}

pub(crate) fn run(args: Args) -> Outcome {
    match args.action {
        Action::Add(args) => add(*args),
        Action::List { json } => list(json),
        Action::Remove { name } => remove(&name),
        Action::Subscribe { name } => subscribe(&name),
        Action::Unsubscribe { name } => unsubscribe(&name),
        Action::Forget { repo } => forget(&repo),
    }
}

/// The argument parser would quote a bad address in full, password included.
fn parse_all(addresses: &[String]) -> Outcome<Vec<Address>> {
    Ok(addresses.iter().map(|address| address.parse()).collect::<Result<_, _>>()?)
}

fn name_is_taken(name: &str) -> Failure {
    Failure::error(format_args!(
        "`{name}` already names another archive\nhint: choose another name, or run `jib remote remove {name}`"
    ))
}

fn add(Add { mut name, addresses, trust, grace }: Add) -> Outcome {
    let mut addresses = parse_all(&addresses)?;
    if addresses.is_empty() {
        addresses.push(name.parse()?);
        name = Remote::default_name(&addresses[0].to_string());
    }
    if name.is_empty() || !name.chars().all(Remote::is_name_char) {
        return Err(Failure::error(
            "a remote's name has only letters, digits, `-`, `_` and `.`\nhint: the name comes first",
        ));
    }
    // Opening the archive replaces the pin at its address, which a refused command must leave alone.
    let is_other = |other: &Remote| trust.as_ref().is_some_and(|given| given.digest() != other.fingerprint.digest());
    if home()?.remotes().load()?.iter().any(|other| other.name == name && is_other(other)) {
        return Err(name_is_taken(&name));
    }
    let mut target = Target::new(addresses[0].clone(), &addresses[1..], true)?;
    target.trust(trust);
    target.allow(grace.unwrap_or_default());
    let archive = Archives(vec![target.open()?]);
    let (trusted, packages) = (archive.0[0].trusted(), archive.0[0].generation().package_count());
    let lasting = |address: &Address| match address.is_local() {
        true => Ok(jibyard_store::open(address, &Options::default())?.address().to_owned()),
        false => Ok(address.with_credentials()),
    };
    let addresses = addresses.iter().map(lasting).collect::<Outcome<_>>()?;
    let mut remote = Remote::new(name.clone(), addresses, trusted.fingerprint().at(trusted.root().version()));
    remote.grace = grace.unwrap_or_default();
    let verb = home()?.remotes().update(|remotes| match remotes.iter_mut().find(|other| other.name == name) {
        Some(other) if other.fingerprint.digest() != remote.fingerprint.digest() => None,
        Some(other) => {
            *other = remote;
            Some("updated")
        }
        None => {
            remotes.push(remote);
            Some("added")
        }
    })?;
    let verb = verb.ok_or_else(|| name_is_taken(&name))?;
    ui::note(format_args!("{verb} the remote `{name}`, with {}", ui::count(packages as usize, "package")));
    Ok(())
}

fn list(json: bool) -> Outcome {
    let remotes = home()?.remotes().load()?;
    let (mut out, mut rows) = (Out::new(), Vec::new());
    for Remote { name, addresses, fingerprint, grace, .. } in &remotes {
        // Parsing drops the credentials.
        let addresses =
            addresses.iter().map(|text| Ok(text.parse::<Address>()?.to_string())).collect::<Outcome<Vec<_>>>()?;
        let Some((address, mirrors)) = addresses.split_first() else { continue };
        let is_subscribed = Subscription::to(name)?.is_active();
        if json {
            out.json(&json!({
                "Name": name, "Address": address, "Mirrors": mirrors, "Fingerprint": fingerprint, "Grace": grace,
                "Subscribed": is_subscribed,
            }))?;
        }
        rows.push([name.clone(), address.clone(), fingerprint.to_string()]);
        rows.extend(mirrors.iter().map(|mirror| [String::new(), mirror.clone(), "(mirror)".into()]));
        rows.extend((*grace != Period::default()).then(|| [String::new(), grace.to_string(), "(grace)".into()]));
        rows.extend(is_subscribed.then(|| [String::new(), "its policy".into(), "(subscribed)".into()]));
    }
    match (json, rows.is_empty()) {
        (true, _) => {}
        (false, true) => {
            ui::note("there are no remotes\nhint: `jib remote add NAME REPO --trust FINGERPRINT` adds one")
        }
        (false, false) => out.table(["NAME", "ADDRESS", "FINGERPRINT"], &rows)?,
    }
    out.finish()
}

fn remove(name: &str) -> Outcome {
    let home = home()?;
    let (removed, others) = home.remotes().update(|remotes| {
        let removed = remotes.iter().position(|remote| remote.name == name).map(|index| remotes.remove(index));
        (removed, remotes.clone())
    })?;
    let removed = removed.ok_or_else(|| no_such_remote(name, "removed"))?;
    Subscription::to(name)?.end()?;
    let pinned_at = |remote: &Remote| Target::of_remote(remote).ok().map(|target| target.origin.address().to_owned());
    let is_shared = |address: &String| others.iter().any(|other| pinned_at(other).as_ref() == Some(address));
    if let Some(address) = pinned_at(&removed).filter(|address| !is_shared(address)) {
        home.pins().forget(&address)?;
    }
    ui::note(format_args!("removed the remote `{name}`"));
    Ok(())
}

/// What is no name is not repeated, since it may be an address with a password.
fn no_such_remote(name: &str, participle: &str) -> Failure {
    match name.chars().all(Remote::is_name_char) {
        true => Failure::no(format_args!("there is no remote `{name}`\nhint: see `jib remote list`")),
        false => Failure::error(format_args!("a remote is {participle} by its name\nhint: see `jib remote list`")),
    }
}

fn remote_called(name: &str) -> Outcome<Remote> {
    let remotes = home()?.remotes().load()?;
    remotes.into_iter().find(|remote| remote.name == name).ok_or_else(|| no_such_remote(name, "chosen"))
}

fn subscribe(name: &str) -> Outcome {
    let archive = Archives(vec![Target::of_remote(&remote_called(name)?)?.open()?]);
    Subscription::to(name)?.start(&archive.0[0])?;
    ui::note(format_args!("subscribed to the policy of `{name}`\nhint: `jib config policy --repo {name}` shows it"));
    Ok(())
}

fn unsubscribe(name: &str) -> Outcome {
    let was_active = Subscription::to(&remote_called(name)?.name)?.end()?;
    let state = if was_active { "no longer" } else { "not" };
    ui::note(format_args!("you are {state} subscribed to the policy of `{name}`"));
    Ok(())
}

fn forget(repo: &str) -> Outcome {
    let target = Target::named(repo)?;
    let address = target.origin.address();
    let was_pinned = home()?.pins().forget(address)?;
    ui::note(if was_pinned {
        format!("forgot what was seen at {address}")
    } else {
        format!("nothing is known of {address}")
    });
    Ok(())
}
