//! Finds and ends a child's *family*: the child, and all that descends from it.
//!
//! A process whose parent has died is known by a *mark*, a variable that it inherited. That needs `/proc`. An orphan
//! that has also left our process group, as a daemon does, is not of the family.

use std::{
    collections::HashSet,
    fs,
    process::{Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use rustix::process::{Pid, Signal, getpgrp, kill_process};

/// How long a family has to tidy up after SIGTERM, and then to die of SIGKILL.
const GRACE: Duration = Duration::from_secs(2);
const PAUSE: Duration = Duration::from_millis(20);

/// The first of a family.
#[derive(Clone, Debug)]
pub(super) struct Founder {
    /// `None` once it has been waited for, since the number may then be another's.
    pub(super) pid: Option<u32>,
    /// The name of the variable.
    pub(super) mark: String,
}

#[derive(Debug, PartialEq)]
struct Process {
    pid: u32,
    parent: u32,
    group: u32,
}

/// Asks the families to end, and kills what is left of them after a short wait.
pub(super) fn end(founders: &[Founder]) {
    let mut members: HashSet<_> = founders.iter().filter_map(|founder| founder.pid).collect();
    update(&mut members, founders);
    send(&members, Signal::TERM);
    // A stopped process acts on SIGTERM only once it runs again.
    send(&members, Signal::CONT);

    let start = Instant::now();
    while !members.is_empty() && start.elapsed() < GRACE * 2 {
        if start.elapsed() > GRACE {
            send(&members, Signal::KILL);
        }
        thread::sleep(PAUSE);
        update(&mut members, founders);
    }
}

fn send(members: &HashSet<u32>, signal: Signal) {
    for pid in members.iter().filter_map(|pid| Pid::from_raw(i32::try_from(*pid).ok()?)) {
        // It may have ended just now, or be another user's.
        _ = kill_process(pid, signal);
    }
}

/// Drops the members that have died, and adds those that are new. Without a list of processes, nothing changes.
fn update(members: &mut HashSet<u32>, founders: &[Founder]) {
    let Some(living) = from_proc().or_else(from_ps) else { return };
    members.retain(|pid| living.iter().any(|process| process.pid == *pid));

    let our_group = getpgrp().as_raw_nonzero().get().unsigned_abs();
    let marked = living.iter().filter(|process| process.group == our_group && is_marked(process.pid, founders));
    members.extend(marked.map(|process| process.pid));

    let mut parents: Vec<_> = members.iter().copied().collect();
    while let Some(parent) = parents.pop() {
        for child in living.iter().filter(|process| process.parent == parent) {
            if members.insert(child.pid) {
                parents.push(child.pid);
            }
        }
    }
}

fn is_marked(pid: u32, founders: &[Founder]) -> bool {
    let environment = fs::read(format!("/proc/{pid}/environ")).unwrap_or_default();
    let mut names = environment.split(|byte| *byte == 0).filter_map(|variable| variable.strip_suffix(b"=1"));
    names.any(|name| founders.iter().any(|founder| founder.mark.as_bytes() == name))
}

fn from_proc() -> Option<Vec<Process>> {
    fs::metadata("/proc/self/stat").ok()?;
    let mut living = Vec::new();
    for entry in fs::read_dir("/proc").ok()?.flatten() {
        let Ok(stat) = fs::read(entry.path().join("stat")) else { continue };
        living.extend(parse_stat(&String::from_utf8_lossy(&stat)));
    }
    Some(living)
}

/// Reads `PID (NAME) STATE PARENT GROUP ...`, where the name may hold anything.
fn parse_stat(stat: &str) -> Option<Process> {
    let (pid, rest) = stat.split_once(" (")?;
    let (_, fields) = rest.rsplit_once(") ")?;
    parse_row(&format!("{pid} {fields}"))
}

fn from_ps() -> Option<Vec<Process>> {
    let mut ps = Command::new("/bin/ps");
    ps.args(["-A", "-o", "pid=", "-o", "state=", "-o", "ppid=", "-o", "pgid="]).stdin(Stdio::null());
    let listing = ps.output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&listing.stdout).lines().filter_map(parse_row).collect())
}

/// Reads `PID STATE PARENT GROUP`. A zombie is dead already.
fn parse_row(row: &str) -> Option<Process> {
    let mut fields = row.split_whitespace();
    let pid = fields.next()?.parse().ok()?;
    fields.next().filter(|state| !state.starts_with('Z'))?;
    Some(Process { pid, parent: fields.next()?.parse().ok()?, group: fields.next()?.parse().ok()? })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_process_is_read_whatever_its_name_and_a_zombie_is_not() {
        let expected = Some(Process { pid: 12, parent: 7, group: 5 });
        assert_eq!(parse_stat("12 (a) Z 1 (b) S 7 5 5 0 -1"), expected);
        assert_eq!(parse_row("   12 Ss+     7     5"), expected);
        assert_eq!(parse_stat("12 (sh) Z 7 5 5"), None);
    }
}
