//! Many store operations at once. They wait on disks and networks, so they get threads of their own, not a pool
//! sized for computing.

use std::{
    panic,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    thread,
};

/// Runs `work` on each item, at most `width` at a time, and gives the results in order. After an error no further
/// item is started, and the error of the earliest item that failed is returned.
pub fn in_parallel<T: Sync, R: Send, E: Send>(
    width: usize,
    items: &[T],
    work: impl Fn(&T) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    let width = width.min(items.len());
    if width <= 1 {
        return items.iter().map(work).collect();
    }
    let next = AtomicUsize::new(0);
    let worker = || {
        let mut results = Vec::new();
        loop {
            let index = next.fetch_add(1, Relaxed);
            let Some(item) = items.get(index) else { return results };
            let result = work(item);
            if result.is_err() {
                next.store(items.len(), Relaxed);
            }
            results.push((index, result));
        }
    };
    let mut results = thread::scope(|scope| {
        // If the system grants fewer threads, the job only takes longer.
        let others: Vec<_> =
            (1..width).filter_map(|_| thread::Builder::new().spawn_scoped(scope, worker).ok()).collect();
        let mut results = worker();
        for other in others {
            results.extend(other.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
        }
        results
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn items_run_together_and_come_back_in_order() {
        let (items, together) = ((0..100).collect::<Vec<_>>(), Barrier::new(4));
        let results = in_parallel(4, &items, |item| {
            together.wait();
            Ok::<_, ()>(*item)
        });
        assert_eq!(results, Ok(items));
    }

    #[test]
    fn an_error_stops_the_rest() {
        let (items, started) = ((0..100).collect::<Vec<_>>(), AtomicUsize::new(0));
        let results = in_parallel(4, &items, |item| {
            started.fetch_add(1, Relaxed);
            if *item < 10 { Ok(()) } else { Err(*item) }
        });
        assert_eq!(results, Err(10));
        assert!(started.into_inner() <= 14);
    }

    #[test]
    fn a_single_item_stays_on_the_calling_thread() {
        assert_eq!(in_parallel(8, &[()], |()| Ok::<_, ()>(thread::current().id())), Ok(vec![thread::current().id()]));
    }
}
