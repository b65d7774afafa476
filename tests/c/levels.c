// Problems, evaluation and generation, used as intended.
#include <math.h>

#include "check.h"

void test_problems_describe_themselves(void) {
    LsmProblem problem;
    LsmProblemInfo info;
    LsmTile tile;
    OK(lsm_problem_builtin("zelda", &problem));
    OK(lsm_problem_get_info(problem, &info, sizeof info));
    CHECK(strcmp(info.name, "zelda") == 0 && info.width == 11 && info.height == 7);
    CHECK(info.tile_count == 8 && info.metric_count == 4 && info.goal_count == 4);
    OK(lsm_problem_get_tile(problem, 2, &tile, sizeof tile));
    CHECK(strcmp(tile.name, "player") == 0 && tile.symbol == 'A' && tile.color == 0x2e9e5b);
    FAILS(lsm_problem_get_tile(problem, 8, &tile, sizeof tile), LSM_ERROR_ARGUMENT, "no tile 8");
    FAILS(lsm_problem_builtin("zelad", &problem), LSM_ERROR_ARGUMENT, "\"zelda\"?");

    char text[4096];
    uint8_t floor_tile = 0, pixels[2 * 2 * 4];
    OK(lsm_library_get_builtins(text, sizeof text, NULL));
    CHECK(strstr(text, "\nzelda\n") != NULL);
    OK(lsm_problem_get_source(problem, text, sizeof text, NULL));
    CHECK(strstr(text, "\"name\": \"zelda\"") != NULL);
    OK(lsm_level_draw(problem, &floor_tile, 1, 1, 1, 2, pixels, sizeof pixels, NULL));
    CHECK(memcmp(pixels + 12, "\xea\xd9\xb0\xff", 4) == 0);
    FAILS(lsm_level_draw(problem, &floor_tile, 1, 1, 1, 3, pixels, sizeof pixels, NULL), LSM_ERROR_BUFFER, "pixels");
    OK(lsm_problem_free(problem));
}

static LsmEvaluation evaluate_text(LsmProblem problem, const char *text) {
    uint8_t tiles[64];
    uint32_t width, height;
    char again[80];
    LsmEvaluation evaluation;
    OK(lsm_level_parse(problem, text, strlen(text), tiles, sizeof tiles, &width, &height));
    OK(lsm_level_format(problem, tiles, sizeof tiles, width, height, again, sizeof again, NULL));
    CHECK(strcmp(again, text) == 0);
    OK(lsm_level_evaluate(problem, tiles, sizeof tiles, width, height, &evaluation));
    return evaluation;
}

void test_controls_and_pins_shape_levels(void) {
    LsmGenerator zelda, aimed, pinned, mender, remaker, random;
    LsmProblem problem;
    LsmGenerated made;
    uint8_t pins[40], tiles[40], again[40];
    uint32_t width, height;
    const char *text = "A???????\n????????\n????????\n????????\n????????";
    OK(lsm_generator_builtin("zelda", &zelda));
    OK(lsm_generator_get_problem(zelda, &problem));
    OK(lsm_pins_parse(problem, text, strlen(text), pins, sizeof pins, &width, &height));
    OK(lsm_generator_with_pins(zelda, pins, sizeof pins, width, height, &pinned));
    OK(lsm_generator_get_size(pinned, &width, &height));
    OK(lsm_generator_generate(pinned, NULL, 1, tiles, sizeof tiles, NULL, 0));
    CHECK(pins[1] == LSM_FREE && tiles[0] == 2 && width == 8 && height == 5);

    OK(lsm_generator_with_control(pinned, "path", 3, &aimed));
    FAILS(lsm_generator_generate(aimed, NULL, 1, again, sizeof again, &made, sizeof made), LSM_GOALS_NOT_MET, "at least 16");
    CHECK(made.missed_controls == 1 << 3);

    OK(lsm_generator_with_region(zelda, tiles, sizeof tiles, 8, 5, 0, 1, 8, 4, &remaker));
    OK(lsm_generator_generate(remaker, NULL, 2, again, sizeof again, NULL, 0));
    CHECK(memcmp(tiles, again, 8) == 0 && memcmp(tiles, again, sizeof tiles) != 0);
    tiles[0] = 0;
    OK(lsm_generator_with_repair(zelda, tiles, sizeof tiles, 8, 5, &mender));
    OK(lsm_generator_generate(mender, NULL, 1, again, sizeof again, &made, sizeof made));
    CHECK(made.origin == LSM_ORIGIN_REPAIR && memchr(again, 2, sizeof again) != NULL);

    LsmReport report;
    uint32_t is_finished;
    OK(lsm_generator_random(problem, &random));
    OK(lsm_report_judge(random, NULL, &report));
    OK(lsm_report_poll(report, NULL, &is_finished));
    CHECK(!is_finished);
    FAILS(lsm_report_get_html(report, NULL, 0, NULL), LSM_ERROR_UNAVAILABLE, "not finished");
    OK(lsm_report_free(report));
    FAILS(lsm_report_study("racing", NULL, &report), LSM_ERROR_ARGUMENT, "tower-defense");
    LsmTraining job;
    FAILS(lsm_training_start_recipe(problem, "wang-snn-snake", NULL, NULL, &job), LSM_ERROR_ARGUMENT, "lays a trail");
    OK(lsm_library_shutdown());
}

