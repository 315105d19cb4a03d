// A particle, and its record in a pool.
#ifndef PARTICLE_GLSL
#define PARTICLE_GLSL

#include "curve.glsl"
#include "instance.glsl"

struct Particle {
    vec3 position;
    vec3 velocity;
    float age;
    float life;
    vec4 tint;
    uint id;
    uint kind;
    uint slot;
    // How often an immortal's age has started over.
    uint laps;
    // In long records: see `state.glsl`.
    uvec4 state;
};

// All else about a particle is drawn anew from its id whenever it is needed.
struct Record {
    uvec4 position_age;
    uvec4 velocity_id;
    // Life and tint count only if they can differ from what the id gives. If they cannot, the compute path
    // keeps just the owner, in a buffer of its own. An immortal's laps are added to the bits of its life.
    uvec4 owner_life_tint;
    uvec4 state;
};

const uint KIND_BITS = 8u;
// The age of a record that holds no particle: −1.
const uint DEAD = 0xbf800000u;
// An immortal's age starts over here, or a step would in time be lost in its rounding.
const float AGE_WRAP = 256.0;
const uint SCALED_SPEED = 0u;
const uint SCALED_LIFE = 1u;
const uint SCALED_SIZE = 2u;
const uint SCALED_COLOR = 3u;
const uint RECORD_ROWS = USES(USES_LONG_RECORDS) ? 4u : USES(USES_WIDE_RECORDS) ? 3u : 2u;

// The particle's own value of the range in one of its kind's rows.
float random_value(const Particle particle, const uint number) {
    return pick(row(particle.kind, number), derive(particle.id, number));
}

vec3 random_vector(const Particle particle, const uint number) {
    return vec3(random_value(particle, number), random_value(particle, number + 1u), random_value(particle, number + 2u));
}

vec3 least_vector(const Particle particle, const uint number) {
    return vec3(row(particle.kind, number).x, row(particle.kind, number + 1u).x, row(particle.kind, number + 2u).x);
}

// These skip the hash if no range in the group that `feature` names is random. They are macros so that the test of the
// feature is a constant, and the branch that is not taken can be removed.
#define RANDOM_VALUE_IF(feature, particle, number) (USES(feature) ? random_value(particle, number) : row(particle.kind, number).x)
#define RANDOM_VECTOR_IF(feature, particle, number) (USES(feature) ? random_vector(particle, number) : least_vector(particle, number))

// What `scale_by` multiplies a value by.
vec4 scaled_by(const Particle particle, const uint which) {
    if (!USES(USES_SCALE_BY)) return vec4(1.0);
    float index = row(particle.kind, ROW_SCALE_BY)[which];
    return mix(table[instances[particle.slot].parameter_row + uint(max(index, 0.0))], vec4(1.0), bvec4(index < 0.0));
}

vec4 base_color(const Particle particle) {
    vec3 color = RANDOM_VECTOR_IF(USES_RANDOM_LOOK, particle, ROW_COLOR);
    vec4 own = max(vec4(color, RANDOM_VALUE_IF(USES_RANDOM_LOOK, particle, ROW_COLOR + 3u)), 0.0);
    if (USES(USES_PALETTE)) own *= curve_at(particle.kind, CURVE_PALETTE, unit(derive(particle.id, SALT_PALETTE)));
    return own * particle.tint * scaled_by(particle, SCALED_COLOR);
}

float progress_of(const Particle particle) {
    return clamp(particle.age / particle.life, 0.0, 1.0);
}

// Before its instance's scale, and the curves that only its look follows.
float size_of(const Particle particle) {
    float size = RANDOM_VALUE_IF(USES_RANDOM_LOOK, particle, ROW_SIZE) * size_over_life(particle.kind, progress_of(particle));
    return size * scaled_by(particle, SCALED_SIZE).x;
}

// The whole of its life, before anything shortened it.
float full_life(const Particle particle) {
    return RANDOM_VALUE_IF(USES_RANDOM_LIFE, particle, ROW_LIFE) * scaled_by(particle, SCALED_LIFE).x;
}

// How long before the end of the step an immortal died. It is negative while it lives.
float since_immortal_end(const Particle particle) {
    float since_end = instances[particle.slot].since_end;
    if (USES(USES_FADES)) since_end -= row(particle.kind, ROW_FADES).y;
    return since_end;
}

float whole_age(const Particle particle) {
    return particle.age + AGE_WRAP * float(particle.laps);
}

// A count of cycles, which stays precise however large it is.
struct Cycles {
    uint whole;
    float rest;
};

// Those at `rate` a second in a particle's laps.
Cycles cycles_in_laps(const Particle particle, const float rate) {
    if (!USES(USES_IMMORTALS)) return Cycles(0u, 0.0);
    float rest = fract(rate * AGE_WRAP) * float(particle.laps);
    return Cycles(uint(int(floor(rate * AGE_WRAP))) * particle.laps + uint(rest), fract(rest));
}

// The same in its whole life, but for a whole number.
float phase_of(const Particle particle, const float rate) {
    return cycles_in_laps(particle, rate).rest + particle.age * rate;
}

uint owner_of(const uint slot, const uint kind) {
    return slot << KIND_BITS | kind;
}

Particle unpack_particle(const Record record) {
    Particle particle;
    particle.position = uintBitsToFloat(record.position_age.xyz);
    particle.age = uintBitsToFloat(record.position_age.w);
    particle.velocity = uintBitsToFloat(record.velocity_id.xyz);
    particle.id = record.velocity_id.w;
    particle.kind = record.owner_life_tint.x & ((1u << KIND_BITS) - 1u);
    particle.slot = record.owner_life_tint.x >> KIND_BITS;
    if (USES(USES_MANY_EFFECTS)) first_row = instances[particle.slot].first_row;
    particle.life = uintBitsToFloat(record.owner_life_tint.y);
    particle.tint = vec4(1.0);
    if (USES(USES_STORED_TRAITS)) {
        particle.tint = unpack_color(record.owner_life_tint.zw);
    } else {
        particle.life = RANDOM_VALUE_IF(USES_RANDOM_LIFE, particle, ROW_LIFE);
    }
    particle.laps = 0u;
    particle.state = record.state;
    if (USES(USES_IMMORTALS)) {
        particle.laps = max(record.owner_life_tint.y, floatBitsToUint(HUGE)) - floatBitsToUint(HUGE);
        // Its kind may have been replaced by a mortal one.
        particle.life = mix(particle.life, row(particle.kind, ROW_LIFE).x, particle.life >= HUGE);
    }
    return particle;
}

Record pack_particle(const Particle particle) {
    uint laps = particle.laps * uint(particle.life >= HUGE);
    return Record(
        floatBitsToUint(vec4(particle.position, particle.age)),
        uvec4(floatBitsToUint(particle.velocity), particle.id),
        uvec4(owner_of(particle.slot, particle.kind), floatBitsToUint(particle.life) + laps, pack_color(particle.tint)),
        particle.state);
}

#endif
