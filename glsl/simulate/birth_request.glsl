// Evenly timed births of one kind from one moving point.
#ifndef BIRTH_REQUEST_GLSL
#define BIRTH_REQUEST_GLSL

#include "../particle.glsl"

// With a count of 0 it reports an event instead: `first_number` is which, `key` the particle's id, `interval`
// its age, and `acceleration` the normal.
struct BirthRequest {
    vec3 position;
    // Seconds from when the point is at `position` to the end of the step.
    float remaining;
    vec3 velocity;
    float interval;
    vec3 acceleration;
    // Seconds from when the point is at `position` to the first birth.
    float delay;
    uint key;
    uint first_number;
    uint count;
    uint owner;
    uvec2 tint;
    float jitter;
    uint unused;
};

// `src/emission/records.rs` says what these mean.
struct EmitterRequest {
    vec3 position;
    float remaining;
    vec3 stride;
    float interval;
    vec3 velocity;
    uint births_before;
    uint key;
    uint first_number;
    uint count;
    uint owner;
    vec4 rotation;
    vec3 added_velocity;
    vec3 angular_velocity;
};

// Moves every other birth by up to `jitter` intervals. Each gap is then uniform over its range, and any
// birth's time is known without those before it.
float jitter_of(uint key, uint number, float jitter) {
    return float(number & 1u) * jitter * (2.0 * unit(derive(~key, number)) - 1.0);
}

#endif
