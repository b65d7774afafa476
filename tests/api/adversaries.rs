//! The hooks of adversarial training.

use levelsmith::{Decisions, RuntimeOptions, Scene};
use serde_json::{Value, json};

use crate::assert_says;
use crate::scenes::{deterministic, open};

fn description(mut role: Value) -> Value {
    role["observations"] = json!({ "nothing": 1 });
    role["branches"] = json!([2, 2]);
    role["learning"] = json!({ "hidden": [16], "update_every": 256, "learning_rate": 0.005 });
    json!({ "version": 1, "roles": { "builder": role } })
}

fn decide(scene: &mut Scene, agents: &[u64]) -> Decisions {
    let mut decisions = Decisions::default();
    scene.decide(0, agents, &vec![0.0; agents.len()], &[], &mut decisions).unwrap();
    decisions
}

#[test]
fn two_dials_are_learnt_at_once_and_are_inputs_of_the_model() {
    let role = json!({
        "auxiliary": { "hard": [-1, 1], "high": [] },
        "signals": { "fall": { "weights": { "hard": 1 } }, "air": { "weights": { "high": 1 } } },
    });
    let (mut scene, agents) = (open(&description(role), |_| ()), Vec::from_iter(0..32));
    for _ in 0..300 {
        let choices = decide(&mut scene, &agents).discrete;
        for (&agent, choices) in agents.iter().zip(choices.chunks(2)) {
            scene.signal(0, agent, "fall", choices[0] as f32, 0).unwrap();
            scene.signal(0, agent, "air", choices[1] as f32, 0).unwrap();
        }
        scene.end(0, &agents).unwrap();
    }
    let policy = deterministic(&scene.export(0, false).unwrap(), &RuntimeOptions::default());
    let seen = [[0.0, -1.0, -1.0], [0.0, -1.0, 1.0], [0.0, 1.0, -1.0]];
    let decisions = policy.act(seen.as_flattened(), &[], &[]).unwrap();
    assert_eq!(decisions.discrete, [0, 0, 0, 1, 1, 0]);
}

#[test]
fn a_late_signal_is_weighed_by_the_inputs_of_its_own_episode() {
    let role = json!({
        "credit_delay": 2,
        "auxiliary": { "hard": [], "high": [] },
        "signals": { "fall": { "weights": { "hard": 10, "high": 2 } } },
    });
    let mut scene = open(&description(role), |_| ());
    scene.set_auxiliary(0, 7, &[-0.5, 1.0]).unwrap();
    let early = decide(&mut scene, &[7]).tickets[0];
    scene.set_auxiliary(0, 7, &[1.0, 0.0]).unwrap();
    assert_eq!(scene.auxiliary(0, 7).unwrap(), [-0.5, 1.0]);
    scene.end(0, &[7]).unwrap();
    decide(&mut scene, &[7]);
    assert_eq!([early, 0].map(|it| scene.signal(0, 7, "fall", 2.0, it).unwrap()), [-6.0, 20.0]);
    assert_says(scene.signal(0, 7, "fal", 1.0, 0), &["\"fall\""]);
    assert_says(scene.signal(0, 7, "fall", f32::NAN, 0), &["agent 7"]);
    assert_says(scene.set_auxiliary(0, 7, &[2.0, 0.0]), &["-1 to 1"]);
    assert_says(scene.auxiliary(0, 8), &["agent 8", "no episode"]);
    assert_says(scene.wants_ghost(0), &["ghost"]);
}

