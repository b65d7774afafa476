//! The agent loop, as a host drives it.

use std::sync::Arc;

use levelsmith::{
    AgentLoop, AgentRules, AgentTask, Credit, ErrorKind, Policy, Resume, RoleMode, SceneOptions,
};
use serde_json::{Value, json};

fn role() -> Value {
    json!({
        "observations": { "seen": 2 },
        "branches": [2],
        "credit_delay": 2,
        "learning": { "hidden": [16], "update_every": 256, "learning_rate": 0.01 },
    })
}

fn open(scene: Value, rules: AgentRules) -> AgentLoop {
    let mut options = SceneOptions::default();
    (options.in_step, options.threads) = (true, 1);
    AgentLoop::new(scene.to_string(), rules).unwrap().with_training(&options).unwrap()
}

/// A loop of one role, and its one agent.
fn with_role(role: Value, rules: AgentRules, mode: RoleMode) -> (AgentLoop, u64) {
    let mut agents = open(json!({ "version": 1, "roles": { "it": role } }), rules);
    agents.set_mode(0, mode).unwrap();
    let agent = agents.add(0).unwrap();
    (agents, agent)
}

/// Takes a step in which `script` runs in every task, and every agent first observes zeros.
fn step_with(
    agents: &mut AgentLoop,
    mut script: impl FnMut(&mut AgentLoop, AgentTask, u64),
) -> Vec<(AgentTask, u64)> {
    let mut tasks = Vec::new();
    agents.start_step().unwrap();
    while let Some((task, agent)) = agents.next_task().unwrap() {
        if task == AgentTask::Observe {
            let seen = vec![0.0; agents.roles()[agents.agent(agent).unwrap().role].observations];
            agents.observe(agent, &seen).unwrap();
        }
        script(agents, task, agent);
        tasks.push((task, agent));
    }
    tasks
}

/// The first letter of each task, with a bar between steps.
fn steps(agents: &mut AgentLoop, count: usize) -> String {
    let step = |_| -> String {
        let tasks = step_with(agents, |_, _, _| {});
        tasks.iter().flat_map(|(task, _)| format!("{task:?}").chars().next()).collect()
    };
    (0..count).map(step).collect::<Vec<_>>().join("|")
}

/// What `run` gives without a rule, and with it.
fn both<T>(rule: AgentRules, run: impl Fn(AgentRules) -> T) -> [T; 2] {
    [AgentRules::default(), rule].map(run)
}

fn timed(rules: AgentRules, (period, limit): (u64, u64), count: usize) -> String {
    let (mut agents, agent) = with_role(role(), rules, RoleMode::Train);
    agents.set_timing(agent, period, limit, false).unwrap();
    steps(&mut agents, count)
}

#[test]
fn a_period_counts_from_the_last_decision_or_by_the_shared_clock() {
    let late = |rules| {
        let (mut agents, agent) = with_role(role(), rules, RoleMode::Train);
        agents.set_timing(agent, 3, 0, true).unwrap();
        let paused = steps(&mut agents, 1);
        agents.set_timing(agent, 3, 0, false).unwrap();
        paused + "|" + &steps(&mut agents, 4)
    };
    assert_eq!(both(AgentRules::SHARED_CLOCK, late), ["|BOMA|R|R|OMA", "|BOMA|R|OMA|R"]);
}

#[test]
fn an_action_is_repeated_or_done_once() {
    let found = both(AgentRules::ACT_ONCE, |rules| timed(rules, (2, 0), 3));
    assert_eq!(found, ["BOMA|R|OMA", "BOMA||OMA"]);
}

#[test]
fn a_limit_counts_steps_or_decisions_and_takes_a_last_look() {
    let found = both(AgentRules::LIMIT_DECISIONS, |rules| timed(rules, (2, 2), 5));
    assert_eq!(found, ["BOMA|R|OEBOMA|R|OEBOMA", "BOMA|R|OMA|R|OEBOMA"]);
}

#[test]
fn the_first_decision_comes_at_once_or_a_step_later() {
    let found = both(AgentRules::WAIT_AFTER_RESET, |rules| timed(rules, (1, 1), 3));
    assert_eq!(found, ["BOMA|OEBOMA|OEBOMA", "B|OMA|OEB"]);
}

#[test]
fn a_reward_after_the_end_counts_only_if_endings_are_deferred() {
    let learnt = |rules| {
        let mut prompt = role();
        prompt["credit_delay"] = 0.into();
        let (mut agents, agent) = with_role(prompt, rules, RoleMode::Train);
        steps(&mut agents, 1);
        for _collision in 0..2 {
            agents.credit(agent, Credit::Reward(1.0), 0).unwrap();
            agents.end(agent).unwrap();
        }
        // An ending outranks an interruption, so there is no last look.
        agents.interrupt(agent).unwrap();
        assert_eq!(steps(&mut agents, 1), "EBOMA");
        assert_eq!(agents.roles()[0].means()[1], 1.0);
        agents.scene().unwrap().statistics(0).unwrap().mean_return
    };
    assert_eq!(both(AgentRules::DEFER_ENDINGS, learnt), [1.0, 2.0]);
}

