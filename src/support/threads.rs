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
    let shared_pool = POOL.get_or_init(|| pool(threads_wanted()));
    install(shared_pool.as_ref(), work)
}

/// Runs parallel work on threads of its own.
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

fn threads_wanted() -> usize {
    let setting = std::env::var("RAYON_NUM_THREADS").unwrap_or_default();
    match setting.parse() {
        Ok(threads) if threads > 0 => threads,
        _ => cores(),
    }
}

/// Asks for half as many each time that the system refuses.
fn pool(mut threads: usize) -> Option<ThreadPool> {
    if let Some(bytes) = address_space() {
        let most = (bytes / SPACE_PER_THREAD).max(1);
        threads = threads.min(most as usize);
    }
    loop {
        match ThreadPoolBuilder::new().num_threads(threads).build() {
            Ok(pool) => return Some(pool),
            Err(_) if threads > 1 => threads /= 2,
            Err(_) => return None,
        }
    }
}

fn install<T: Send>(pool: Option<&ThreadPool>, work: impl FnOnce() -> T + Send) -> T {
    if let Some(pool) = pool {
        return pool.install(work);
    }
    // This thread becomes a pool of one, for good.
    let alone = ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    std::mem::forget(alone.build());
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
