//! Goals and their penalties.

use levelsmith_level::goal::Goal;
use levelsmith_level::reading::Gap;
use levelsmith_level::tiles::TileSet;

fn goal(min: Option<f64>, max: Option<f64>) -> Goal {
    Goal {
        min,
        max,
        metric: 0,
        equals: None,
        weight: 1.0,
        is_fraction: false,
        least_scale: 1.0,
        requested: None,
    }
}

#[test]
fn excess_is_signed_and_zero_inside_the_range() {
    let goal = goal(Some(2.0), Some(5.0));
    let excess = [0.0, 2.0, 5.0, 9.0].map(|value| goal.excess(&[Ok(value)]).unwrap());
    assert_eq!(excess, [-2.0, 0.0, 0.0, 4.0]);
}

#[test]
fn one_bound_is_enough() {
    let excess = |goal: Goal| [1.0, 9.0].map(|value| goal.excess(&[Ok(value)]).unwrap());
    assert_eq!(excess(goal(Some(4.0), None)), [-3.0, 0.0]);
    assert_eq!(excess(goal(None, Some(4.0))), [0.0, 5.0]);
}

#[test]
fn equality_with_another_metric_is_part_of_the_goal() {
    let goal = Goal { equals: Some(1), ..goal(Some(2.0), None) };
    assert!(goal.is_met(&[Ok(4.0), Ok(4.0)]));
    assert_eq!(goal.excess(&[Ok(4.0), Ok(7.0)]), Ok(-3.0));
    assert_eq!(goal.excess(&[Ok(4.0), Err(Gap::Unreachable)]), Err(Gap::Unreachable));
}

#[test]
fn penalties_rank_near_then_far_then_unreachable_then_miscounted() {
    let miscounted =
        Gap::WrongCount { tiles: TileSet::of(0), found: 3, least: 1, most: 1, edits: 2 };
    let readings = [Ok(8.0), Ok(11.0), Ok(100.0), Err(Gap::Unreachable), Err(miscounted)];
    let penalties = readings.map(|it| goal(Some(5.0), Some(10.0)).penalty(&[it], 100));
    assert_eq!(penalties[0], 0.0);
    assert!(penalties.is_sorted_by(|a, b| a < b), "{penalties:?}");
}
