//! The one way to start another program, so that it ends when we are told to stop.
//!
//! A child stays in our process group. In a group of its own it could not ask for a password on the terminal, and
//! would miss Ctrl-Z and a SIGKILL for our group. So its [`family`] is looked up when it has to end.

mod family;

use std::{
    io,
    os::unix::process::ExitStatusExt,
    path::PathBuf,
    process::{self, Command, ExitStatus, Output},
    sync::{Mutex, MutexGuard, PoisonError},
    thread,
    time::{Duration, Instant},
};

use jibyard_store::{InterruptGuard, on_interrupt};
use rustix::process::Signal;

use self::family::Founder;

struct Running {
    founders: Vec<Founder>,
    started: u64,
    is_stopping: bool,
}

static RUNNING: Mutex<Running> = Mutex::new(Running { founders: Vec::new(), started: 0, is_stopping: false });

fn running() -> MutexGuard<'static, Running> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends every child at once, so that parallel builds share one wait.
fn end_all() {
    let mut running = running();
    running.is_stopping = true;
    family::end(&std::mem::take(&mut running.founders));
}

/// A running program. [`jibyard_store::interrupt`] ends it, with the processes that it started.
#[derive(Debug)]
pub struct Child {
    process: process::Child,
    watch: Watch,
}

/// What is kept of a child until it has ended.
#[derive(Debug)]
struct Watch {
    founder: Founder,
    program: PathBuf,
    folder: PathBuf,
    start: Instant,
    _guard: InterruptGuard,
}

impl Child {
    /// Starts `command`.
    pub fn start(command: &mut Command) -> io::Result<Self> {
        let guard = on_interrupt(end_all);
        let (process, founder) = found(command)?;

        let program = PathBuf::from(command.get_program());
        let folder = command.get_current_dir().map_or_else(|| ".".into(), PathBuf::from);
        // The arguments are never logged: a URL or a script among them may hold a password.
        tracing::debug!(?program, ?folder, pid = process.id(), "started a program");
        Ok(Self { process, watch: Watch { founder, program, folder, start: Instant::now(), _guard: guard } })
    }

    /// Waits until it ends.
    pub fn wait(mut self) -> io::Result<ExitStatus> {
        let status = self.process.wait()?;
        self.watch.finish(status);
        Ok(status)
    }

    /// Waits until it ends, or else ends it after `limit` and gives `None`.
    pub fn wait_at_most(mut self, limit: Duration) -> io::Result<Option<ExitStatus>> {
        while self.process.try_wait()?.is_none() {
            if self.watch.start.elapsed() > limit {
                family::end(std::slice::from_ref(&self.watch.founder));
                return self.wait().map(|_| None);
            }
            thread::sleep(Duration::from_millis(2));
        }
        self.wait().map(Some)
    }

    /// Waits until it ends, and reads whichever of its streams are piped.
    pub(crate) fn output(self) -> io::Result<Output> {
        let output = self.process.wait_with_output()?;
        self.watch.finish(output.status);
        Ok(output)
    }
}

/// Starts and lists a process in one step, so that [`end_all`] cannot come between the two.
fn found(command: &mut Command) -> io::Result<(process::Child, Founder)> {
    let mut running = running();
    if running.is_stopping {
        return Err(io::ErrorKind::Interrupted.into());
    }
    running.started += 1;
    let mark = format!("JIBYARD_CHILD_{}_{}", process::id(), running.started);
    let process = command.env(&mark, "1").spawn()?;

    let founder = Founder { pid: Some(process.id()), mark };
    running.founders.push(founder.clone());
    Ok((process, founder))
}

impl Watch {
    fn finish(self, status: ExitStatus) {
        let elapsed_ms = self.start.elapsed().as_millis();
        tracing::info!(program = ?self.program, folder = ?self.folder, %status, elapsed_ms, "ran a program");

        // Ctrl-C reaches the child too, which may die before we hear of it and leave its background jobs running.
        if was_told_to_stop(status) {
            family::end(&[Founder { pid: None, mark: self.founder.mark.clone() }]);
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        running().founders.retain(|founder| founder.mark != self.founder.mark);
    }
}

fn was_told_to_stop(status: ExitStatus) -> bool {
    // A shell reports a signal as 128 and its number.
    let signal = status.signal().or(status.code().map(|code| code - 128));
    [Signal::INT, Signal::TERM, Signal::HUP].iter().any(|stop| Some(stop.as_raw()) == signal)
}
