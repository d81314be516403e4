//! Runs the commands of a workspace's packages, and shows what became of them.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom, Write},
    num::NonZeroUsize,
};

use jibyard_project::run::{Ending, Event, Output, Plan, RunOptions, Step};
use serde_json::{Value, json};

use crate::{
    failure::{Failure, Outcome},
    ui::{self, Out},
};

/// How much of the end of each stream goes into JSON.
const KEPT_BYTES: u64 = 1 << 20;

#[derive(clap::Args)]
pub(crate) struct RunArgs {
    /// How many packages to work on at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// After a failure, go on with every package that does not need the one that failed
    #[arg(long, short)]
    keep_going: bool,
}

impl RunArgs {
    /// Fails with [`Failure::Exit`] and the code of the first command that failed.
    pub(crate) fn run(&self, plan: &Plan, action: &str, json: bool) -> Outcome {
        let mut options = RunOptions::default();
        (options.jobs, options.keep_going, options.capture) = (self.jobs, self.keep_going, json);
        let (mut endings, mut printed) = (Vec::new(), Ok(()));
        plan.run(&options, |event| match event {
            Event::Streaming(step) => ui::note(heading(step)),
            Event::Ended(step, ending, output) => {
                let shown = if json { print_json(step, &ending, output) } else { replay(step, output) };
                if printed.is_ok() {
                    printed = shown;
                }
                endings.push((step.node.id.clone(), ending));
            }
        })?;
        if !json {
            summarise(action, &endings);
        }
        let failed: Vec<_> = endings.iter().filter_map(|(id, ending)| Some((id, failure_code(ending)?))).collect();
        let Some(&(_, code)) = failed.first() else { return printed };
        let names: Vec<_> = failed.iter().map(|(id, code)| format!("`{id}` (exit code {code})")).collect();
        Err(Failure::Exit(code, format!("`{action}` failed in {}", names.join(", "))))
    }
}

/// Prints what would run.
pub(crate) fn show(plan: &Plan, json: bool) -> Outcome {
    let mut out = Out::new();
    for step in plan.steps() {
        if json {
            out.json(&fields(step))
        } else {
            out.line(format_args!("{}\n{}", heading(step), step.script.trim_end()))
        }?;
    }
    out.finish()
}

fn failure_code(ending: &Ending) -> Option<u8> {
    match ending {
        Ending::Exited { code: code @ 1.., .. } => Some(*code),
        _ => None,
    }
}

fn heading(step: &Step) -> String {
    format!("== {}{}", step.node.id, step.kind.as_ref().map(|kind| format!(" ({kind})")).unwrap_or_default())
}

/// A command's output is its own, so it passes unchanged, as it does when it is not captured.
fn replay(step: &Step, output: Option<Output>) -> Outcome {
    let Some(mut output) = output else { return Ok(()) };
    ui::note(heading(step));
    let copied = io::copy(&mut output.stdout, &mut io::stdout()).and_then(|_| io::stdout().flush());
    match copied.and(io::copy(&mut output.stderr, &mut io::stderr())) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Err(Failure::BrokenPipe),
        copied => Ok(copied.map(drop)?),
    }
}

fn fields(step: &Step) -> Value {
    let node = step.node;
    json!({
        "Id": node.id, "Name": node.name, "Version": Some(&node.version).filter(|it| !it.is_empty()),
        "Folder": node.folder.to_string_lossy(),
        "Kind": step.kind, "Command": step.script,
    })
}

fn print_json(step: &Step, ending: &Ending, output: Option<Output>) -> Outcome {
    let mut fields = fields(step);
    match ending {
        Ending::Exited { code, time } => {
            fields["Status"] = if *code == 0 { "done" } else { "failed" }.into();
            (fields["Code"], fields["Seconds"]) = ((*code).into(), time.as_secs_f64().into());
        }
        Ending::Skipped { after } => (fields["Status"], fields["After"]) = ("skipped".into(), after.as_str().into()),
    }
    if let Some(Output { stdout, stderr, .. }) = output {
        (fields["Stdout"], fields["Stderr"]) = (end_of(stdout)?.into(), end_of(stderr)?.into());
    }
    ui::print_json(&fields)
}

fn end_of(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(KEPT_BYTES)))?;
    file.take(KEPT_BYTES).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn summarise(action: &str, endings: &[(String, Ending)]) {
    let (width, mut counts) = (endings.iter().map(|(id, _)| id.len()).max().unwrap_or(0), [0; 3]);
    let mut rows = String::new();
    for (id, ending) in endings {
        let (column, text) = match ending {
            Ending::Exited { code: 0, time } => (0, format!("done in {:.1} s", time.as_secs_f64())),
            Ending::Exited { code, .. } => (1, format!("failed with exit code {code}")),
            Ending::Skipped { after } => (2, format!("skipped, since {after} failed")),
        };
        counts[column] += 1;
        rows += &format!("\n  {id:width$}  {text}");
    }
    let [done, failed, skipped] = counts;
    ui::note(format_args!("\n{action}: {done} done, {failed} failed, {skipped} skipped{rows}"));
}
