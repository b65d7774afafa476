// What the three example hosts share.
#ifndef HOST_H
#define HOST_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "levelsmith.h"

static inline void check(LsmStatus status) {
    if (status == LSM_OK) return;
    char message[LSM_MESSAGE_CAPACITY];
    lsm_last_error(message, sizeof message, NULL);
    fprintf(stderr, "%s\n", message);
    exit(2);
}

// A number from -1 to 1.
static inline float noise(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (float)(*state >> 40) / (1 << 23) - 1;
}

// Updating in step makes a run repeatable. A game that is drawing would leave that off.
static inline LsmScene open_scene(const char *description, uint64_t seed) {
    LsmSceneOptions options;
    LsmScene scene;
    check(lsm_scene_options_init(&options, sizeof options));
    options.seed = seed;
    options.in_step = 1;
    check(lsm_scene_open(description, strlen(description), &options, NULL, &scene));
    return scene;
}

static inline LsmRoleStatistics statistics_of(LsmScene scene, uint32_t role) {
    LsmRoleStatistics statistics;
    check(lsm_scene_poll(scene, role, &statistics, sizeof statistics));
    return statistics;
}

// The role's best model, loaded as a shipped game would load it.
static inline LsmPolicy exported_policy(LsmScene scene, uint32_t role) {
    static uint8_t model[1 << 20];
    uint64_t length;
    LsmPolicyOptions options;
    LsmPolicy policy;
    check(lsm_scene_export(scene, role, 1, model, sizeof model, &length));
    check(lsm_policy_options_init(&options, sizeof options));
    options.deterministic = 1;
    check(lsm_policy_load(model, length, NULL, 0, &options, NULL, NULL, &policy));
    return policy;
}

// Each trains, prints how it went, and returns whether it reached its target.
int learn_cartpole(uint64_t seed);
int learn_pendulum(uint64_t seed);
int learn_platforms(uint64_t seed);

#endif
