// A particle, and how it is made from its record.
#ifndef PARTICLE_GLSL
#define PARTICLE_GLSL

#include "curve.glsl"
#include "instance.glsl"
#include "record.glsl"

struct Particle {
    vec3 position;
    vec3 velocity;
    float age;
    float life;
    // As `pack_color` packs it. It counts only with STORED_TRAITS.
    uvec2 tint;
    uint id;
    // Its kind's index in `kinds`, and that kind's place among those of its effect.
    uint kind;
    uint kind_number;
    uint slot;
    // How often an immortal's age has started over.
    uint laps;
    // In long records: see `state.glsl`.
    uvec4 state;
    // For an effect's own code: a vector that is its to use, and the number of the birth among those of its source.
    vec4 own_data;
    uint birth_index;
};

// A particle's own value of a range of its kind's. The hash is skipped unless the kind has the feature, which stands for some of its
// ranges being random. This is a macro so that a test that is a constant is seen to be one.
#define DRAW_IF(feature, particle, key) \
    (KIND_HAS((particle).kind, feature) ? draw(kinds[(particle).kind].key, (particle).id) : kinds[(particle).kind].key.least)
#define DRAW(particle, key) draw(kinds[(particle).kind].key, (particle).id)
#define DRAW_LOOK(particle, key) DRAW_IF(RANDOM_LOOK, particle, look.key)
// The value that the particle with this id takes from a range of a force or of a collider.
#define DRAW_MOTION(range, id) (USES(RANDOM_MOTION) ? draw(range, id) : (range).least)
// A particle's value of a look key that `PlainLook` holds too. A kind with no random look reads it from there, which takes fewer loads.
#define DRAW_PLAIN(particle, key) (KIND_HAS((particle).kind, RANDOM_LOOK) ? DRAW(particle, look.key) : kinds[(particle).kind].plain_look.key)

// The value of one of its instance's parameters, or 1 for NO_PARAMETER.
vec4 parameter_or_one(const Particle particle, const uint index) {
    bool is_none = index == NO_PARAMETER;
    return mix(instance_rows[instances[particle.slot].parameter_row + index * uint(!is_none)], vec4(1.0), bvec4(is_none));
}

// What `scale_by` multiplies one of a particle's values by.
#define SCALED_BY(particle, key) \
    (KIND_HAS((particle).kind, SCALE_BY) ? parameter_or_one(particle, kinds[(particle).kind].scale_by.key) : vec4(1.0))

vec4 tint_of(const Particle particle) {
    if (!USES(STORED_TRAITS)) return vec4(1.0);
    // A newborn's is a constant, of which lavapipe 22.3 would unpack only the lower halves.
    return vec4(unpack_color(particle.tint).xz, unpack_color(particle.tint >> 16).xz).xzyw;
}

vec4 base_color(const Particle particle) {
    vec4 own = max(DRAW_LOOK(particle, color), 0.0);
    if (KIND_HAS(particle.kind, PALETTE)) own *= CURVE_AT(kinds[particle.kind].look.palette, unit(derive(particle.id, SALT_PALETTE)));
    return own * tint_of(particle) * SCALED_BY(particle, color);
}

// Its life as its id gives it, before any parameter.
float drawn_life(const Particle particle) {
    return USES(RANDOM_LIFE) ? DRAW(particle, life) : kinds[particle.kind].life.least;
}

// The whole of its life, before anything shortened it.
float full_life(const Particle particle) {
    return drawn_life(particle) * SCALED_BY(particle, life).x;
}

// How long before the end of the step an immortal died. It is negative while it lives.
float since_immortal_end(const Particle particle) {
    float since_end = instances[particle.slot].since_end;
    if ((USED_FADES | USED_PHASES) != 0u) since_end -= kinds[particle.kind].lingering;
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
    if (!USES(IMMORTALS)) return Cycles(0u, 0.0);
    float rest = fract(rate * AGE_WRAP) * float(particle.laps);
    return Cycles(uint(int(floor(rate * AGE_WRAP))) * particle.laps + uint(rest), fract(rest));
}

// The same in its whole life, but for a whole number.
float phase_of(const Particle particle, const float rate) {
    return cycles_in_laps(particle, rate).rest + particle.age * rate;
}

