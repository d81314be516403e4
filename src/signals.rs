//! SIGINT, SIGTERM and SIGHUP: lets go of what would outlive the process, and then dies of the signal.

use std::{
    ffi::c_int,
    fs,
    process::{self, Command},
    sync::{
        Arc, LazyLock,
        atomic::{AtomicBool, Ordering},
        mpsc,
    },
    thread,
};

use signal_hook::{
    consts::{SIGHUP, SIGINT, SIGTERM},
    flag,
    iterator::Signals,
    low_level::emulate_default_handler,
};

static IS_STOPPING: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Starts to watch. If that fails, the signals keep their usual effect.
pub(crate) fn watch() {
    // `nohup` and a shell's `&` ignore a signal for us and for our children. A handler would undo that.
    let ignored = ignored_mask();
    let is_ignored = |signal: c_int| match ignored {
        Some(mask) => mask & (1 << (signal - 1)) != 0,
        None => is_survived_by_a_child(signal),
    };
    let watched: Vec<_> = [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|signal| !is_ignored(*signal)).collect();

    // The thread comes first, since a handler that nobody listens to would swallow the signal.
    let (sender, receiver) = mpsc::channel();
    if thread::Builder::new().spawn(move || receiver.recv().map(stop_at_first)).is_err() {
        return;
    }
    let Ok(signals) = Signals::new(&watched) else { return };
    _ = sender.send(signals);
    for signal in watched {
        // The handler itself sets this, so it holds before the main thread can see a child die of the same Ctrl-C.
        _ = flag::register(signal, Arc::clone(&IS_STOPPING));
    }
}

fn stop_at_first(mut signals: Signals) {
    let Some(signal) = signals.forever().next() else { return };
    IS_STOPPING.store(true, Ordering::SeqCst);
    jibyard_store::interrupt(|| {
        _ = emulate_default_handler(signal);
        process::exit(128 + signal);
    });
}

/// A bit for each ignored signal, where the system says.
fn ignored_mask() -> Option<u128> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

/// A child inherits what we ignore. Without `/proc`, only unsafe code could ask more directly.
fn is_survived_by_a_child(signal: c_int) -> bool {
    Command::new("/bin/sh").args(["-c", &format!("kill -{signal} $$")]).status().is_ok_and(|status| status.success())
}

/// Never returns once a signal has come: a failure that the clean-up caused is not the reason why we ended.
pub(crate) fn defer_to_pending() {
    while IS_STOPPING.load(Ordering::SeqCst) {
        thread::park();
    }
}
