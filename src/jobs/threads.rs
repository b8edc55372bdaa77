//! Starts the threads that parallel work runs on.
//!
//! Rayon gives up for good if one of its threads fails to start. So the threads are started here
//! first, as many as the system allows, and each then waits to be handed one of rayon's workers.

use std::hint::black_box;
use std::sync::mpsc::{Sender, channel};
use std::thread::{self, JoinHandle};
use std::{env, io};

use rayon::{ThreadBuilder, ThreadPoolBuilder};

/// Under a limit on memory, a thread is started only if this many bytes could still be reserved.
/// The C library may take half of them for the new thread, and the work needs the rest.
const SPARE_BYTES: usize = 256 << 20;

/// Starts `wanted` threads, or one for each core. If the system will not start them all, it starts
/// fewer, and returns how many. Call it once, before any parallel work.
pub fn start_threads(wanted: Option<usize>) -> Option<usize> {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let wanted = wanted.or_else(count_from_environment).unwrap_or(cores);

    let mut threads: Vec<WaitingThread> =
        (0..wanted).map_while(|_| WaitingThread::start()).collect();
    let is_short = threads.len() < wanted;
    if is_short {
        // The work also needs some of whatever ran out, so at least half is given back.
        let kept_count = cores.min(threads.len() / 2);
        for thread in threads.split_off(kept_count) {
            thread.stop();
        }
    }

    let count = threads.len().max(1);
    let mut pool = ThreadPoolBuilder::new().num_threads(count);
    if threads.is_empty() {
        pool = pool.use_current_thread();
    }
    let hand_over = |worker: ThreadBuilder| threads[worker.index()].run(worker);
    // This fails only if the pool exists already, and then that one is used.
    let _ = pool.spawn_handler(hand_over).build_global();

    if is_short { Some(count) } else { None }
}

/// The number of threads that rayon's own environment variable asks for.
fn count_from_environment() -> Option<usize> {
    let count = env::var("RAYON_NUM_THREADS").ok()?.parse().ok()?;
    if count > 0 { Some(count) } else { None }
}

/// A thread that has started, and waits for a worker to run.
struct WaitingThread {
    worker_sender: Sender<ThreadBuilder>,
    handle: JoinHandle<()>,
}

impl WaitingThread {
    /// Starts a thread, or returns `None` if the system refuses or is short of memory.
    fn start() -> Option<Self> {
        // A thread that gets its stack, and then no more memory, aborts the whole process. The
        // reserved bytes are never touched, and `black_box` keeps the compiler from omitting them.
        black_box(&mut Vec::<u8>::new())
            .try_reserve(SPARE_BYTES)
            .ok()?;

        let (worker_sender, worker_receiver) = channel::<ThreadBuilder>();
        let (started_sender, started_receiver) = channel();
        let wait_for_worker = move || {
            let _ = started_sender.send(());
            if let Ok(worker) = worker_receiver.recv() {
                worker.run();
            }
        };
        let handle = thread::Builder::new().spawn(wait_for_worker).ok()?;
        // The thread must have taken its memory before the next one tests what is left.
        started_receiver.recv().ok()?;

        Some(Self {
            worker_sender,
            handle,
        })
    }

    fn run(&self, worker: ThreadBuilder) -> io::Result<()> {
        self.worker_sender
            .send(worker)
            .map_err(|_| io::Error::other("the thread has ended"))
    }

    fn stop(self) {
        drop(self.worker_sender);
        let _ = self.handle.join();
    }
}
