//! Host metrics that cross threads.

use levelsmith_level::grid::Level;
use levelsmith_level::relay::Relay;

#[test]
fn a_worker_is_released_by_a_host_that_closes_while_answering() {
    let (relay, level) = (Relay::default(), Level::new(1, 1, vec![0]).unwrap());
    let ask = relay.asker();
    let mut worker = Some(std::thread::spawn(move || ask("height", &level)));
    while worker.is_some() {
        relay.serve(|_, _| {
            relay.close();
            assert_eq!(worker.take()?.join().unwrap(), None);
            Some(1.0)
        });
    }
}
