// Evenly timed births of one kind from one moving point. `src/emission/records.rs` says more.
#ifndef BIRTH_REQUEST_GLSL
#define BIRTH_REQUEST_GLSL

#include "../particle.glsl"

struct BirthRequest {
    vec3 position;
    float remaining;
    vec3 velocity;
    float interval;
    vec3 acceleration;
    float delay;
    uint key;
    uint first_number;
    uint count;
    uint owner;
    uvec2 tint;
    float jitter;
    uint births_before;
};

// Moves every other birth by up to `jitter` intervals. Each gap is then uniform over its range, and any
// birth's time is known without those before it.
float jitter_of(uint key, uint number, float jitter) {
    return float(number & 1u) * jitter * (2.0 * unit(derive(~key, number)) - 1.0);
}

#endif
