//! Starts the threads that parallel work runs on.

use std::hint::black_box;
use std::sync::mpsc::{Sender, channel};
use std::thread::{self, JoinHandle};

use rayon::{ThreadBuilder, ThreadPoolBuilder};

/// Under a limit on memory, no thread is started unless this much could still be had. It is never
/// touched. The C library may take half of it for the new thread, and the work needs the rest.
const SPARE_BYTES: usize = 256 << 20;

/// Starts `wanted` threads, or one for each core. If the system will not start them all, it starts
/// fewer, and returns how many. Call it once, before any parallel work.
pub fn start_threads(wanted: Option<usize>) -> Option<usize> {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let from_environment = || {
        std::env::var("RAYON_NUM_THREADS")
            .ok()?
            .parse()
            .ok()
            .filter(|&count| count > 0)
    };
    let wanted = wanted.or_else(from_environment).unwrap_or(cores);
    // Rayon gives up for good if one of its threads fails to start, so they are started first.
    let mut waiting: Vec<_> = (0..wanted).map_while(|_| waiting_thread()).collect();
    let is_short = waiting.len() < wanted;
    if is_short {
        // Whatever ran out, the work needs some of it too.
        for (sender, thread) in waiting.split_off(cores.min(waiting.len() / 2)) {
            drop(sender);
            let _ = thread.join();
        }
    }
    let count = waiting.len().max(1);
    let builder = ThreadPoolBuilder::new().num_threads(count);
    let builder = if waiting.is_empty() {
        builder.use_current_thread()
    } else {
        builder
    };
    let hand_over = |worker: ThreadBuilder| {
        waiting[worker.index()]
            .0
            .send(worker)
            .map_err(|_| std::io::Error::other("the thread has gone"))
    };
    // It fails only if the pool exists already, and then that one is used.
    let _ = builder.spawn_handler(hand_over).build_global();
    is_short.then_some(count)
}

fn waiting_thread() -> Option<(Sender<ThreadBuilder>, JoinHandle<()>)> {
    // A thread that gets its stack, and then no more memory, aborts the whole process.
    black_box(&mut Vec::<u8>::new())
        .try_reserve(SPARE_BYTES)
        .ok()?;
    let ((sender, receiver), (started, has_started)) = (channel::<ThreadBuilder>(), channel());
    let wait_for_work = move || {
        let _ = started.send(());
        receiver.into_iter().take(1).for_each(ThreadBuilder::run);
    };
    let thread = thread::Builder::new().spawn(wait_for_work).ok()?;
    has_started.recv().ok().map(|()| (sender, thread))
}
