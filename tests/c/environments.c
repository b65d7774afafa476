// Games for another learner, and work for other machines.
#include "check.h"

void test_environments_step_together_and_start_anew(void) {
    enum { COUNT = 2, WIDTH = 6 * 9 + 13 };
    LsmEnvironments games;
    float seen[COUNT * WIDTH], rewards[COUNT];
    uint8_t masks[COUNT * 8], states[COUNT];
    const char *options = "{\"version\": 1, \"size\": [5, 5], \"view\": 3, \"paths\": false}";
    FAILS(lsm_environments_open("dungeon", options, 0, &games), LSM_ERROR_ARGUMENT, "Use 1 to");
    OK(lsm_environments_open("dungeon", options, COUNT, &games));
    OK(lsm_environments_reset(games, (uint64_t[]){4, 4}, COUNT));
    FAILS(lsm_environments_step(games, (uint32_t[]){4}, 1, NULL, 0), LSM_ERROR_ARGUMENT, "Pass 2");
    for (int step = 1; step <= 34; step++) {
        OK(lsm_environments_step(games, (uint32_t[]){4, 4}, COUNT, NULL, 0));
        OK(lsm_environments_observe(games, seen, COUNT * WIDTH, masks, sizeof masks, rewards, COUNT, states, COUNT));
        CHECK(states[1] == (step == 33 ? LSM_STEP_INTERRUPTED : 0) && masks[15] == 1);
        CHECK(memcmp(seen, seen + WIDTH, sizeof seen / COUNT) == 0);
    }
    FAILS(lsm_environments_observe(games, seen, WIDTH, masks, 16, rewards, 2, states, 2), LSM_ERROR_BUFFER, "observations");
    OK(lsm_environments_free(games));
}

void test_a_job_fails_when_its_dispatch_is_freed(void) {
    LsmDispatch dispatch;
    LsmProblem problem;
    LsmTrainOptions options;
    LsmTraining job;
    LsmOutcome outcome;
    LsmProgress progress = {0};
    static uint8_t task[1 << 18];
    uint64_t length = 0;
    OK(lsm_dispatch_open(&dispatch));
    OK(lsm_problem_builtin("zelda", &problem));
    OK(lsm_train_options_init(&options, sizeof options));
    options.dispatch = dispatch.id;
    const char *recipe = "{\"version\": 1, \"algorithm\": \"genetic\", \"hidden\": [4], \"population\": 4, \"episodes\": 1}";
    OK(lsm_training_start_recipe(problem, recipe, &options, NULL, &job));
    while (length == 0) OK(lsm_dispatch_take(dispatch, task, sizeof task, &length));
    FAILS(lsm_task_run(task, length - 1, &outcome), LSM_ERROR_ARGUMENT, "whole task");
    OK(lsm_task_run(task, length, &outcome));
    OK(lsm_outcome_get_bytes(outcome, task, sizeof task, &length));
    OK(lsm_dispatch_give(dispatch, task, length));
    OK(lsm_dispatch_free(dispatch));
    while (!progress.is_finished) lsm_training_poll(job, &progress, sizeof progress);
    FAILS(lsm_training_poll(job, &progress, sizeof progress), LSM_ERROR_ARGUMENT, "freed");
}
