//! What signals do to a job.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::Error;

/// The status with which a shell reports a program that Ctrl-C has ended.
const ENDED_BY_INTERRUPT: c_int = 130;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on a signal to stop sets this flag, so that a long job can clear up before it ends. A
/// second Ctrl-C ends the process at once. A signal that was ignored, as under `nohup`, stays ignored.
pub fn catch_interrupts() -> &'static AtomicBool {
    let ignored = ignored_signals();
    // Where it cannot be told whether a hang-up is ignored, it is left as it is.
    #[cfg(unix)]
    let hang_up = ignored.map(|_| signal_hook::consts::SIGHUP);
    #[cfg(not(unix))]
    let hang_up = None;
    let signals = [SIGINT, SIGTERM].into_iter().chain(hang_up);
    // A signal that cannot be caught ends the job, which can be resumed all the same.
    for signal in signals.filter(|signal| ignored.unwrap_or(0) >> (signal - 1) & 1 == 0) {
        if signal == SIGINT {
            let _ = flag::register_conditional_shutdown(
                signal,
                ENDED_BY_INTERRUPT,
                Arc::clone(&INTERRUPTED),
            );
        }
        let _ = flag::register(signal, Arc::clone(&INTERRUPTED));
    }
    &INTERRUPTED
}

pub fn was_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// A job's error or, if it was interrupted, one that says how to go on.
pub fn or_interrupted(error: Error, state: &str, remedy: &str) -> Error {
    if was_interrupted() {
        Error::new(format!("interrupted; {state}"), remedy)
    } else {
        error
    }
}

/// Makes a write past the limit on file size fail like any other. It would otherwise end the process,
/// and leave half a file.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

/// A bit for each ignored signal. Only Linux tells that without `unsafe`.
fn ignored_signals() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    u64::from_str_radix(
        status
            .lines()
            .find_map(|line| line.strip_prefix("SigIgn:"))?
            .trim(),
        16,
    )
    .ok()
}
