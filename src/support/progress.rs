//! How far a long job has come, for another thread or a listener to show.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::threads::lock;

#[derive(Debug, Default)]
pub struct Progress {
    stage: Mutex<(&'static str, u64)>,
    done: AtomicU64,
    /// Called after each change, where there is no other thread to look.
    listener: Option<fn(&Self)>,
}

impl Progress {
    #[cfg(target_family = "wasm")]
    pub fn with_listener(listener: fn(&Self)) -> Self {
        Self {
            listener: Some(listener),
            ..Self::default()
        }
    }

    /// Starts a stage of `total` units; 0 means that the total is not known.
    pub fn begin(&self, stage: &'static str, total: usize) {
        *lock(&self.stage) = (stage, total as u64);
        self.done.store(0, Relaxed);
        self.advance(0);
    }

    pub fn advance(&self, units: usize) {
        self.done.fetch_add(units as u64, Relaxed);
        self.listener.inspect(|listener| listener(self));
    }

    /// The stage's name, the units done and their total.
    pub fn read(&self) -> (&'static str, u64, u64) {
        let (stage, total) = *lock(&self.stage);
        (stage, self.done.load(Relaxed), total)
    }
}
