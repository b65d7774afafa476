// CartPole through the C ABI. benches/hooks.rs builds and runs this.
#define _POSIX_C_SOURCE 200809L
#include <time.h>

#include "../examples/hooks/cartpole.h"

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static int by_size(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

// Prints decisions a second, with the settings of the built-in learner.
static void throughput(int frames) {
    LsmScene scene = open_scene(
        "{\"version\": 1, \"roles\": {\"cart\": {\"observations\": {\"state\": 4}, \"branches\": [2],"
        " \"learning\": {\"update_every\": 8192, \"epochs\": 2, \"batch\": 512, \"discount\": 0.995,"
        " \"entropy\": 0.05, \"learning_rate\": 0.002}}}}", 0);
    Yard yard = new_yard(128, 0);
    double start = now();
    for (int frame = 0; frame < frames; frame++) step_yard(&yard, scene);
    printf("%f\n", 128.0 * frames / (now() - start));
}

// Prints what a frame of 64 agents costs the calling thread, at 1,000 frames a second.
static void latency(void) {
    enum { FRAMES = 10000 };
    static double costs[FRAMES];
    const char text[] = "{\"version\": 1, \"roles\": {\"cart\": {\"observations\": {\"state\": 4}, \"branches\": [2]}}}";
    LsmScene scene;
    check(lsm_scene_open(text, sizeof text, NULL, NULL, &scene));
    Yard yard = new_yard(64, 0);
    for (int frame = 0; frame < FRAMES; frame++) {
        double start = now();
        step_yard(&yard, scene);
        costs[frame] = 1e3 * (now() - start);
        while (now() < start + 1e-3) continue;
    }
    qsort(costs, FRAMES, sizeof costs[0], by_size);
    LsmRoleStatistics statistics = statistics_of(scene, 0);
    printf("| %.3f | %.3f | %.3f | %d | %d |\n", costs[FRAMES / 2], costs[FRAMES * 99 / 100], costs[FRAMES - 1],
           (int)statistics.updates, (int)statistics.dropped);
}

int main(int count, char **arguments) {
    if (count > 1) throughput(atoi(arguments[1]));
    else latency();
    check(lsm_library_shutdown());
    return 0;
}
