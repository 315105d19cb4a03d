// Evenly timed births of one kind from one moving point.
#ifndef BIRTH_REQUEST_GLSL
#define BIRTH_REQUEST_GLSL

#include "../features.glsl"
#include "../random.glsl"

// Whether a parent's velocity can jump while it lays a trail.
const bool MAY_KINK = (uint(USES(TRAILS)) & uint(USES(SLICES))) != 0u;

// The point follows a parabola. If `interval` is negative, it follows two straight lines instead, which meet at `position`:
// `velocity` is then that before the kink, and `acceleration` is the velocity after it.
//
// With a count of 0 it reports an event instead: `first_number` is which, `key` the particle's id, `interval`
// its age, and `acceleration` the normal. Children that come all at once have that normal too.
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
    // No birth comes later than this after the point is at `position`.
    float latest;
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
    uint total;
    vec3 angular_velocity;
    uint strand;
    uint first_order;
    float travelled;
    float travel_step;
    uint left_out;
};

// Moves every other birth by up to `jitter` intervals. Each gap is then uniform over its range, and any
// birth's time is known without those before it.
float jitter_of(const uint key, const uint number, const float jitter) {
    return float(number & 1u) * jitter * (2.0 * unit(derive(~key, number)) - 1.0);
}

// How many children a trail has had `age` seconds after the start of the pair of births numbered `first_pair`.
uint trail_length(const float age, const uint first_pair, const uint key, const float interval, const float jitter) {
    float intervals = max(age, 0.0) / interval;
    uint even = 2u * uint(intervals / 2.0);
    float odd = float(even + 1u) + jitter_of(key, 2u * first_pair + even + 1u, jitter);
    return even + uint(float(even) < intervals) + uint(odd < intervals);
}

#endif
