// The dungeon game.
#include "check.h"

void test_a_dungeon_is_played_to_its_end(void) {
    // The player, an enemy, the key and the door, in a row.
    const uint8_t row[] = {3, 0, 6, 4, 5};
    uint8_t now[sizeof row];
    uint32_t action;
    LsmDungeon game;
    LsmDungeonState state;
    FAILS(lsm_dungeon_start(row, 4, 4, 1, 0, NULL, 0, &game), LSM_ERROR_LEVEL, "door");
    FAILS(lsm_dungeon_start(row, 5, 5, 1, 0, "junk", 4, &game), LSM_ERROR_MODEL, "model");
    OK(lsm_dungeon_start(row, 5, 5, 1, 0, NULL, 0, &game));
    FAILS(lsm_dungeon_act(game, 8), LSM_ERROR_ARGUMENT, "0 to 7");
    OK(lsm_dungeon_ask_solver(game, &action));
    CHECK(action < 8);
    OK(lsm_dungeon_act(game, LSM_DUNGEON_SHOOT + LSM_DUNGEON_RIGHT));
    for (int step = 0; step < 4; step++) OK(lsm_dungeon_act(game, LSM_DUNGEON_RIGHT));
    OK(lsm_dungeon_get_state(game, &state, sizeof state));
    CHECK(state.ending == LSM_ENDING_ESCAPED && state.steps == 5 && state.health == 5 && state.score == 146);
    OK(lsm_dungeon_get_tiles(game, now, sizeof now, NULL));
    CHECK(memcmp(now, (uint8_t[]){0, 0, 0, 0, 3}, sizeof now) == 0);
    FAILS(lsm_dungeon_act(game, LSM_DUNGEON_LEFT), LSM_ERROR_ARGUMENT, "over");
    OK(lsm_dungeon_free(game));
}
