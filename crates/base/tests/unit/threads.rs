use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use levelsmith_base::error::Error;
use levelsmith_base::threads::for_seeds;

#[test]
fn an_error_stops_every_thread_and_the_first_is_given() {
    let calls = AtomicUsize::new(0);
    let make = |seed: u64| {
        calls.fetch_add(1, Ordering::Relaxed);
        thread::sleep(std::time::Duration::from_millis(if seed == 5 { 20 } else { 1 }));
        if (5..7).contains(&seed) { Err(Error::argument(seed.to_string())) } else { Ok(()) }
    };
    assert_eq!(for_seeds(0, 10_000, 4, make).unwrap_err().to_string(), "5");
    assert!(calls.into_inner() < 5000);
}
