import pickle
import re
import warnings

import gymnasium
import numpy as np
import onnxruntime
import pytest
from gymnasium.utils.env_checker import check_env

import levelsmith as lsm
from levelsmith.gym import GameEnv, GameVectorEnv

IDS = [name for name, spec in gymnasium.registry.items() if name.startswith("levelsmith/") and spec.kwargs]


def test_every_built_in_game_is_registered():
    with pytest.raises(lsm.Error) as refusal:
        GameEnv("qqqqqqqqqqqq")
    games = re.findall(r"[\w-]+", str(refusal.value).split("one of:")[1])
    assert sorted(games) == sorted(gymnasium.spec(name).kwargs["game"] for name in IDS)


@pytest.mark.parametrize("name", IDS)
def test_the_checker_has_not_even_a_warning(name):
    with warnings.catch_warnings(action="error"):
        check_env(gymnasium.make(name).unwrapped)
    env = gymnasium.make(name, render_mode="rgb_array")
    env.reset(seed=1)
    assert len(np.unique(env.render().reshape(-1, 3), axis=0)) > 2


@pytest.mark.parametrize(
    ("name", "options"),
    [(name, {}) for name in IDS]
    + [
        ("levelsmith/Problem-v0", {"game": "examples/mine.json", "editor": it, "passes": 1})
        for it in ["turtle", "wide"]
    ]
    + [("levelsmith/TowerDefense-v0", {"editor": it}) for it in ["wang_snn_snake", "wang_turtle"]],
)
def test_the_native_vector_form_is_gymnasiums_own_over_single_games(name, options):
    native, plain = (gymnasium.make_vec(name, 3, mode, **options) for mode in ["vector_entry_point", "sync"])
    assert (native.reset(seed=5)[0] == plain.reset(seed=5)[0]).all()
    native.action_space.seed(0)
    episodes = 0
    while episodes < 4:
        actions = native.action_space.sample()
        ours, theirs = native.step(actions), plain.step(actions)
        assert all((one == other).all() for one, other in zip(ours[:4], theirs[:4], strict=True))
        assert ours[4].keys() == theirs[4].keys() and ours[0] in native.observation_space
        episodes += (ours[2] | ours[3]).sum()


@pytest.mark.parametrize("name", ["Zelda", "Dungeon", "Motorbike"])
def test_a_mask_suits_both_sampling_and_indexing(name):
    env = gymnasium.make(f"levelsmith/{name}-v0")
    info, masked = env.reset(seed=0)[1], 0
    for _ in range(30):
        flags, mask = env.unwrapped.action_masks(), info["action_mask"]
        assert (flags.dtype, mask.dtype) == (bool, np.int8) and (flags == mask).all()
        masked += len(mask[~flags])
        for given in [flags, mask]:
            action = env.action_space.sample(mask=given)
            assert flags[action] if np.ndim(action) == 0 else flags.reshape(2, 3)[[0, 1], action].all()
        *_, ended, interrupted, info = env.step(action)
        info = env.reset()[1] if ended or interrupted else info
    assert masked > 0 or name != "Zelda"
    saved = pickle.dumps(env.action_space)
    assert b"levelsmith" not in saved and pickle.loads(saved) == env.action_space


def test_the_vector_form_samples_within_each_games_mask():
    games, plain = (gymnasium.make_vec("levelsmith/Binary-v0", 8, mode) for mode in [None, "sync"])
    info, theirs = (it.reset(seed=0)[1] for it in (games, plain))
    assert info["action_mask"].dtype == np.int8 and (info["action_mask"] == theirs["action_mask"]).all()
    flags = games.action_masks()
    assert flags.dtype == bool and not flags.all()
    for mask in [flags, info["action_mask"], tuple(info["action_mask"])] * 10:
        assert flags[range(8), games.action_space.sample(mask=mask)].all()


def test_seeds_may_be_an_array():
    games = gymnasium.make_vec("levelsmith/Binary-v0", 2)
    assert (games.reset(seed=np.array([0, 1]))[0] == games.reset(seed=0)[0]).all()


