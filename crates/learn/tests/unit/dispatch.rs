use base::error::{Error, Result};
use levelsmith_learn::dispatch::*;

#[derive(serde::Serialize, serde::Deserialize)]
struct Square(u32);

impl Task for Square {
    const SIGNATURE: &[u8; 8] = b"SQUARING";
    type Outcome = u32;

    fn run(&self, _: Stop) -> Result<Option<u32>> {
        Ok(Some(self.0 * self.0))
    }
}

fn taken(queue: &Queue) -> Option<Vec<u8>> {
    let mut task = Vec::new();
    let keep = |bytes: &[u8]| {
        task.extend(bytes);
        Ok::<_, Error>(true)
    };
    queue.take(keep).unwrap();
    (!task.is_empty()).then_some(task)
}

#[test]
fn outcomes_may_come_in_any_order_and_twice() {
    let queue = Queue::default();
    let dispatch = queue.dispatch();
    let job = std::thread::spawn(move || dispatch.run(&[2, 3, 4].map(Square), &|| false, || ()));
    let tasks = Vec::from_iter(std::iter::repeat_with(|| taken(&queue)).flatten().take(3));
    assert!(perform::<Square>(&tasks[0][..20]).is_err() && queue.give(&tasks[0]).is_err());
    [2, 2, 0, 1, 0]
        .iter()
        .for_each(|&at| queue.give(&perform::<Square>(&tasks[at]).unwrap()).unwrap());
    assert_eq!(job.join().unwrap().unwrap(), Some(vec![4, 9, 16]));
}

#[test]
fn a_job_does_not_wait_once_it_is_stopped_or_its_queue_is_gone() {
    let queue = Queue::default();
    let dispatch = queue.dispatch();
    assert_eq!((dispatch.run(&[Square(2)], &|| true, || ()).unwrap(), taken(&queue)), (None, None));
    let job = std::thread::spawn(move || dispatch.run(&[Square(2)], &|| false, || ()));
    while taken(&queue).is_none() {}
    drop(queue);
    assert!(job.join().unwrap().unwrap_err().to_string().contains("freed"));
}
