// Scenes, policies, host metrics and the choice of backend.
#include <math.h>
#include <pthread.h>

#include "check.h"

static const char SCENE[] =
    "{\"version\": 1, \"roles\": {\"pilot\": {\"observations\": {\"dial\": 1, \"map\": [1, 1, 2]},"
    " \"branches\": [2], \"continuous\": 1, \"learning\": {\"hidden\": [8], \"update_every\": 256}}}}";
static const uint64_t AGENTS[2] = {7, 9};
static const float SEEN[6] = {0, 1, 2, 3, 4, 5};
static const uint8_t MASKS[4] = {0, 1, 1, 0};

static LsmStatus decide(LsmScene scene, const float *seen, uint64_t length, uint64_t room) {
    uint32_t choices[2];
    float values[2];
    uint64_t tickets[2];
    LsmStatus status = lsm_scene_decide(scene, 0, AGENTS, 2, seen, length, MASKS, 4, choices, 2, values, room, tickets);
    CHECK(status != LSM_OK || (choices[0] == 1 && choices[1] == 0 && tickets[1] == tickets[0] + 1));
    return status;
}

void test_a_scene_learns_exports_and_resumes(const char *folder) {
    LsmScene scene;
    LsmRoleInfo role;
    LsmRoleStatistics now;
    const float rewards[2] = {1, 3};
    OK(lsm_scene_open(SCENE, sizeof SCENE, NULL, folder, &scene));
    OK(lsm_scene_find_role(scene, "pilot", &role, sizeof role));
    CHECK(role.role == 0 && role.observation_length == 3 && role.mask_length == 2);
    for (int step = 0; step < 200; step++) {
        OK(decide(scene, SEEN, 6, 2));
        OK(lsm_scene_reward(scene, 0, AGENTS, 2, rewards, NULL));
        OK(lsm_scene_end_episodes(scene, 0, &AGENTS[0], 1));
        OK(lsm_scene_interrupt_episodes(scene, 0, &AGENTS[1], 1, SEEN, 3));
    }
    OK(lsm_scene_save(scene));
    OK(lsm_scene_poll(scene, 0, &now, sizeof now));
    CHECK(now.decisions == 400 && now.episodes == 400 && now.updates == 1 && now.mean_return == 2);

    uint8_t model[4096];
    uint64_t length;
    uint32_t choices[2];
    float values[2];
    LsmPolicy policy;
    LsmPolicyInfo info;
    OK(lsm_scene_export(scene, 0, 0, model, sizeof model, &length));
    OK(lsm_policy_load(model, length, NULL, 0, NULL, NULL, NULL, &policy));
    OK(lsm_policy_get_info(policy, &info, sizeof info));
    CHECK(info.backend == LSM_BACKEND_BUILTIN && info.observation_length == 3 && info.continuous_length == 1);
    OK(lsm_policy_act(policy, SEEN, 6, MASKS, 4, NULL, 0, choices, 2, values, 2));
    CHECK(choices[0] == 1 && choices[1] == 0 && fabsf(values[1]) <= 1);
    FAILS(lsm_policy_act(policy, SEEN, 6, NULL, 0, NULL, 0, choices, 1, values, 2), LSM_ERROR_BUFFER, "`discrete`");
    FAILS(lsm_policy_load(model, length / 2, NULL, 0, NULL, NULL, NULL, &policy), LSM_ERROR_MODEL, "cut short");

    // Freed while an update is under way.
    for (int step = 0; step < 100; step++) OK(decide(scene, SEEN, 6, 2));
    OK(lsm_scene_free(scene));
    FAILS(lsm_scene_open(SCENE, sizeof SCENE, NULL, folder, &scene), LSM_ERROR_ARGUMENT, "Resume it");
    LsmSceneOptions options;
    OK(lsm_scene_options_init(&options, sizeof options));
    options.resume = LSM_RESUME_NEW_EPISODES;
    OK(lsm_scene_open(SCENE, sizeof SCENE, &options, folder, &scene));
    OK(lsm_scene_set_learning(scene, 0, LSM_LEARNING_FROZEN));
    OK(lsm_scene_poll(scene, 0, &now, sizeof now));
    CHECK(now.decisions == 600 && now.updates == 2 && now.agents == 0 && !now.is_learning);
}

