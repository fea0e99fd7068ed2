//! How far a long job has come, for another thread or a listener to show.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::threads::lock;

#[derive(Debug, Default)]
pub struct Progress {
    stage: Mutex<Stage>,
    done: AtomicU64,
    /// Called after each change, where there is no other thread to look.
    listener: Option<fn(&Self)>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Stage {
    /// Empty until a stage has begun.
    pub name: &'static str,
    /// Its units of work; 0 if that is not known.
    pub total: u64,
}

impl Progress {
    #[cfg(target_family = "wasm")]
    pub fn with_listener(listener: fn(&Self)) -> Self {
        Self {
            listener: Some(listener),
            ..Self::default()
        }
    }

    pub fn begin(&self, name: &'static str, total: usize) {
        let total = total as u64;
        *lock(&self.stage) = Stage { name, total };
        self.done.store(0, Relaxed);
        self.advance(0);
    }

    pub fn advance(&self, units: usize) {
        self.done.fetch_add(units as u64, Relaxed);
        if let Some(listener) = self.listener {
            listener(self);
        }
    }

    pub fn stage(&self) -> Stage {
        *lock(&self.stage)
    }

    /// The units of the stage that are done.
    pub fn done(&self) -> u64 {
        self.done.load(Relaxed)
    }
}
