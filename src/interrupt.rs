//! Ctrl-C and SIGTERM. The first cancels what is running, and a second ends the process at once.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use s370emu::dataset::Cancel;

/// The last signal, or 0.
static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Has the signals make the `cancel` request. Until this is called they end the process, which
/// is right while it has nothing to close or to remove.
#[cfg(unix)]
pub fn catch(cancel: &Cancel) {
    use std::time::{Duration, Instant};

    use signal_hook::consts::{SIGINT, SIGTERM};

    /// `timeout` and its like send one signal twice: to the process, and to its group.
    const ECHO: Duration = Duration::from_millis(100);

    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else { return };
    for signal in [SIGINT, SIGTERM] {
        // The handler itself sets these, before the program can see a pipe that the signal has ended.
        _ = signal_hook::flag::register_usize(signal, CAUGHT.clone(), signal as usize);
        _ = signal_hook::flag::register(signal, cancel.flag());
    }
    _ = std::thread::Builder::new().spawn(move || {
        let mut first = None;
        for _ in &mut signals {
            if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
                pass_on();
            }
        }
    });
}

#[cfg(not(unix))]
pub fn catch(_: &Cancel) {}

/// Ends the process by the signal that was caught, if any, so that the shell sees an interrupt.
pub fn pass_on() {
    #[cfg(unix)]
    if let signal @ 1.. = CAUGHT.load(Ordering::SeqCst) {
        _ = signal_hook::low_level::emulate_default_handler(signal as i32);
    }
}