void test_evaluation_gives_metrics_goals_and_evidence(void) {
    enum { MOVES = 2 };
    LsmProblem problem;
    LsmMetric metric;
    LsmGoal goal;
    LsmCell cells[8];
    uint64_t count;
    char text[1024];
    OK(lsm_problem_builtin("sokoban", &problem));

    LsmEvaluation easy = evaluate_text(problem, "@####\n-$--.\n");
    OK(lsm_evaluation_get_metric(easy, MOVES, &metric, sizeof metric));
    CHECK(strcmp(metric.name, "moves") == 0 && metric.value == 4 && metric.is_path);
    OK(lsm_evaluation_get_goal(easy, MOVES, &goal, sizeof goal));
    CHECK(goal.metric == MOVES && !goal.is_met && goal.missed_by == -14 && goal.penalty > 0);
    OK(lsm_evaluation_get_moves(easy, MOVES, text, sizeof text, NULL));
    CHECK(strcmp(text, "dRRR") == 0);
    OK(lsm_evaluation_get_cells(easy, MOVES, cells, 8, &count));
    CHECK(count == 5 && cells[0].y == 0 && cells[4].x == 3 && cells[4].y == 1);
    OK(lsm_evaluation_get_json(easy, text, sizeof text, NULL));
    CHECK(strstr(text, "\"wanted\":\"at least 18\"") != NULL);

    LsmEvaluation stuck = evaluate_text(problem, "$@.\n");
    OK(lsm_evaluation_get_metric(stuck, MOVES, &metric, sizeof metric));
    CHECK(metric.status == LSM_METRIC_UNSOLVABLE && isnan(metric.value));
    FAILS(lsm_evaluation_get_moves(stuck, MOVES, text, sizeof text, NULL), LSM_ERROR_UNAVAILABLE,
          "unsolvable");
}

static void replay(LsmGenerator generator, uint64_t seed, const uint8_t *expected) {
    LsmAnimation animation;
    LsmEdit edits[3];
    uint8_t shown[ZELDA_CELLS], kept[ZELDA_CELLS];
    uint64_t count, remaining;
    OK(lsm_generator_animate(generator, NULL, seed, &animation, NULL, 0));
    OK(lsm_animation_get_tiles(animation, shown, sizeof shown, NULL));
    OK(lsm_animation_get_remaining(animation, &remaining));
    do {
        OK(lsm_animation_advance(animation, edits, 3, &count));
        for (uint64_t i = 0; i < count; i++) {
            shown[edits[i].y * ZELDA_WIDTH + edits[i].x] = (uint8_t)edits[i].tile;
        }
        remaining -= count;
    } while (count > 0);
    OK(lsm_animation_get_tiles(animation, kept, sizeof kept, NULL));
    CHECK(remaining == 0 && memcmp(shown, expected, ZELDA_CELLS) == 0);
    CHECK(memcmp(kept, expected, ZELDA_CELLS) == 0);
    OK(lsm_animation_free(animation));
}

void test_single_batch_and_animated_levels_agree(void) {
    enum { COUNT = 12, FIRST = 7 };
    LsmGenerator generator;
    LsmProblem problem;
    LsmGenerated reports[COUNT];
    uint8_t batch[COUNT][ZELDA_CELLS], single[ZELDA_CELLS];
    char text[2048];
    OK(lsm_generator_builtin("zelda", &generator));
    OK(lsm_generator_get_problem(generator, &problem));
    OK(lsm_generator_get_json(generator, text, sizeof text, NULL));
    CHECK(strstr(text, "\"algorithm\":\"ppo\"") != NULL);
    OK(lsm_generator_generate_batch(generator, NULL, FIRST, COUNT, &batch[0][0], sizeof batch, reports,
                                    sizeof reports[0]));
    for (uint64_t i = 0; i < COUNT; i++) {
        CHECK(reports[i].seed == FIRST + i && reports[i].missed_goals == 0);
        CHECK(reports[i].origin == LSM_ORIGIN_POLICY && reports[i].width == ZELDA_WIDTH);
        CHECK(is_valid(problem, batch[i], ZELDA_WIDTH, ZELDA_HEIGHT));
        CHECK(i == 0 || memcmp(batch[i], batch[i - 1], ZELDA_CELLS) != 0);
        OK(lsm_generator_generate(generator, NULL, FIRST + i, single, sizeof single, NULL, 0));
        CHECK(memcmp(single, batch[i], ZELDA_CELLS) == 0);
        replay(generator, FIRST + i, single);
    }
}

void test_impossible_goals_give_the_nearest_level(void) {
    LsmProblem problem;
    LsmGenerator generator;
    LsmGenerateOptions options;
    LsmGenerated report;
    uint8_t tiles[9];
    uint64_t length;
    OK(lsm_problem_builtin("binary", &problem));
    OK(lsm_generator_search(problem, &generator));
    OK(lsm_generate_options_init(&options, sizeof options));
    options.width = options.height = 3;
    options.effort = 1;
    FAILS(lsm_generator_generate(generator, &options, 1, tiles, sizeof tiles, &report, sizeof report),
          LSM_GOALS_NOT_MET, "path (at least 28)");
    CHECK(report.missed_goals == 2 && report.origin == LSM_ORIGIN_SEARCH && report.width == 3);
    CHECK(!is_valid(problem, tiles, 3, 3));
    FAILS(lsm_generator_save(generator, NULL, 0, &length), LSM_ERROR_UNAVAILABLE, "no model");
    options.raw = 1;
    FAILS(lsm_generator_generate(generator, &options, 1, tiles, sizeof tiles, NULL, 0),
          LSM_ERROR_ARGUMENT, "needs a trained model");
}
