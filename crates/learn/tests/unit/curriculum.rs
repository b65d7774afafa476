use base::random::Random;
use levelsmith_learn::curriculum::*;

#[test]
fn a_stage_is_passed_by_success_and_not_by_time() {
    let mut curriculum = Curriculum::default();
    assert!(!(0..5000).any(|episode| curriculum.count(episode % 4 != 0)));
    let passes = (0..5000).filter(|episode| curriculum.count(episode % 8 != 0)).count();
    assert_eq!((passes, curriculum.stage), (LAST_STAGE as usize, LAST_STAGE));
}

#[test]
fn levels_of_high_regret_come_up_most_and_none_is_forgotten() {
    let (mut priorities, mut random, mut plays) = (Priorities::default(), Random::new(1), [0; 100]);
    for _ in 0..20_000 {
        let level = priorities.draw(100, &mut random);
        priorities.note(level, f32::from(level >= 95));
        plays[level] += 1;
    }
    assert!(
        plays[95..].iter().sum::<i32>() > 5000 && plays.iter().all(|&count| count > 40),
        "{plays:?}"
    );
}
