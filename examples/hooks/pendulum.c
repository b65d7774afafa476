// A continuous task: swing a weak pendulum up and hold it, as in Gymnasium's Pendulum-v1. Acting at
// random returns about -1200; the target is -200.
#include <math.h>

#include "host.h"

enum { AGENTS = 32, STEPS = 200, ROUNDS = 64 };
static const float PI = 3.14159265f;

static const char SCENE[] =
    "{\"version\": 1, \"roles\": {\"motor\": {\"observations\": {\"state\": 3}, \"continuous\": 1}}}";

typedef struct {
    float angles[AGENTS], spins[AGENTS], seen[AGENTS][3], rewards[AGENTS];
} Rig;

static void observe(Rig *rig, int i) {
    rig->seen[i][0] = cosf(rig->angles[i]);
    rig->seen[i][1] = sinf(rig->angles[i]);
    rig->seen[i][2] = rig->spins[i];
}

static void reset(Rig *rig, uint64_t *random) {
    for (int i = 0; i < AGENTS; i++) {
        rig->angles[i] = PI * noise(random);
        rig->spins[i] = noise(random);
        observe(rig, i);
    }
}

// Returns the mean reward.
static double simulate(Rig *rig, const float *actions) {
    double total = 0;
    for (int i = 0; i < AGENTS; i++) {
        float angle = remainderf(rig->angles[i], 2 * PI), spin = rig->spins[i], torque = 2 * actions[i];
        rig->rewards[i] = -(angle * angle + 0.1f * spin * spin + 0.001f * torque * torque);
        rig->spins[i] = fminf(8, fmaxf(-8, spin + 0.05f * (15 * sinf(angle) + 3 * torque)));
        rig->angles[i] = angle + 0.05f * rig->spins[i];
        observe(rig, i);
        total += rig->rewards[i];
    }
    return total / AGENTS;
}

int learn_pendulum(uint64_t seed) {
    LsmScene scene = open_scene(SCENE, seed);
    uint64_t ids[AGENTS], random = seed;
    float actions[AGENTS];
    Rig rig;
    const float *seen = &rig.seen[0][0];
    for (uint64_t i = 0; i < AGENTS; i++) ids[i] = i;
    for (int round = 0; round < ROUNDS; round++) {
        reset(&rig, &random);
        for (int step = 0; step < STEPS; step++) {
            check(lsm_scene_decide(scene, 0, ids, AGENTS, seen, 3 * AGENTS, NULL, 0, NULL, 0, actions, AGENTS, NULL));
            simulate(&rig, actions);
            check(lsm_scene_reward(scene, 0, ids, AGENTS, rig.rewards, NULL));
        }
        check(lsm_scene_interrupt_episodes(scene, 0, ids, AGENTS, seen, 3 * AGENTS));
    }

    LsmPolicy policy = exported_policy(scene, 0);
    double shipped = 0;
    for (int round = 0; round < 8; round++) {
        reset(&rig, &random);
        for (int step = 0; step < STEPS; step++) {
            check(lsm_policy_act(policy, seen, 3 * AGENTS, NULL, 0, NULL, 0, NULL, 0, actions, AGENTS));
            shipped += simulate(&rig, actions) / 8;
        }
    }
    LsmRoleStatistics now = statistics_of(scene, 0);
    printf("pendulum, seed %d: return %.0f in training after %d decisions, %.0f exported\n", (int)seed,
           now.mean_return, (int)now.decisions, shipped);
    check(lsm_library_shutdown());
    return shipped >= -200;
}
