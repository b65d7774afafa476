// Tracks, live sessions, and the hooks of adversarial training.
#include <math.h>

#include "check.h"

void test_a_track_is_generated_read_and_playtested(void) {
    LsmTrackGenerator plain, easy;
    LsmTrack track;
    LsmPiece piece;
    uint32_t count;
    uint64_t length;
    float outline[12];
    char text[8192], report[2048];
    OK(lsm_track_generator_builtin("platformer", &plain));
    OK(lsm_track_generator_with_control(plain, "difficulty", 0, &easy));
    FAILS(lsm_track_generator_with_control(plain, "difficulty", 2, &easy), LSM_ERROR_ARGUMENT, "0 to 1");
    FAILS(lsm_track_generator_with_site(plain, "{\"version\": 1}", 14, &easy), LSM_ERROR_PROBLEM, "no goal");
    CHECK(lsm_track_generator_load("junk", 4, NULL, 0, &easy) < 0);
    OK(lsm_track_generator_free(plain));
    OK(lsm_track_generator_generate(easy, 7, &track));
    OK(lsm_track_count_pieces(track, &count));
    OK(lsm_track_get_piece(track, count - 1, &piece, sizeof piece, outline, 12));
    CHECK(piece.shape == LSM_SHAPE_BLOCK && piece.outline_length == 12 && outline[1] == piece.end_y);
    FAILS(lsm_track_get_piece(track, 0, &piece, sizeof piece, outline, 11), LSM_ERROR_BUFFER, "outline");
    FAILS(lsm_track_get_piece(track, count, &piece, sizeof piece, NULL, 0), LSM_ERROR_ARGUMENT, "no piece");
    OK(lsm_track_get_json(track, text, sizeof text, &length));
    OK(lsm_track_generator_playtest(easy, text, length, 2, 0, report, sizeof report, NULL));
    CHECK(strstr(report, "\"success_rate\":1") != NULL);
    OK(lsm_track_free(track));
    FAILS(lsm_track_count_pieces(track, &count), LSM_ERROR_HANDLE, "track");
}

void test_a_session_lays_pieces_and_moves_its_player(void) {
    LsmTrackGenerator generator;
    LsmSession session;
    LsmSessionInfo before, after;
    LsmPlayer player = {.size = sizeof player};
    LsmPlayerInput input = {.size = sizeof input, .by_solver = 1};
    uint32_t mishap;
    double difficulty;
    OK(lsm_track_generator_builtin("motorbike", &generator));
    OK(lsm_session_start(generator, 1, &session));
    OK(lsm_track_generator_free(generator));
    OK(lsm_session_get_info(session, &before, sizeof before));
    OK(lsm_session_next_piece(session, &player));
    for (int step = 0; step < LSM_SESSION_STEPS_PER_SECOND; step++) {
        OK(lsm_session_step(session, &input, &mishap));
        CHECK(mishap == LSM_MISHAP_NONE);
    }
    OK(lsm_session_get_info(session, &after, sizeof after));
    OK(lsm_session_get_player(session, &player, sizeof player));
    CHECK(after.piece_count > before.piece_count && player.velocity_x > 1 && player.front_x > player.rear_x);

    OK(lsm_session_set_control(session, "difficulty", 1));
    OK(lsm_session_follow_player(session, 1));
    OK(lsm_session_report(session, 0));
    OK(lsm_session_give_up(session));
    OK(lsm_session_get_control(session, "difficulty", &difficulty));
    CHECK(difficulty > 0.69 && difficulty < 0.71);
    player.x = NAN;
    FAILS(lsm_session_next_piece(session, &player), LSM_ERROR_ARGUMENT, "finite");
    OK(lsm_session_free(session));
}

void test_a_builder_is_paid_by_its_auxiliary_inputs(void) {
    static const char SCENE[] =
        "{\"version\": 1, \"roles\": {\"builder\": {\"observations\": {\"x\": 1}, \"continuous\": 1,"
        " \"auxiliary\": {\"hard\": []}, \"signals\": {\"fall\": {\"weights\": {\"hard\": 10}}},"
        " \"variety\": {\"reward\": 2}, \"ghost\": {\"chance\": 1, \"reward\": 3}}}}";
    const uint64_t agent = 7;
    const float seen = 0, given = -0.5f;
    float action, drawn, rewards[3];
    uint32_t wanted;
    uint64_t ticket;
    LsmScene scene;
    OK(lsm_scene_open(SCENE, sizeof SCENE, NULL, NULL, &scene));
    OK(lsm_scene_set_auxiliary(scene, 0, agent, &given, 1));
    OK(lsm_scene_decide(scene, 0, &agent, 1, &seen, 1, NULL, 0, NULL, 0, &action, 1, &ticket));
    OK(lsm_scene_get_auxiliary(scene, 0, agent, &drawn, 1, NULL));
    OK(lsm_scene_signal(scene, 0, agent, "fall", 1, ticket, &rewards[0]));
    OK(lsm_scene_reward_variety(scene, 0, agent, &action, 1, ticket, &rewards[1]));
    OK(lsm_scene_wants_ghost(scene, 0, &wanted));
    OK(lsm_scene_report_ghost(scene, 0, agent, 0, ticket, &rewards[2]));
    CHECK(drawn == given && wanted == 1 && rewards[0] == -5 && rewards[1] == 2 && rewards[2] == 3);
    FAILS(lsm_scene_signal(scene, 0, agent, NULL, 1, 0, NULL), LSM_ERROR_ARGUMENT, "name");
    OK(lsm_scene_free(scene));
}
