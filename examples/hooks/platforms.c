// Two roles that learn in turn, with a reward that comes late.
//
// A builder lays each gap three platforms ahead of a jumper, and should lay the width that a
// designer wishes for. It is judged only when the jumper gets there and lands, so it can learn only
// once the jumper has, and only if the reward reaches the right decision: its discount is 0. Lanes
// move at different rates, and each is now and then replaced by a new one.
#include <math.h>

#include "host.h"

enum { BUILDER, JUMPER };
enum { LANES = 48, AHEAD = 3, WIDTHS = 4, LANE_LENGTH = 20, FRAMES = 12000, JUDGED_FRAMES = 500 };

static const char SCENE[] =
    "{\"version\": 1, \"roles\": {"
    "  \"builder\": {\"observations\": {\"wish\": 4}, \"branches\": [4], \"credit_delay\": 3,"
    "                \"learning\": {\"discount\": 0, \"update_every\": 2048}},"
    "  \"jumper\": {\"observations\": {\"gap\": 1}, \"continuous\": 1, \"learning\": {\"update_every\": 2048}}},"
    " \"schedule\": [{\"learn\": [\"jumper\"], \"steps\": 20000}, {\"learn\": [\"builder\"], \"steps\": 10000}]}";

typedef struct {
    uint64_t ticket;
    uint32_t width, wish;
} Gap;

typedef struct {
    uint64_t id;
    int laid;
    Gap gaps[AHEAD + 1];
} Lane;

static void lay(LsmScene scene, Lane *lane, uint64_t *random) {
    Gap *gap = &lane->gaps[lane->laid++ % (AHEAD + 1)];
    float wish[WIDTHS] = {0};
    uint8_t allowed[WIDTHS] = {1, 1, 1, 1};
    gap->wish = (uint32_t)(2 * (noise(random) + 1)) % WIDTHS;
    wish[gap->wish] = 1;
    allowed[(gap->wish + 1) % WIDTHS] = 0;
    check(lsm_scene_decide(scene, BUILDER, &lane->id, 1, wish, WIDTHS, allowed, WIDTHS, &gap->width, 1, NULL, 0, &gap->ticket));
    if (!allowed[gap->width]) abort();
}

// Returns whether the jumper landed beyond a gap of the width that was wished for.
static int jump(LsmScene scene, Lane *lane) {
    const Gap *gap = &lane->gaps[lane->laid % (AHEAD + 1)];
    float width = (float)gap->width, power;
    check(lsm_scene_decide(scene, JUMPER, &lane->id, 1, &width, 1, NULL, 0, NULL, 0, &power, 1, NULL));
    float landed = fabsf(power - (0.4f * width - 0.6f)) < 0.2f, as_wished = landed && gap->width == gap->wish;
    check(lsm_scene_reward(scene, JUMPER, &lane->id, 1, &landed, NULL));
    check(lsm_scene_end_episodes(scene, JUMPER, &lane->id, 1));
    check(lsm_scene_reward(scene, BUILDER, &lane->id, 1, &as_wished, &gap->ticket));
    return as_wished > 0;
}

int learn_platforms(uint64_t seed) {
    LsmScene scene = open_scene(SCENE, seed);
    Lane lanes[LANES];
    uint64_t random = seed, next_id = 0;
    // Good jumps and all jumps, in the first frames and in the last.
    double good[2] = {0}, all[2] = {0};
    for (int i = 0; i < LANES; i++) lanes[i] = (Lane){.id = next_id++};
    for (int frame = 0; frame < FRAMES; frame++) {
        int is_late = frame >= FRAMES - JUDGED_FRAMES, is_judged = is_late || frame < JUDGED_FRAMES;
        for (int i = 0; i < LANES; i++) {
            Lane *lane = &lanes[i];
            if (frame % (1 + i % 3) != 0) continue;
            lay(scene, lane, &random);
            if (lane->laid <= AHEAD) continue;
            good[is_late] += is_judged * jump(scene, lane);
            all[is_late] += is_judged;
            if (lane->laid == LANE_LENGTH) {
                check(lsm_scene_remove_agents(scene, BUILDER, &lane->id, 1));
                *lane = (Lane){.id = next_id++};
            }
        }
    }
    printf("platforms, seed %d: %.0f%% of jumps landed as wished at first, %.0f%% after %d decisions\n", (int)seed,
           100 * good[0] / all[0], 100 * good[1] / all[1], (int)statistics_of(scene, BUILDER).decisions);
    check(lsm_library_shutdown());
    return good[0] / all[0] < 0.3 && good[1] / all[1] >= 0.9;
}
