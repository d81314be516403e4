//! SIGINT, SIGTERM and SIGHUP: lets go of what would outlive the process, and then dies of the signal.

use std::{
    sync::atomic::{AtomicBool, Ordering},
    thread,
};

use signal_hook::{
    consts::{SIGHUP, SIGINT, SIGTERM},
    iterator::Signals,
    low_level::emulate_default_handler,
};

static IS_STOPPING: AtomicBool = AtomicBool::new(false);

/// Starts to watch. If that fails, the signals keep their usual effect.
pub(crate) fn watch() {
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM, SIGHUP]) else { return };
    thread::spawn(move || {
        let Some(signal) = signals.forever().next() else { return };
        IS_STOPPING.store(true, Ordering::SeqCst);
        jibyard_store::interrupt(|| drop(emulate_default_handler(signal)));
    });
}

/// Never returns once a signal has come: a failure that the clean-up caused is not the reason why we ended.
pub(crate) fn defer_to_pending() {
    while IS_STOPPING.load(Ordering::SeqCst) {
        thread::park();
    }
}
