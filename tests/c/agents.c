// The agent loop.
#include "check.h"

enum { AGENTS = 16 };

// Each agent sees a coin, may not name a third side, and earns 1 for naming the right one.
static int play(LsmAgents agents, int steps) {
    static uint32_t coins[AGENTS + 1], tosses;
    int right = 0;
    for (int step = 0; step < steps; step++) {
        uint32_t task, choice;
        uint64_t agent;
        OK(lsm_agents_start_step(agents));
        for (;;) {
            OK(lsm_agents_next_task(agents, &task, &agent));
            if (task == LSM_TASK_NONE) break;
            if (task == LSM_TASK_BEGIN) coins[agent] = ++tosses % 7 % 2;
            if (task == LSM_TASK_OBSERVE) OK(lsm_agents_observe(agents, agent, (float[]){(float)coins[agent]}, 1));
            if (task == LSM_TASK_MASK) OK(lsm_agents_mask(agents, agent, (uint8_t[]){1, 1, 0}, 3));
            if (task != LSM_TASK_ACT) continue;
            OK(lsm_agents_get_action(agents, agent, &choice, 1, NULL, 0, NULL, 0));
            CHECK(choice < 2);
            right += choice == coins[agent];
            OK(lsm_agents_reward(agents, agent, choice == coins[agent] ? 1.0f : 0.0f, 0));
            OK(lsm_agents_end_episode(agents, agent));
        }
    }
    return right;
}

void test_an_agent_loop_trains_and_then_infers(void) {
    const char *scene = "{\"version\": 1, \"roles\": {\"it\": {\"observations\": {\"coin\": 1}, \"branches\": [3],"
                        "\"learning\": {\"hidden\": [8], \"update_every\": 256, \"learning_rate\": 0.02}}}}";
    LsmSceneOptions options;
    LsmAgents agents;
    uint64_t agent, length;
    OK(lsm_scene_options_init(&options, sizeof options));
    options.in_step = options.threads = 1;
    FAILS(lsm_agents_open(scene, strlen(scene), 1 << 20, &options, NULL, &agents), LSM_ERROR_ARGUMENT, "rules");
    OK(lsm_agents_open(scene, strlen(scene), LSM_RULE_WAIT_AFTER_RESET, &options, NULL, &agents));
    for (int i = 0; i < AGENTS; i++) OK(lsm_agents_add(agents, 0, &agent));
    OK(lsm_agents_set_mode(agents, 0, LSM_MODE_TRAIN));
    play(agents, 400);
    LsmRoleStatistics statistics;
    OK(lsm_agents_poll(agents, 0, &statistics, sizeof statistics));
    CHECK(statistics.decisions == 200 * AGENTS && statistics.mean_return > 0.8);

    OK(lsm_agents_export(agents, 0, 0, NULL, 0, &length));
    uint8_t *model = malloc(length);
    CHECK(model != NULL);
    OK(lsm_agents_export(agents, 0, 0, model, length, NULL));
    LsmPolicyOptions greedy = {.size = sizeof greedy, .deterministic = 1};
    LsmPolicy policy;
    OK(lsm_policy_load(model, length, NULL, 0, &greedy, NULL, NULL, &policy));
    free(model);
    OK(lsm_agents_set_policy(agents, 0, policy));
    OK(lsm_policy_free(policy));
    OK(lsm_agents_set_mode(agents, 0, LSM_MODE_INFER));
    CHECK(play(agents, 10) == 5 * AGENTS);

    LsmAgentInfo info;
    uint32_t choice;
    OK(lsm_agents_get_info(agents, agent, &info, sizeof info));
    CHECK(info.decisions == 1 && info.episode_return == 1.0 && !info.wants_last_look);
    FAILS(lsm_agents_get_action(agents, agent, &choice, 0, NULL, 0, NULL, 0), LSM_ERROR_BUFFER, "discrete");
    FAILS(lsm_agents_set_mode(agents, 0, 3), LSM_ERROR_ARGUMENT, "no mode 3");
    FAILS(lsm_agents_next_task(agents, NULL, &agent), LSM_ERROR_ARGUMENT, "task");
    OK(lsm_agents_remove(agents, agent));
    FAILS(lsm_agents_request_decision(agents, agent), LSM_ERROR_ARGUMENT, "no agent 16");
    OK(lsm_agents_free(agents));
    FAILS(lsm_agents_start_step(agents), LSM_ERROR_HANDLE, "freed");
}
