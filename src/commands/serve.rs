//! `jib serve`: preview a folder as a static host would serve it.

mod files;
mod wire;

use std::{
    io::ErrorKind,
    net::{Ipv4Addr, TcpListener},
    path::PathBuf,
    sync::Arc,
    thread,
    time::Duration,
};

use self::files::Files;
use crate::{
    failure::{Failure, Outcome},
    ui,
};

pub(crate) const DEFAULT_PORT: u16 = 8000;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The folder to serve
    dir: PathBuf,
    /// The port on 127.0.0.1; 0 picks a free one
    #[arg(long, value_name = "N", default_value_t = DEFAULT_PORT)]
    port: u16,
    /// Print the address as a line of JSON
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(Args { dir, port, json }: Args) -> Outcome {
    let files =
        Files::new(&dir).map_err(|cause| Failure::error(format!("cannot serve `{}`: {cause}", dir.display())))?;
    let files = Arc::new(files);
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|cause| {
        let cause =
            if cause.kind() == ErrorKind::AddrInUse { "it is already in use".into() } else { cause.to_string() };
        Failure::error(format!(
            "cannot listen on port {port}: {cause}\nhint: choose another with --port N; --port 0 picks a free one"
        ))
    })?;
    let address = format!("http://{}/", listener.local_addr()?);
    if json { ui::print_json(&serde_json::json!({"Address": address})) } else { ui::print(address) }?;
    ui::note(format_args!("serving {}; press Ctrl-C to stop", dir.display()));
    loop {
        let files = files.clone();
        let started = listener.accept().and_then(|(socket, _)| {
            thread::Builder::new().spawn(move || wire::converse(&socket, |target| files.respond(target)))
        });
        // Descriptors and threads come free again as connections end.
        if started.is_err() {
            thread::sleep(Duration::from_millis(50));
        }
    }
}