fn two_roles(rules: AgentRules) -> AgentLoop {
    let schedule = json!([{ "learn": ["b"], "steps": 512 }]);
    open(
        json!({ "version": 1, "roles": { "a": role(), "b": role() }, "schedule": schedule }),
        rules,
    )
}

#[test]
fn all_reset_then_all_observe_then_all_act() {
    let order = |rules| {
        let mut agents = two_roles(rules);
        assert_eq!([agents.add(1).unwrap(), agents.add(0).unwrap()], [1, 2]);
        step_with(&mut agents, |_, _, _| {}).iter().map(|it| it.1.to_string()).collect::<String>()
    };
    assert_eq!(both(AgentRules::DEFER_ENDINGS, order), ["2122211121", "1222211121"]);
}

#[test]
fn a_change_of_mode_or_policy_may_restart_episodes() {
    let switched = |rules| {
        let (mut agents, _) = with_role(role(), rules, RoleMode::Train);
        steps(&mut agents, 1);
        agents.set_mode(0, RoleMode::Infer).unwrap();
        let inferred = steps(&mut agents, 2);
        let model = agents.scene().unwrap().export(0, true).unwrap();
        let policy = Policy::from_bytes(model, &Default::default(), &Default::default()).unwrap();
        agents.set_policy(0, Some(Arc::new(policy))).unwrap();
        inferred + "|" + &steps(&mut agents, 1)
    };
    assert_eq!(both(AgentRules::RESTART_ON_SWITCH, switched), ["OMA|OMA|OMA", "BOMA|OMA|BOMA"]);
}

#[test]
fn a_human_chooses_with_or_without_observing() {
    let played = |rules| {
        let (mut agents, agent) = with_role(role(), rules, RoleMode::Human);
        let tasks = steps(&mut agents, 2);
        assert!(agents.scene().is_none() && agents.agent(agent).unwrap().discrete.is_empty());
        tasks
    };
    assert_eq!(both(AgentRules::SKIP_HUMAN_OBSERVATIONS, played), ["BOMCA|OMCA", "BCA|CA"]);
}

#[test]
fn a_schedule_may_give_way_to_a_role_that_does_not_train() {
    let learns = |rules| {
        let mut agents = two_roles(rules);
        agents.set_mode(0, RoleMode::Train).unwrap();
        steps(&mut agents, 1);
        let mut is_learning = |forced| {
            agents.set_learning(0, forced).unwrap();
            agents.open_scene().unwrap().statistics(0).unwrap().is_learning
        };
        [None, Some(false), Some(true)].map(&mut is_learning)
    };
    let found = both(AgentRules::SUSPEND_SCHEDULE, learns);
    assert_eq!(found, [[false, false, true], [true, false, true]]);
}

#[cfg(feature = "onnxruntime")]
#[test]
#[ignore = "needs ONNX Runtime"]
fn another_tools_model_is_held_to_the_role_or_taken_raw() {
    let infer = |rules, model: &[u8], role: Value| {
        let runtime = crate::onnxruntime::on(levelsmith::Backend::Cpu);
        let policy = Policy::from_bytes(model, &Default::default(), &runtime).unwrap();
        let (mut agents, agent) = with_role(role, rules, RoleMode::Infer);
        agents.set_policy(0, Some(Arc::new(policy))).unwrap();
        (agents, agent)
    };
    let masked = |rules| {
        let role = json!({ "observations": { "seen": 4 }, "branches": [2] });
        let ((mut agents, _), mut refusal) =
            (infer(rules, include_bytes!("../data/sb3-discrete.onnx"), role), None);
        let tasks = step_with(&mut agents, |agents, task, agent| {
            if task == AgentTask::Mask {
                refusal = agents.mask(agent, [true, false]).err().map(|error| error.kind());
            }
        });
        (refusal, tasks.last().unwrap().0)
    };
    let found = both(AgentRules::RAW_MODELS, masked);
    assert_eq!(found, [(Some(ErrorKind::Model), AgentTask::Mask), (None, AgentTask::Act)]);

    // This model's output is small until its last bias is raised.
    let mut model = include_bytes!("../data/sb3-continuous.onnx").to_vec();
    let bias = b"action_net.biasJ\x04";
    let at = model.windows(bias.len()).position(|it| it == bias).unwrap() + bias.len();
    model[at..at + 4].copy_from_slice(&5f32.to_le_bytes());
    let action = |rules| {
        let role = json!({ "observations": { "seen": 3 }, "continuous": 1 });
        let (mut agents, agent) = infer(rules, &model, role);
        steps(&mut agents, 1);
        agents.agent(agent).unwrap().continuous[0].round()
    };
    assert_eq!(both(AgentRules::RAW_MODELS, action), [1.0, 5.0]);
}