#[test]
fn an_aim_holds_a_signal_between_its_extremes() {
    let role = json!({
        "auxiliary": { "hard": [-1, 1] },
        "signals": { "fall": { "weights": { "hard": 1 }, "aim": [0.2, 0.6] } },
    });
    let (mut scene, agents) = (open(&description(role), |_| ()), Vec::from_iter(0..32));
    let mut tallies = [(0.0, 0.0); 2];
    for round in 0..3000 {
        let choices = decide(&mut scene, &agents).discrete;
        for (&agent, choices) in agents.iter().zip(choices.chunks(2)) {
            let tally = &mut tallies[usize::from(scene.auxiliary(0, agent).unwrap()[0] > 0.0)];
            if round >= 1500 {
                *tally = (tally.0 + choices[0] as f32, tally.1 + 1.0);
            }
            scene.signal(0, agent, "fall", choices[0] as f32, 0).unwrap();
        }
        scene.end(0, &agents).unwrap();
    }
    let [easy, hard] = tallies.map(|(falls, episodes)| falls / episodes);
    assert!((easy - 0.2).abs() < 0.08 && (hard - 0.6).abs() < 0.08, "{easy} {hard}");
}

#[test]
fn variety_pays_for_the_distance_to_the_nearest_recent_transition() {
    let role = json!({ "variety": { "buffer": 2, "kinds": 2, "reward": 10 } });
    let mut scene = open(&description(role), |_| ());
    decide(&mut scene, &[1]);
    let mut pay = |transition: [f32; 3]| scene.reward_variety(0, 1, &transition, 0).unwrap();
    // Until the buffer is full, every transition counts as new.
    assert_eq!([[0.0; 3]; 3].map(&mut pay), [10.0, 10.0, 0.0]);
    assert!((pay([1.0, 0.0, 0.0]) - 10.0 * (1.0 - (-1.0f32).exp())).abs() < 1e-5);
    assert_eq!([[0.0, 1.0, 1.0], [5.0, 1.0, 2.0], [0.0; 3]].map(&mut pay), [20.0, 10.0, 20.0]);
    assert_says(scene.reward_variety(0, 1, &[0.0], 0), &["1 values", "Give 3"]);
}

#[test]
fn ghosts_are_wanted_only_while_the_role_learns_and_pay_when_they_fail() {
    let role = json!({ "ghost": { "chance": 0.25, "reward": 3 } });
    let mut scene = open(&description(role), |_| ());
    let wanted = |scene: &mut Scene| {
        decide(scene, &[1]);
        (0..1000).filter(|_| scene.wants_ghost(0).unwrap()).count()
    };
    assert!((200..300).contains(&wanted(&mut scene)));
    assert_eq!([true, false].map(|it| scene.report_ghost(0, 1, it, 0).unwrap()), [0.0, 3.0]);
    scene.set_learning(0, Some(false)).unwrap();
    assert_eq!(wanted(&mut scene), 0);
}

#[test]
fn sticky_actions_repeat_within_an_episode_only() {
    let mut file = description(json!({ "sticky": 0.6 }));
    file["roles"]["builder"]["continuous"] = json!(1);
    let mut scene = open(&file, |_| ());
    let mut repeats = |ends: bool| {
        let mut value = || {
            if ends {
                scene.end(0, &[1]).unwrap();
            }
            decide(&mut scene, &[1]).continuous[0]
        };
        let values = Vec::from_iter((0..1000).map(|_| value()));
        let free = Vec::from_iter(values.windows(2).filter(|pair| pair[0].abs() < 1.0));
        free.iter().filter(|pair| pair[0] == pair[1]).count() as f32 / free.len() as f32
    };
    assert!((0.53..0.67).contains(&repeats(false)));
    assert_eq!(repeats(true), 0.0);
}

#[test]
fn a_bad_description_names_its_mistake() {
    let open = |role| Scene::open(description(role).to_string(), &Default::default());
    let signals = json!({ "fall": { "weights": { "hart": 1 } } });
    assert_says(open(json!({ "auxiliary": { "hard": [] }, "signals": signals })), &["\"hard\""]);
    assert_says(open(json!({ "auxiliary": { "hard": [2] } })), &["-1", "1"]);
    assert_says(open(json!({ "ghost": { "chance": 0.5 } })), &["reward"]);
}
