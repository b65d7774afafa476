// Calls from several threads at once.
#include <pthread.h>

#include "check.h"

enum { THREADS = 4, LEVELS = 10 };

typedef struct {
    LsmGenerator generator;
    int number;
    int freed;
    uint8_t levels[LEVELS][ZELDA_CELLS];
} Worker;

static void run_workers(Worker *workers, LsmGenerator generator, void *(*work)(void *)) {
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        workers[i] = (Worker){.generator = generator, .number = i};
        CHECK(pthread_create(&threads[i], NULL, work, &workers[i]) == 0);
    }
    for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
}

static void *generate(void *argument) {
    Worker *worker = argument;
    LsmProblem problem;
    char name[32];
    snprintf(name, sizeof name, "thread-%d", worker->number);
    CHECK(lsm_problem_builtin(name, &problem) == LSM_ERROR_ARGUMENT);
    OK(lsm_generator_get_problem(worker->generator, &problem));
    for (uint64_t seed = 0; seed < LEVELS; seed++) {
        OK(lsm_generator_generate(worker->generator, NULL, seed, worker->levels[seed], ZELDA_CELLS, NULL, 0));
        CHECK(is_valid(problem, worker->levels[seed], ZELDA_WIDTH, ZELDA_HEIGHT));
    }
    OK(lsm_problem_free(problem));
    // Each thread still has its own last error.
    CHECK(last_error_has(name));
    return NULL;
}

void test_threads_share_a_generator(void) {
    LsmGenerator generator;
    Worker workers[THREADS];
    uint8_t expected[LEVELS][ZELDA_CELLS];
    OK(lsm_generator_builtin("zelda", &generator));
    OK(lsm_generator_generate_batch(generator, NULL, 0, LEVELS, &expected[0][0], sizeof expected, NULL, 0));
    run_workers(workers, generator, generate);
    for (int i = 0; i < THREADS; i++) CHECK(memcmp(workers[i].levels, expected, sizeof expected) == 0);
}

static void *generate_then_free(void *argument) {
    Worker *worker = argument;
    for (int seed = 0; seed <= worker->number; seed++) {
        LsmStatus status = lsm_generator_generate(worker->generator, NULL, 0, worker->levels[0], ZELDA_CELLS, NULL, 0);
        CHECK(status == LSM_OK || status == LSM_ERROR_HANDLE);
    }
    worker->freed = lsm_generator_free(worker->generator) == LSM_OK;
    return NULL;
}

void test_freeing_races_with_use(void) {
    for (int round = 0; round < 10; round++) {
        LsmGenerator generator;
        Worker workers[THREADS];
        int freed = 0;
        OK(lsm_generator_builtin("zelda", &generator));
        run_workers(workers, generator, generate_then_free);
        for (int i = 0; i < THREADS; i++) freed += workers[i].freed;
        CHECK(freed == 1);
    }
}
