// Prints checked levels from a model file. docs/c-api.md says how to build it.
// Usage: generate MODEL COUNT
#include <stdio.h>
#include <stdlib.h>

#include "levelsmith.h"

static void check(LsmStatus status) {
    if (status == LSM_OK) return;
    char message[LSM_MESSAGE_CAPACITY];
    lsm_last_error(message, sizeof message, NULL);
    fprintf(stderr, "%s\n", message);
    exit(1);
}

int main(int count, char **arguments) {
    static unsigned char model[1 << 24];
    static uint8_t tiles[256 * 256];
    static char text[4 * sizeof tiles + 257];
    FILE *file = count == 3 ? fopen(arguments[1], "rb") : NULL;
    if (file == NULL) {
        fprintf(stderr, "usage: generate MODEL COUNT, where MODEL can be read\n");
        return 2;
    }
    size_t length = fread(model, 1, sizeof model, file);
    fclose(file);

    LsmGenerator generator;
    LsmProblem problem;
    check(lsm_generator_load(model, length, &generator));
    check(lsm_generator_get_problem(generator, &problem));
    for (uint64_t seed = 0; seed < strtoull(arguments[2], NULL, 10); seed++) {
        LsmGenerated level;
        check(lsm_generator_generate(generator, NULL, seed, tiles, sizeof tiles, &level, sizeof level));
        check(lsm_level_format(problem, tiles, sizeof tiles, level.width, level.height, text,
                               sizeof text, NULL));
        printf("%s%s", seed > 0 ? "\n" : "", text);
    }
    check(lsm_problem_free(problem));
    check(lsm_generator_free(generator));
    return 0;
}
