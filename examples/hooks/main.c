// Hosts that own their simulation and learn through the hooks. Exits with 1 if one fails to learn.
#include "host.h"

int main(int count, char **arguments) {
    const char *task = count == 3 ? arguments[1] : "";
    uint64_t seed = count == 3 ? strtoull(arguments[2], NULL, 10) : 0;
    if (strcmp(task, "cartpole") == 0) return !learn_cartpole(seed);
    if (strcmp(task, "pendulum") == 0) return !learn_pendulum(seed);
    if (strcmp(task, "platforms") == 0) return !learn_platforms(seed);
    fprintf(stderr, "usage: hooks cartpole|pendulum|platforms SEED\n");
    return 2;
}
