//! Starts each step once all that it needs has succeeded, and its folder is free.

use std::{
    collections::{BTreeSet, HashSet},
    fs::File,
    io::{self, Seek, Write},
    num::NonZeroUsize,
    os::unix::process::ExitStatusExt,
    process::{Command, Stdio},
    sync::mpsc,
    thread,
    time::{Duration, Instant},
};

use super::{DIRECT, Plan, RunError, Step};
use crate::{Child, glue::script};

/// How to run a plan. Start from `default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// How many commands may run at once. The default is one for each core.
    pub jobs: Option<NonZeroUsize>,
    /// After a failure, goes on with all that does not need what failed.
    pub keep_going: bool,
    /// Captures even the output of a command that runs alone, which otherwise goes straight to ours.
    pub capture: bool,
}

/// What a command printed. Files, unlike pipes, are not held open by a process that it leaves running.
#[derive(Debug)]
#[non_exhaustive]
pub struct Output {
    /// Its standard output, from the start.
    pub stdout: File,
    /// Its standard error, from the start.
    pub stderr: File,
}

/// What became of a step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It ran. A signal counts as 128 and its number.
    Exited { code: u8, time: Duration },
    /// It was not started, since the node with this id failed.
    Skipped { after: String },
}

/// Progress, told on the caller's thread.
#[derive(Debug)]
pub enum Event<'a> {
    /// A step starts alone, and what it prints will not be captured.
    Streaming(&'a Step<'a>),
    /// A step is over. Each step has one of these.
    Ended(&'a Step<'a>, Ending, Option<Output>),
}

/// Which nodes can start.
struct Queue {
    ready: BTreeSet<usize>,
    waiting_for: Vec<usize>,
    dependents: Vec<Vec<usize>>,
    /// For each node, a failed one that it is or that it needs.
    blocker: Vec<Option<usize>>,
}

impl Queue {
    fn new(edges: &[Vec<usize>]) -> Self {
        let mut dependents = vec![Vec::new(); edges.len()];
        for (index, needs) in edges.iter().enumerate() {
            needs.iter().for_each(|&need| dependents[need].push(index));
        }
        let ready = (0..edges.len()).filter(|&index| edges[index].is_empty()).collect();
        Self { ready, waiting_for: edges.iter().map(Vec::len).collect(), dependents, blocker: vec![None; edges.len()] }
    }

    fn finish(&mut self, index: usize) {
        for &dependent in &self.dependents[index] {
            self.blocker[dependent] = self.blocker[dependent].or(self.blocker[index]);
            self.waiting_for[dependent] -= 1;
            if self.waiting_for[dependent] == 0 {
                self.ready.insert(dependent);
            }
        }
    }
}

impl Plan<'_> {
    /// Runs the steps. After a failure, those that are running are left to finish.
    pub fn run(&self, options: &RunOptions, mut tell: impl FnMut(Event)) -> Result<(), RunError> {
        let jobs = options.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from);
        let (nodes, mut queue) = (self.graph.nodes, Queue::new(&self.graph.edges));
        let (mut busy, mut first_failure) = (HashSet::new(), None);
        let (sender, receiver) = mpsc::channel();
        let ended = thread::scope(|scope| {
            loop {
                while busy.len() < jobs
                    && let Some(&index) = queue.ready.iter().find(|&&index| !busy.contains(&nodes[index].folder))
                {
                    queue.ready.remove(&index);
                    match (&self.steps[index], queue.blocker[index].or(first_failure.filter(|_| !options.keep_going))) {
                        (None, _) => queue.finish(index),
                        (Some(step), Some(failed)) => {
                            tell(Event::Ended(step, Ending::Skipped { after: nodes[failed].id.clone() }, None));
                            queue.finish(index);
                        }
                        (Some(step), None) => {
                            let is_alone = busy.is_empty() && (jobs == 1 || queue.ready.is_empty());
                            let (capture, sender) = (options.capture || !is_alone, sender.clone());
                            if !capture {
                                tell(Event::Streaming(step));
                            }
                            busy.insert(&nodes[index].folder);
                            let work = move || drop(sender.send((index, step, self.execute(index, step, capture))));
                            thread::Builder::new().spawn_scoped(scope, work)?;
                        }
                    }
                }
                let Some((index, step, result)) = (!busy.is_empty()).then(|| receiver.recv().ok()).flatten() else {
                    return Ok(());
                };
                let (ending, output) = result?;
                if !matches!(ending, Ending::Exited { code: 0, .. }) {
                    queue.blocker[index] = Some(index);
                    first_failure.get_or_insert(index);
                }
                busy.remove(&nodes[index].folder);
                queue.finish(index);
                tell(Event::Ended(step, ending, output));
            }
        });
        // These go only if they are empty, as after a build in place outside any workspace.
        let _ = [".jib/out", ".jib/locks", ".jib"].map(|ours| std::fs::remove_dir(self.packages.workspace.join(ours)));
        ended
    }

    fn execute(&self, index: usize, step: &Step, capture: bool) -> io::Result<(Ending, Option<Output>)> {
        let mut file = tempfile::NamedTempFile::new()?;
        let mut command = Command::new("/bin/sh");
        if step.mode == DIRECT {
            command.args(["-c", &step.script]).current_dir(self.packages.folder(step.node));
        } else {
            file.write_all(&script::in_place(&self.graph, index))?;
            command.arg(file.path()).args([step.mode, &step.script]);
        }
        command.stdin(Stdio::null());
        let mut output = None;
        if capture {
            let files = output.insert(Output { stdout: tempfile::tempfile()?, stderr: tempfile::tempfile()? });
            command.stdout(files.stdout.try_clone()?).stderr(files.stderr.try_clone()?);
        }
        let start = Instant::now();
        let status = Child::start(&mut command)?.wait()?;
        tracing::info!(package = step.node.id, folder = ?step.node.folder, elapsed_ms = start.elapsed().as_millis(), "ran a step");
        output.iter_mut().try_for_each(|files| files.stdout.rewind().and(files.stderr.rewind()))?;
        let code = status.code().or(status.signal().map(|signal| 128 + signal));
        let code = code.and_then(|code| code.try_into().ok()).unwrap_or(u8::MAX);
        Ok((Ending::Exited { code, time: start.elapsed() }, output))
    }
}
