// A discrete task: balance a pole for 500 steps. The target is a mean return of 475.
#include "cartpole.h"

static const char SCENE[] =
    "{\"version\": 1, \"roles\": {\"cart\": {\"observations\": {\"state\": 4}, \"branches\": [2]}}}";

static double play(LsmPolicy policy, uint64_t random) {
    int steps = 0;
    for (int episode = 0; episode < 100; episode++) {
        Cart cart = new_cart(&random);
        for (int age = 0, is_up = 1; is_up && age < CART_STEP_LIMIT; age++, steps++) {
            uint32_t push;
            check(lsm_policy_act(policy, (const float *)&cart, 4, NULL, 0, NULL, 0, &push, 1, NULL, 0));
            is_up = push_cart(&cart, push);
        }
    }
    return steps / 100.0;
}

int learn_cartpole(uint64_t seed) {
    LsmScene scene = open_scene(SCENE, seed);
    Yard yard = new_yard(32, seed);
    LsmRoleStatistics now;
    do {
        step_yard(&yard, scene);
        now = statistics_of(scene, 0);
    } while (!(now.best_return >= 490) && now.decisions < 1000000);
    double shipped = play(exported_policy(scene, 0), ~seed);
    printf("cartpole, seed %d: return %.0f in training after %d decisions, %.0f exported\n", (int)seed,
           now.best_return, (int)now.decisions, shipped);
    check(lsm_library_shutdown());
    return now.best_return >= 475 && shipped >= 475;
}
