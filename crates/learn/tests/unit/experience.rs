//! Recording decisions, and working out what came of them.

use levelsmith_learn::environment::Outcome::*;
use levelsmith_learn::environment::{Outcome, Spaces};
use levelsmith_learn::experience::{Step, Trajectory};
use levelsmith_learn::scene::Pending;
use nn::actions::ActionSpace;
use nn::inputs::{InputShape, Inputs};

fn spaces() -> Spaces {
    Spaces::new(InputShape::of_numbers(1), ActionSpace::one_of(1))
}

fn seen(number: f32) -> Inputs {
    let mut inputs = Inputs::new(spaces().observation, 1);
    inputs.write(0, |row| row.number(number));
    inputs
}

fn outcomes(trajectory: &Trajectory) -> Vec<Option<Outcome>> {
    trajectory.steps.iter().map(|step| step.outcome).collect()
}

#[test]
fn advantages_stop_at_endings_and_look_past_time_limits() {
    let mut trajectory = Trajectory::with_capacity(&spaces(), 0);
    let rows = [
        Some(Continues),
        Some(Ended),
        Some(Continues),
        Some(Interrupted),
        None,
        Some(Continues),
        None,
    ];
    for outcome in rows {
        let step =
            Step { value: outcome.map_or(4.0, |_| 1.0), reward: 2.0, outcome, ..Step::default() };
        trajectory.record((&seen(0.0), 0), &[true], &[0.0; 3], step);
    }
    trajectory.estimate_advantages(0.5, 0.5);
    // A step's own surprise is 2 + 0.5 * the next value - 1, or 1 at an ending; a quarter carries back.
    let advantages = trajectory.decisions().map(|row| trajectory.steps[row as usize].advantage);
    assert_eq!(Vec::from_iter(advantages), [1.75, 1.0, 2.25, 3.0, 3.0]);
}

#[test]
fn a_cut_holds_the_closed_decisions_and_what_values_them() {
    let mut pending = Pending::new(&spaces());
    for ticket in 1..=5 {
        pending.begin_decision().record(
            (&seen(ticket as f32), 0),
            &[true],
            &[0.0; 3],
            Step::new(ticket, 0),
        );
        if ticket == 2 {
            pending.finish(Interrupted, Some((&seen(2.5), 0)));
        }
    }
    pending.find(2).unwrap().reward = 7.0;
    assert_eq!(pending.close(2), 3);
    assert!(pending.find(3).is_none() && pending.find(4).is_some());
    let cut = pending.cut(&spaces()).unwrap();
    assert_eq!(outcomes(&cut), [Some(Continues), Some(Interrupted), None, Some(Continues), None]);
    assert_eq!(
        (cut.observations.numbers(0..5), cut.steps[1].reward),
        (&[1.0, 2.0, 2.5, 3.0, 4.0][..], 7.0)
    );

    pending.finish(Ended, None);
    assert!(pending.find(0).is_none() && pending.cut(&spaces()).is_none());
    assert_eq!(pending.close(0), 2);
    let cut = pending.cut(&spaces()).unwrap();
    assert_eq!(
        (cut.observations.numbers(0..2), outcomes(&cut)),
        (&[4.0, 5.0][..], vec![Some(Continues), Some(Ended)])
    );
}
