//! What must be let go when the process is told to stop: things that would outlive it, such as a lease on a bucket or
//! a build's processes. Libraries register them here. Only the program watches for signals.

use std::{
    collections::BTreeMap,
    sync::{Mutex, MutexGuard, PoisonError},
};

type Cleanup = Box<dyn FnOnce() + Send>;

struct Registry {
    cleanups: BTreeMap<u64, Cleanup>,
    next: u64,
}

static REGISTRY: Mutex<Registry> = Mutex::new(Registry { cleanups: BTreeMap::new(), next: 0 });

fn registry() -> MutexGuard<'static, Registry> {
    REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Withdraws its clean-up when dropped.
#[must_use = "the clean-up is withdrawn as soon as this is dropped"]
#[derive(Debug)]
pub struct InterruptGuard(u64);

impl Drop for InterruptGuard {
    fn drop(&mut self) {
        // What the clean-up owns is dropped after the registry is unlocked, since it may hold a guard itself.
        let withdrawn = registry().cleanups.remove(&self.0);
        drop(withdrawn);
    }
}

/// Has [`interrupt`] call `cleanup`, on another thread, for as long as the guard lives. `cleanup` must end soon, and
/// must not register or drop a guard.
pub fn on_interrupt(cleanup: impl FnOnce() + Send + 'static) -> InterruptGuard {
    let mut registry = registry();
    let number = registry.next;
    registry.next += 1;
    registry.cleanups.insert(number, Box::new(cleanup));
    InterruptGuard(number)
}

/// Runs every clean-up, latest first, and then `stop`, which should end the process.
///
/// Meanwhile any thread that registers or withdraws a clean-up waits. So no work carries on past a thing that was
/// taken from under it.
pub fn interrupt(stop: impl FnOnce()) {
    let mut registry = registry();
    while let Some((_, cleanup)) = registry.cleanups.pop_last() {
        cleanup();
    }
    stop();
}
