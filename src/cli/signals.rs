//! Signal handling, so that a long job can stop cleanly and be resumed.
//!
//! A failure to install a handler is ignored. The signal then ends the process, as it does by
//! default, and a job that was killed can still be resumed.

use std::ffi::c_int;
use std::fs;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Once};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::Error;

/// The exit status that a shell reports for a program that Ctrl-C has ended: 128 plus the number of
/// SIGINT.
const EXIT_INTERRUPTED: c_int = 130;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
/// The handlers are installed only once. A second set would take the first Ctrl-C for the second.
static HANDLERS: Once = Once::new();

/// What a second Ctrl-C does.
#[derive(PartialEq)]
enum SecondInterrupt {
    EndsProcess,
    WaitsForCleanUp,
}

/// Makes Ctrl-C, SIGTERM, SIGHUP and SIGQUIT set the returned flag instead of ending the process.
///
/// A job checks the flag between runs, and cleans up before it stops. A second Ctrl-C ends the
/// process at once. A signal that is being ignored, as SIGHUP is under `nohup`, stays ignored.
pub fn catch_interrupts() -> &'static AtomicBool {
    HANDLERS.call_once(|| install_handlers(SecondInterrupt::EndsProcess));
    &INTERRUPTED
}

/// Catches signals as [`catch_interrupts`] does, for a command that is about to start other
/// programs. A second Ctrl-C does not end the process, because that would leave those programs
/// running, and their scratch folders in place.
pub fn catch_interrupts_until_cleaned_up() -> &'static AtomicBool {
    HANDLERS.call_once(|| install_handlers(SecondInterrupt::WaitsForCleanUp));
    &INTERRUPTED
}

fn install_handlers(second_interrupt: SecondInterrupt) {
    let ignored = IgnoredSignals::of_this_process();
    let is_ignored = |signal| ignored.is_some_and(|ignored| ignored.contains(signal));

    if !is_ignored(SIGINT) {
        if second_interrupt == SecondInterrupt::EndsProcess {
            // This handler runs first, so it finds the flag set only at the second Ctrl-C.
            let interrupted = Arc::clone(&INTERRUPTED);
            let _ = flag::register_conditional_shutdown(SIGINT, EXIT_INTERRUPTED, interrupted);
        }
        set_flag_on(SIGINT);
    }
    if !is_ignored(SIGTERM) {
        set_flag_on(SIGTERM);
    }
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGQUIT};

        if !is_ignored(SIGQUIT) {
            set_flag_on(SIGQUIT);
        }
        // Catching an ignored SIGHUP would defeat `nohup`, so leave it if its state is unknown.
        if ignored.is_some() && !is_ignored(SIGHUP) {
            set_flag_on(SIGHUP);
        }
    }
}

fn set_flag_on(signal: c_int) {
    let _ = flag::register(signal, Arc::clone(&INTERRUPTED));
}

/// Whether a signal has asked the job to stop.
pub fn was_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Replaces a job's error, if a signal caused it, with one that gives the `state` in which the job
/// was left and the `remedy`. Any other error is returned unchanged.
pub fn explain_interruption(error: Error, state: &str, remedy: &str) -> Error {
    if was_interrupted() {
        Error::new(format!("interrupted; {state}"), remedy)
    } else {
        error
    }
}

/// Makes a write past `ulimit -f` fail with an ordinary error. By default it would end the process,
/// and leave half a file behind.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

/// The signals that a process ignores. Bit n − 1 stands for signal n.
#[derive(Clone, Copy)]
struct IgnoredSignals(u64);

impl IgnoredSignals {
    /// Reads the ignored signals from `/proc`. Returns `None` except on Linux, because on other
    /// systems the query needs `unsafe` code.
    fn of_this_process() -> Option<Self> {
        let status = fs::read_to_string("/proc/self/status").ok()?;
        let mask = status
            .lines()
            .find_map(|line| line.strip_prefix("SigIgn:"))?;
        u64::from_str_radix(mask.trim(), 16).ok().map(Self)
    }

    fn contains(self, signal: c_int) -> bool {
        self.0 & (1 << (signal - 1)) != 0
    }
}
