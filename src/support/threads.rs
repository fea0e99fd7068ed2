//! Threads, as many as the system grants. A judge's sandbox may grant few, or none.

use std::num::NonZero;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Where address space is capped, each thread's stack and heap arena take about this much of it.
const SPACE_PER_THREAD: u64 = 256 << 20;

/// Every parallel step starts here: rayon's own pool would panic if a thread could not start.
pub fn in_parallel<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();
    if rayon::current_thread_index().is_some() {
        return work();
    }
    let chosen = || {
        std::env::var("RAYON_NUM_THREADS")
            .ok()?
            .parse()
            .ok()
            .map(NonZero::<usize>::get)
    };
    install(
        POOL.get_or_init(|| pool(chosen().unwrap_or_else(cores)))
            .as_ref(),
        work,
    )
}

/// The same, on threads of its own.
pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    install(pool(threads).as_ref(), work)
}

/// A panic in another thread ends the job anyway, so what it left is taken as it is.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get)
}

fn pool(threads: usize) -> Option<ThreadPool> {
    let most = address_space().map_or(usize::MAX, |bytes| {
        (bytes / SPACE_PER_THREAD).max(1) as usize
    });
    let counts = std::iter::successors(Some(threads.min(most)), |&count| {
        (count > 1).then_some(count / 2)
    });
    counts
        .into_iter()
        .find_map(|count| ThreadPoolBuilder::new().num_threads(count).build().ok())
}

fn install<T: Send>(pool: Option<&ThreadPool>, work: impl FnOnce() -> T + Send) -> T {
    if let Some(pool) = pool {
        return pool.install(work);
    }
    // This thread becomes a pool of one, for good.
    std::mem::forget(
        ThreadPoolBuilder::new()
            .num_threads(1)
            .use_current_thread()
            .build(),
    );
    work()
}

#[cfg(unix)]
fn address_space() -> Option<u64> {
    rustix::process::getrlimit(rustix::process::Resource::As).current
}

#[cfg(not(unix))]
fn address_space() -> Option<u64> {
    None
}