def test_a_game_that_is_left_out_of_a_list_of_seeds_follows_from_its_last():
    one, other = (gymnasium.make_vec("levelsmith/Binary-v0", 2) for _ in range(2))
    seen = set()
    for seeds in [[1, 2], [None, 3], [None, 3], None]:
        first = one.reset(seed=seeds)[0]
        assert (first == other.reset(seed=seeds)[0]).all()
        seen.add(first[0].tobytes())
    assert len(seen) == 4


def test_dice_that_are_assigned_decide_the_next_episode():
    env, seen = GameEnv("binary"), []
    for _ in range(2):
        env.reset()
        env.np_random = np.random.default_rng(1)
        seen.append(env.reset()[0])
    assert (seen[0] == seen[1]).all()


def test_a_vector_form_that_failed_to_open_can_be_closed():
    GameVectorEnv.__new__(GameVectorEnv).close()


def test_a_time_limit_needs_the_sync_form():
    with pytest.raises(lsm.Error, match="sync"):
        gymnasium.make_vec("levelsmith/Binary-v0", 2, max_episode_steps=1)
    games = gymnasium.make_vec("levelsmith/Binary-v0", 2, "sync", max_episode_steps=1)
    games.reset(seed=0)
    assert games.step([0, 0])[3].all()


def test_threads_change_nothing():
    one, many = (gymnasium.make_vec("levelsmith/Motorbike-v0", 50, threads=it) for it in (1, 3))
    assert (one.reset(seed=1)[0] == many.reset(seed=1)[0]).all()
    for _ in range(30):
        actions = one.action_space.sample()
        assert (one.step(actions)[0] == many.step(actions)[0]).all()


def play(env, model, episodes):
    """The share that one of our own models wins, run by ONNX Runtime."""
    session, wins = onnxruntime.InferenceSession(model), 0
    dice = np.random.default_rng(0)
    for seed in range(episodes):
        (seen, info), over = env.reset(seed=seed), False
        while not over:
            outputs = session.run(None, {session.get_inputs()[0].name: seen[None]})[0][0]
            if isinstance(env.action_space, gymnasium.spaces.Discrete):
                action = np.argmax(
                    np.where(env.action_masks(), outputs + dice.gumbel(size=len(outputs)), -np.inf)
                )
            else:
                action = outputs[:2]
            seen, _, ended, interrupted, info = env.step(action)
            over = ended or interrupted
        wins += info["is_success"]
    return wins / episodes


@pytest.mark.parametrize(
    ("game", "model", "options"),
    [
        ("zelda", "zelda", {"hints": True, "controls": {"path": 24}}),
        ("dungeon", "solvers/dungeon", {}),
        ("racing", "tracks/racing.solver", {"controls": {"difficulty": 0}}),
    ],
)
def test_our_own_models_win_in_the_environments(game, model, options):
    assert play(GameEnv(game, **options), f"models/{model}.onnx", 20) >= 0.8


def test_a_set_of_dungeons_is_the_generators_levels_of_those_seeds():
    env = GameEnv(
        "dungeon", "ansi", levels=3, first_level=10, view=0, paths=False, controls={"difficulty": 1}
    )
    seen = {(env.reset(), env.render())[1].strip() for _ in range(60)}
    assert seen == set(map(str, lsm.Generator("dungeon", difficulty=1).generate_batch(10, 3)))
    assert env.parts == {"grid": (7, 15, 15), "features": (13,)}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: GameEnv("dungeon").step(8), "0 to 7"),
        (lambda: GameEnv("dungeon").step(-1), "whole numbers"),
        (lambda: GameEnv("dungeon").step(2**32), "whole numbers"),
        (lambda: GameEnv("dungeon").step([1, 2]), "Give 1"),
        (lambda: GameEnv("racing").step([0, np.nan]), "NaN"),
        (lambda: GameEnv("platformer").step([0, 0, np.nan]), "NaN"),
        (lambda: GameEnv("dungeon", veiw=3), '"view"'),
        (lambda: GameEnv("binary", editor="snake"), "trail"),
        (lambda: GameEnv("binary", "human"), "rgb_array"),
        (lambda: gymnasium.make_vec("levelsmith/Binary-v0", 10**9), "Use 1 to"),
        (lambda: gymnasium.make_vec("levelsmith/Binary-v0", 2).reset(seed=[1]), "Pass 2"),
    ],
)
def test_a_mistake_is_named(call, words):
    with pytest.raises(lsm.Error, match=re.escape(words)):
        call()
