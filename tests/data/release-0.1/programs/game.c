// Compiled with the header beside it, and linked with today's library.
#include <stdio.h>

#include "levelsmith.h"

int main(void) {
    LsmGenerator zelda, aimed;
    LsmProblem problem;
    LsmGenerateOptions options;
    LsmEvaluation evaluation;
    LsmEvaluationInfo info;
    uint8_t tiles[11 * 7];
    char text[128];
    return lsm_generator_builtin("zelda", &zelda) || lsm_generator_get_problem(zelda, &problem)
        || lsm_generator_with_control(zelda, "path", 24, &aimed)
        || lsm_generate_options_init(&options, sizeof options)
        || lsm_generator_generate(aimed, &options, 7, tiles, sizeof tiles, NULL, 0)
        || lsm_level_evaluate(problem, tiles, sizeof tiles, 11, 7, &evaluation)
        || lsm_evaluation_get_info(evaluation, &info, sizeof info) || !info.is_valid
        || lsm_level_format(problem, tiles, sizeof tiles, 11, 7, text, sizeof text, NULL)
        || puts(text) < 0 || lsm_library_shutdown();
}