// How far along its curves an immortal with phases is.
float progress_in_phases(Particle particle, const float age, const float remaining) {
    PhasesKeys phases = kinds[particle.kind].phases;
    float in_outro = max(instances[particle.slot].since_end - remaining, 0.0);
    // This is how long it had held when its outro began.
    particle.age = age - in_outro - phases.intro;
    float in_intro = phases.hold.x * max(1.0 + whole_age(particle) / max(phases.intro, 1e-6), 0.0);
    float held = mix(phases.hold.x, phases.hold.y, fract(phase_of(particle, 1.0 / phases.period)));
    return mix(mix(held, in_intro, whole_age(particle) < 0.0), 1.0, min(in_outro / max(phases.outro, 1e-6), 1.0));
}

// How far along its curves a particle is at an age, which it has `remaining` seconds before the end of the step.
float progress_at(const Particle particle, const float age, const float remaining) {
    return KIND_HAS(particle.kind, PHASES) ? progress_in_phases(particle, age, remaining) : clamp(age / max(particle.life, 1e-20), 0.0, 1.0);
}

float progress_of(const Particle particle) {
    return progress_at(particle, particle.age, 0.0);
}

// A particle's size before its instance's scale, and before the curves that only its look follows.
float size_of(const Particle particle) {
    float size = DRAW_PLAIN(particle, size);
    if (KIND_HAS(particle.kind, SIZE_CURVE)) size *= CURVE_AT(kinds[particle.kind].look.size_over_life, progress_of(particle)).x;
    return size * SCALED_BY(particle, size).x;
}

uint owner_of(const uint slot, const uint kind_number) {
    return slot << KIND_BITS | kind_number;
}

// The index in `kinds` of another kind of a particle's effect.
uint sibling_kind(const Particle particle, const uint kind_number) {
    return particle.kind - particle.kind_number + kind_number;
}

Particle unpack_particle(const Record record) {
    Particle particle;
    particle.position = uintBitsToFloat(record.position_age.xyz);
    particle.age = uintBitsToFloat(record.position_age.w);
    particle.velocity = uintBitsToFloat(record.velocity_id.xyz);
    particle.id = record.velocity_id.w;
    particle.slot = USES(SOLE_OWNER) ? 0u : record.owner_life_tint.x >> KIND_BITS;
    // An instance that has been removed may have lost its kinds. Its last particles then take another effect's first.
    uint first_and_last = USES(SOLE_OWNER) ? SOLE_KIND << KIND_BITS : instances[particle.slot].kinds;
    particle.kind_number = USES(MIXED_KINDS) ? min(record.owner_life_tint.x & KIND_MASK, first_and_last & KIND_MASK) : 0u;
    particle.kind = (first_and_last >> KIND_BITS) + particle.kind_number;
    particle.life = USES(STORED_TRAITS) ? uintBitsToFloat(record.owner_life_tint.y) : drawn_life(particle);
    particle.tint = USES(STORED_TRAITS) ? record.owner_life_tint.zw : WHITE;
    particle.laps = 0u;
    particle.state = record.state;
    particle.own_data = uintBitsToFloat(record.own_data);
    particle.birth_index = record.birth_index;
    if (USES(IMMORTALS)) {
        particle.laps = max(record.owner_life_tint.y, floatBitsToUint(HUGE)) - floatBitsToUint(HUGE);
        // Its kind may have been replaced by a mortal one.
        particle.life = mix(particle.life, kinds[particle.kind].life.least, particle.life >= HUGE);
    }
    return particle;
}

// A particle of which only the id and the owner are known so far.
Particle blank_particle(const uint id, const uint owner) {
    return unpack_particle(Record(uvec4(0u), uvec4(0u, 0u, 0u, id), uvec4(owner, 0u, 0u, 0u), uvec4(0u), uvec4(0u), 0u));
}

Record pack_particle(const Particle particle) {
    uint laps = particle.laps * uint(particle.life >= HUGE);
    return Record(
        floatBitsToUint(vec4(particle.position, particle.age)),
        uvec4(floatBitsToUint(particle.velocity), particle.id),
        uvec4(owner_of(particle.slot, particle.kind_number), floatBitsToUint(particle.life) + laps, particle.tint),
        particle.state, floatBitsToUint(particle.own_data), particle.birth_index);
}

#endif