#[test]
fn a_return_follows_its_decisions_or_is_what_was_given() {
    let total = |rules| {
        let mut generator = role();
        generator["auxiliary"] = json!({ "difficulty": [-1] });
        generator["signals"] = json!({ "failure": { "weights": { "difficulty": 4 } } });
        let (mut agents, agent) = with_role(generator, rules, RoleMode::Train);
        steps(&mut agents, 1);
        assert_eq!(agents.agent(agent).unwrap().auxiliary, [-1.0]);
        let earlier = agents.agent(agent).unwrap().ticket;
        agents.set_auxiliary(agent, &[0.5]).unwrap();
        agents.end(agent).unwrap();
        steps(&mut agents, 1);
        agents.credit(agent, Credit::Reward(100.0), earlier).unwrap();
        agents.credit(agent, Credit::Reward(10.0), 0).unwrap();
        agents.credit(agent, Credit::Signal("failure", 1.0), 0).unwrap();
        agents.agent(agent).unwrap().episode_return
    };
    assert_eq!(both(AgentRules::PLAIN_RETURNS, total), [12.0, 110.0]);
}

#[test]
fn a_request_outlives_an_abandoned_step_and_a_reset_is_tried_again() {
    let (mut agents, agent) = with_role(role(), AgentRules::default(), RoleMode::Human);
    agents.set_timing(agent, 0, 0, false).unwrap();
    agents.start_step().unwrap();
    assert_eq!(agents.next_task().unwrap(), Some((AgentTask::Begin, agent)));
    assert_eq!(steps(&mut agents, 2), "B|");
    agents.request_decision(agent).unwrap();
    agents.start_step().unwrap();
    assert_eq!(agents.next_task().unwrap(), Some((AgentTask::Observe, agent)));
    assert_eq!(steps(&mut agents, 2), "OMCA|");
}

#[test]
fn late_rewards_teach_after_changes_of_mode_and_old_tickets_do_not() {
    let (mut agents, first) = with_role(role(), AgentRules::default(), RoleMode::Train);
    steps(&mut agents, 1);
    let void = agents.agent(first).unwrap().ticket;
    agents.set_mode(0, RoleMode::Human).unwrap();
    steps(&mut agents, 5);
    agents.set_mode(0, RoleMode::Train).unwrap();
    (0..31).for_each(|_| _ = agents.add(0).unwrap());
    // Each agent is paid, one decision late, for choosing 1.
    let (mut owed, mut chosen) = ([None; 33], 0);
    for step in 0..300 {
        step_with(&mut agents, |agents, task, agent| {
            let state = agents.agent(agent).unwrap();
            if task == AgentTask::Act {
                let (ticket, choice) = (state.ticket, state.discrete[0]);
                chosen += if step < 290 { 0 } else { choice };
                if let Some((ticket, choice)) = owed[agent as usize].replace((ticket, choice)) {
                    agents.credit(agent, Credit::Reward(choice.into()), ticket).unwrap();
                }
                agents.end(agent).unwrap();
            }
        });
    }
    assert!(chosen > 270, "{chosen} of 320, where chance gives 160");
    agents.credit(first, Credit::Reward(1.0), void).unwrap();
    let expired = agents.credit(first, Credit::Reward(1.0), void + 6).unwrap_err();
    assert!(expired.to_string().contains("credit_delay"), "{expired}");
}

#[test]
fn any_call_may_come_within_any_task_under_any_rules() {
    let mut seed = 1u64;
    let mut roll = move |sides: u64| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) % sides
    };
    for _ in 0..40 {
        let mut agents = two_roles(AgentRules::from_bits(roll(1024) as u32).unwrap());
        let mut present = [0, 1].map(|role| agents.add(role).unwrap()).to_vec();
        (0..2).for_each(|role| agents.set_mode(role, RoleMode::Train).unwrap());
        steps(&mut agents, 2);
        let mut acts = 0;
        for _ in 0..300 {
            step_with(&mut agents, |agents, task, agent| {
                assert!(present.contains(&agent));
                if task == AgentTask::Act {
                    let (state, roles) = (agents.agent(agent).unwrap(), agents.roles());
                    let is_human = roles[state.role].mode == RoleMode::Human;
                    assert!(is_human || state.discrete != [0], "it was masked");
                    agents.credit(agent, Credit::Reward(1.0), state.ticket).unwrap();
                    acts += 1;
                } else if task == AgentTask::Mask {
                    agents.mask(agent, [false, true]).unwrap();
                }
                let (place, role) = (roll(present.len() as u64) as usize, roll(2) as usize);
                let modes = [RoleMode::Human, RoleMode::Train, RoleMode::Infer];
                match roll(40) {
                    0 => agents.set_mode(role, modes[roll(3) as usize]),
                    1 if present.len() > 2 => agents.remove(present.swap_remove(place)),
                    2 if present.len() < 8 => agents.add(role).map(|new| present.push(new)),
                    3 => agents.end(present[place]),
                    4 => agents.interrupt(present[place]),
                    5 => agents.request_decision(present[place]),
                    6 => agents.set_timing(present[place], 1 + roll(3), roll(6), false),
                    _ => agents.credit(present[place], Credit::Reward(1.0), 0),
                }
                .unwrap();
            });
        }
        assert!(acts > 100, "{acts}");
        present.iter().for_each(|&agent| agents.remove(agent).unwrap());
        let scene = agents.scene().unwrap();
        assert_eq!([0, 1].map(|role| scene.statistics(role).unwrap().agents), [0, 0]);
    }
}

