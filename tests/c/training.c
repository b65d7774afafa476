// Training as a job.
#define _POSIX_C_SOURCE 200809L
#include <time.h>

#include "check.h"

static const char PROBLEM[] =
    "{ // A pond with two or three ducks\n"
    "  \"version\": 1, \"name\": \"pond\", \"size\": {\"width\": 4, \"height\": 3},\n"
    "  \"tiles\": [{\"name\": \"water\", \"symbol\": \"~\"}, {\"name\": \"duck\", \"symbol\": \"d\"}],\n"
    "  \"metrics\": {\"ducks\": {\"type\": \"count\", \"tiles\": \"duck\"}},\n"
    "  \"goals\": {\"ducks\": {\"min\": 2, \"max\": 3}},\n"
    "}";

LsmStatus await(LsmTraining job, LsmProgress *progress) {
    const struct timespec pause = {0, 5000000};
    LsmStatus status;
    while ((status = lsm_training_poll(job, progress, sizeof *progress)) == LSM_OK &&
           !progress->is_finished) {
        nanosleep(&pause, NULL);
    }
    return status;
}

void test_a_problem_file_becomes_a_generator(const char *folder) {
    char path[1024];
    snprintf(path, sizeof path, "%s/pond.onnx", folder);
    LsmProblem problem;
    LsmTrainOptions options;
    LsmTraining job;
    LsmProgress progress;
    OK(lsm_problem_load(PROBLEM, strlen(PROBLEM), &problem));
    OK(lsm_train_options_init(&options, sizeof options));
    options.threads = 2;
    for (options.steps = 8192; options.steps <= 16384; options.steps += 8192) {
        OK(lsm_training_start(problem, &options, path, &job));
        OK(await(job, &progress));
        CHECK(progress.steps == options.steps && progress.done == 1 && progress.has_generator);
        CHECK(progress.success > 0 && progress.diversity > 0 && progress.steps_per_second > 0);
        options.resume = 1;
    }

    LsmGenerator trained, loaded;
    uint64_t length;
    OK(lsm_training_get_generator(job, &trained));
    OK(lsm_training_free(job));
    uint8_t *model = saved_model(trained, &length), *on_disk = malloc(length + 1);
    FILE *file = fopen(path, "rb");
    CHECK(file != NULL && on_disk != NULL && fread(on_disk, 1, length + 1, file) == length);
    fclose(file);
    CHECK(memcmp(model, on_disk, length) == 0);
    OK(lsm_generator_load(on_disk, length, &loaded));
    free(model);
    free(on_disk);
    for (uint64_t seed = 0; seed < 20; seed++) {
        uint8_t tiles[12];
        int ducks = 0;
        OK(lsm_generator_generate(loaded, NULL, seed, tiles, sizeof tiles, NULL, 0));
        for (int cell = 0; cell < 12; cell++) ducks += tiles[cell];
        CHECK(ducks == 2 || ducks == 3);
    }

    options.seed = 5;
    FAILS(lsm_training_start(problem, &options, path, &job), LSM_ERROR_CHECKPOINT, "seed 0, not 5");
}

void test_jobs_can_be_cancelled_or_freed_while_busy(const char *folder) {
    LsmProblem problem;
    LsmTrainOptions options;
    LsmTraining job;
    LsmProgress progress;
    OK(lsm_problem_load(PROBLEM, strlen(PROBLEM), &problem));
    OK(lsm_train_options_init(&options, sizeof options));
    options.seconds = 1e6;

    OK(lsm_training_start(problem, &options, NULL, &job));
    OK(lsm_training_cancel(job));
    OK(await(job, &progress));
    CHECK(progress.done < 1 && progress.has_generator);

    OK(lsm_training_start(problem, &options, NULL, &job));
    OK(lsm_training_free(job));
    FAILS(lsm_training_free(job), LSM_ERROR_HANDLE, "freed");

    char path[1024];
    snprintf(path, sizeof path, "%s/absent/pond.onnx", folder);
    OK(lsm_training_start(problem, &options, path, &job));
    FAILS(await(job, &progress), LSM_ERROR_IO, "absent/pond.onnx");
    CHECK(progress.is_finished);

    OK(lsm_training_start(problem, &options, NULL, &job));
    options.steps = 1;
    FAILS(lsm_training_start(problem, &options, NULL, &job), LSM_ERROR_ARGUMENT, "two of");
    options.seconds = -1;
    FAILS(lsm_training_start(problem, &options, NULL, &job), LSM_ERROR_ARGUMENT, "`seconds` is -1");
    OK(lsm_library_shutdown());
    FAILS(lsm_training_cancel(job), LSM_ERROR_HANDLE, "freed");
}