void test_a_scene_refuses_bad_calls(void) {
    LsmScene scene;
    LsmRoleInfo role;
    LsmRoleStatistics now;
    const float broken[6] = {0, 0, 0, 0, NAN, 0};
    FAILS(lsm_scene_open("{}", 2, NULL, NULL, &scene), LSM_ERROR_PROBLEM, "no version");
    OK(lsm_scene_open(SCENE, sizeof SCENE, NULL, NULL, &scene));
    FAILS(decide(scene, broken, 6, 2), LSM_ERROR_ARGUMENT, "role \"pilot\": agent 9: observation 1 is NaN");
    FAILS(decide(scene, SEEN, 5, 2), LSM_ERROR_ARGUMENT, "Give 3 for each of the 2 agents");
    FAILS(decide(scene, SEEN, UINT64_MAX, 2), LSM_ERROR_ARGUMENT, "negative");
    FAILS(decide(scene, NULL, 6, 2), LSM_ERROR_ARGUMENT, "is null");
    FAILS(decide(scene, SEEN, 6, 1), LSM_ERROR_BUFFER, "`continuous`");
    FAILS(lsm_scene_end_episodes(scene, 1, AGENTS, 1), LSM_ERROR_ARGUMENT, "no role 1");
    FAILS(lsm_scene_find_role(scene, "pilt", &role, sizeof role), LSM_ERROR_ARGUMENT, "\"pilot\"?");
    FAILS(lsm_scene_set_learning(scene, 0, 3), LSM_ERROR_ARGUMENT, "LSM_LEARNING_");
    FAILS(lsm_scene_save(scene), LSM_ERROR_ARGUMENT, "folder");
    OK(lsm_scene_poll(scene, 0, &now, sizeof now));
    CHECK(now.decisions == 0 && isnan(now.mean_return));
}

static const char PROBLEM[] =
    "{\"version\": 1, \"name\": \"scales\", \"size\": {\"width\": 4, \"height\": 2},"
    " \"tiles\": [{\"name\": \"air\", \"symbol\": \".\"}, {\"name\": \"weight\", \"symbol\": \"w\"}],"
    " \"metrics\": {\"tilt\": {\"type\": \"host\"}}, \"goals\": {\"tilt\": {\"min\": -3.5, \"max\": -2.5}}}";

static double tilt(void *thread, const char *metric, const uint8_t *tiles, uint32_t width, uint32_t height) {
    CHECK(pthread_equal(*(pthread_t *)thread, pthread_self()) && strcmp(metric, "tilt") == 0);
    double sum = 0;
    for (uint32_t cell = 0; cell < width * height; cell++) sum += tiles[cell] * (cell % width - 1.5);
    return sum;
}

static void check_tilts(LsmGenerator generator, pthread_t *thread) {
    uint8_t levels[6][8];
    OK(lsm_generator_generate_batch(generator, NULL, 0, 6, &levels[0][0], sizeof levels, NULL, 0));
    for (int i = 0; i < 6; i++) CHECK(fabs(tilt(thread, "tilt", levels[i], 4, 2) + 3) <= 0.5);
}

void test_a_host_metric_serves_evaluation_search_and_training(void) {
    pthread_t thread = pthread_self();
    LsmProblem bare, problem;
    LsmGenerator generator;
    LsmTraining job;
    LsmProgress progress;
    uint8_t tiles[8] = {1, 0, 0, 0, 1, 0, 0, 0};
    OK(lsm_problem_load(PROBLEM, sizeof PROBLEM, &bare));
    OK(lsm_problem_with_host(bare, tilt, &thread, &problem));
    CHECK(!is_valid(bare, tiles, 4, 2) && is_valid(problem, tiles, 4, 2));
    FAILS(lsm_training_start(bare, NULL, NULL, &job), LSM_ERROR_ARGUMENT, "only the game can compute");
    OK(lsm_generator_search(problem, &generator));
    check_tilts(generator, &thread);

    LsmTrainOptions options;
    OK(lsm_train_options_init(&options, sizeof options));
    options.steps = 1;
    OK(lsm_training_start(problem, &options, NULL, &job));
    OK(await(job, &progress));
    CHECK(progress.success > 0);
    OK(lsm_training_get_generator(job, &generator));
    OK(lsm_training_free(job));
    check_tilts(generator, &thread);

    uint64_t length;
    uint8_t *model = saved_model(generator, &length);
    OK(lsm_generator_load(model, length, &generator));
    free(model);
    FAILS(lsm_generator_generate(generator, NULL, 0, tiles, 8, NULL, 0), LSM_ERROR_ARGUMENT, "\"tilt\"");
    OK(lsm_generator_with_host(generator, tilt, &thread, &generator));
    check_tilts(generator, &thread);

    // A job whose questions are never answered can still be freed.
    OK(lsm_training_start(problem, NULL, NULL, &job));
    OK(lsm_training_free(job));
}

void test_a_missing_runtime_is_an_error_or_a_fallback(void) {
    LsmGenerator zelda, moved;
    LsmRuntimeOptions options;
    uint32_t backend;
    OK(lsm_generator_builtin("zelda", &zelda));
    OK(lsm_runtime_options_init(&options, sizeof options));
    options.backend = LSM_BACKEND_CUDA;
    FAILS(lsm_runtime_get_backends("absent", &backend), LSM_ERROR_RUNTIME, "install-onnxruntime");
    FAILS(lsm_generator_with_runtime(zelda, &options, "absent", &moved), LSM_ERROR_RUNTIME, "absent");
    options.fallback = 1;
    OK(lsm_generator_with_runtime(zelda, &options, "absent", &moved));
    OK(lsm_generator_get_backend(moved, &backend));
    CHECK(backend == LSM_BACKEND_BUILTIN);
    options.backend = 7;
    FAILS(lsm_generator_with_runtime(zelda, &options, NULL, &moved), LSM_ERROR_ARGUMENT, "no backend 7");
}
