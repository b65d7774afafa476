// The cart and pole of Barto, Sutton and Anderson, with the constants of Gymnasium's CartPole-v1.
#ifndef CARTPOLE_H
#define CARTPOLE_H

#include <math.h>

#include "host.h"

enum { CART_STEP_LIMIT = 500 };

// The four floats are the observation.
typedef struct {
    float place, speed, angle, spin;
} Cart;

static inline Cart new_cart(uint64_t *random) {
    float values[4];
    for (int i = 0; i < 4; i++) values[i] = 0.05f * noise(random);
    return (Cart){values[0], values[1], values[2], values[3]};
}

// Returns whether the pole is still up.
static inline int push_cart(Cart *cart, uint32_t rightwards) {
    float sine = sinf(cart->angle), cosine = cosf(cart->angle);
    float drive = ((rightwards ? 10.0f : -10.0f) + 0.05f * cart->spin * cart->spin * sine) / 1.1f;
    float turning = (9.8f * sine - cosine * drive) / (0.5f * (4.0f / 3 - 0.1f * cosine * cosine / 1.1f));
    cart->place += 0.02f * cart->speed;
    cart->speed += 0.02f * (drive - 0.05f * turning * cosine / 1.1f);
    cart->angle += 0.02f * cart->spin;
    cart->spin += 0.02f * turning;
    return fabsf(cart->place) <= 2.4f && fabsf(cart->angle) <= 0.20944f;
}

enum { MOST_CARTS = 128 };

typedef struct {
    uint32_t count;
    uint64_t random, ids[MOST_CARTS];
    Cart carts[MOST_CARTS];
    int ages[MOST_CARTS];
} Yard;

static inline Yard new_yard(uint32_t count, uint64_t seed) {
    Yard yard = {.count = count, .random = seed};
    for (uint32_t i = 0; i < count; i++) {
        yard.ids[i] = i;
        yard.carts[i] = new_cart(&yard.random);
    }
    return yard;
}

// One frame of training: decide, simulate, reward, and restart the carts that are done.
static inline void step_yard(Yard *yard, LsmScene scene) {
    uint32_t count = yard->count, pushes[MOST_CARTS];
    float rewards[MOST_CARTS];
    check(lsm_scene_decide(scene, 0, yard->ids, count, (const float *)yard->carts, 4 * count, NULL, 0,
                           pushes, MOST_CARTS, NULL, 0, NULL));
    for (uint32_t i = 0; i < count; i++) rewards[i] = 1;
    check(lsm_scene_reward(scene, 0, yard->ids, count, rewards, NULL));
    for (uint32_t i = 0; i < count; i++) {
        Cart *cart = &yard->carts[i];
        if (!push_cart(cart, pushes[i])) {
            check(lsm_scene_end_episodes(scene, 0, &yard->ids[i], 1));
        } else if (++yard->ages[i] == CART_STEP_LIMIT) {
            check(lsm_scene_interrupt_episodes(scene, 0, &yard->ids[i], 1, (const float *)cart, 4));
        } else {
            continue;
        }
        *cart = new_cart(&yard->random);
        yard->ages[i] = 0;
    }
}

#endif