#[test]
fn the_header_has_the_same_numbers() {
    let header = include_str!("../../include/levelsmith.h");
    let number = |name: String| -> u32 {
        let rest = header.split_once(&format!("#define {name} ")).expect(&name).1;
        rest.lines().next().unwrap().parse().unwrap()
    };
    use AgentTask::*;
    for task in [Begin, Observe, Mask, Choose, Act, Repeat, Ended] {
        assert_eq!(number(format!("LSM_TASK_{task:?}").to_uppercase()), task as u32);
    }
    for mode in [RoleMode::Human, RoleMode::Train, RoleMode::Infer] {
        assert_eq!(number(format!("LSM_MODE_{mode:?}").to_uppercase()), mode as u32);
    }
    for (name, rule) in [
        ("SHARED_CLOCK", AgentRules::SHARED_CLOCK),
        ("ACT_ONCE", AgentRules::ACT_ONCE),
        ("LIMIT_DECISIONS", AgentRules::LIMIT_DECISIONS),
        ("WAIT_AFTER_RESET", AgentRules::WAIT_AFTER_RESET),
        ("DEFER_ENDINGS", AgentRules::DEFER_ENDINGS),
        ("RESTART_ON_SWITCH", AgentRules::RESTART_ON_SWITCH),
        ("SKIP_HUMAN_OBSERVATIONS", AgentRules::SKIP_HUMAN_OBSERVATIONS),
        ("SUSPEND_SCHEDULE", AgentRules::SUSPEND_SCHEDULE),
        ("RAW_MODELS", AgentRules::RAW_MODELS),
        ("PLAIN_RETURNS", AgentRules::PLAIN_RETURNS),
    ] {
        assert_eq!(AgentRules::from_bits(number(format!("LSM_RULE_{name}"))).unwrap(), rule);
    }
}

#[test]
fn mistakes_are_named() {
    fn refused<T>(result: levelsmith::Result<T>, words: &str) {
        let message = result.err().expect(words).to_string();
        assert!(message.contains(words), "{message}");
    }
    let rules = AgentRules::default();
    let described =
        |roles| AgentLoop::new(json!({ "version": 1, "roles": roles }).to_string(), rules);
    refused(described(json!({})), "no roles");
    refused(
        described(json!({ "it": { "observations": { "a": [4096, 4096, 4096] } } })),
        "16777216",
    );
    refused(AgentRules::from_bits(1024), "0 to 1023");
    let mut options = SceneOptions::default();
    options.resume = Resume::MidEpisode;
    refused(described(json!({ "it": role() })).unwrap().with_training(&options), "mid-episode");

    let (mut agents, agent) = with_role(role(), rules, RoleMode::Infer);
    refused(agents.add(1), "no role 1");
    refused(agents.end(agent + 1), "no agent 2");
    refused(agents.set_auxiliary(agent, &[0.0]), "has 0");
    refused(agents.credit(agent, Credit::Reward(1e300), 0), "finite");
    agents.start_step().unwrap();
    while agents.next_task().unwrap() != Some((AgentTask::Observe, agent)) {}
    refused(agents.observe(agent, &[0.0]), "observed 1 values");
    refused(agents.observe(agent, &[0.0, f32::NAN]), "observation 1 is NaN");
    for (flags, words) in [(&[true][..], "1 flags"), (&[false, false], "every choice of branch 0")]
    {
        agents.observe(agent, &[0.0; 2]).unwrap();
        refused(agents.mask(agent, flags.iter().copied()), words);
    }
    agents.observe(agent, &[0.0; 2]).unwrap();
    assert_eq!(agents.next_task().unwrap(), Some((AgentTask::Mask, agent)));
    refused(agents.next_task(), "has no model");
    assert_eq!(agents.next_task().unwrap(), None);
}
