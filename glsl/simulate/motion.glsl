// A particle's way through one slice of a step.
#include "bounce.glsl"
#include "forces.glsl"

// Ends the move from `before` where it first meets a kill volume.
void meet_kills(inout Particle particle, const Particle before, const float remaining, inout Outcome outcome) {
    Move move = move_of(before.position, particle.position, particle.age - before.age, remaining);
    float share = nearest_solid(particle, move, 0.0, true).hit.share;
    if (share < MISS) {
        particle.position = mix(before.position, particle.position, share);
        particle.velocity = mix(before.velocity, particle.velocity, share);
        particle.age = mix(before.age, particle.age, share);
        outcome.has_died = true;
    }
}

// What multiplies `radial`, `tangential`, `thrust` and `damping`.
vec4 steering_curves_at(const uint kind, const float progress) {
    return vec4(
        CURVE_AT(kinds[kind].motion.radial_over_life, progress).x, CURVE_AT(kinds[kind].motion.tangential_over_life, progress).x,
        CURVE_AT(kinds[kind].motion.thrust_over_life, progress).x, CURVE_AT(kinds[kind].motion.damping_over_life, progress).x);
}

// Adds what depends on the velocity, and on the way from the instance. Where damping would turn the particle back, or it
// would pass its limit, one acceleration takes it straight to where its velocity must end.
void steer(inout Particle particle, inout vec3 acceleration, inout float drag, const float pace, const float seconds, const float remaining) {
    float scale = birth_scale_of(particle);
    float limit = speed_limit(particle);
    particle.velocity *= min(limit / max(length(particle.velocity), 1e-9), 1.0);
    Frame frame = instance_frame_at(particle, remaining - 0.5 * seconds);
    vec3 away = particle.position + particle.velocity * (0.5 * seconds) - frame.origin;
    vec4 curves = vec4(1.0);
    if (KIND_HAS(particle.kind, STEERING_CURVES)) curves = steering_curves_at(particle.kind, progress_at(particle, particle.age + 0.5 * seconds, remaining - 0.5 * seconds));
    acceleration += scale * pace * (DRAW(particle, motion.radial) * curves.x * direction_of(away)
        + DRAW(particle, motion.tangential) * curves.y * direction_of(cross(rotate(with_own_rotation(particle, frame.rotation), UP), away)));

    float thrust = scale * pace * (DRAW(particle, motion.thrust) * curves.z - DRAW(particle, motion.damping) * curves.w);
    vec3 unhindered = integrated(particle, acceleration, drag, seconds).velocity;
    vec3 push = thrust * direction_of(particle.velocity + unhindered);
    vec3 last = unhindered + push * seconds;
    bool stops = length(unhindered) < -thrust * seconds;
    bool is_held = any(bvec2(stops, length(last) > limit));
    vec3 held = (only_if(!stops, direction_of(last) * limit) - particle.velocity) / max(seconds, 1e-9);
    acceleration = mix(acceleration + push, held, bvec3(is_held));
    drag *= float(!is_held);
}

Outcome move_through_slice(inout Particle particle, vec3 acceleration, float drag, const float seconds, const float remaining, const bool is_real) {
    Outcome outcome = NOTHING;
    Particle before = particle;
    if (KIND_HAS(particle.kind, FORCES)) acceleration += forces_at(particle, seconds, remaining, drag);
    float pace = 1.0;
    if (KIND_HAS(particle.kind, SPEED_CURVE)) {
        pace = pace_at(particle, before.age + 0.5 * seconds, remaining - 0.5 * seconds);
        particle.velocity *= pace / pace_at(particle, before.age, remaining);
        acceleration *= pace;
    }
    if (KIND_HAS(particle.kind, STEERING)) steer(particle, acceleration, drag, pace, seconds, remaining);
    // The drift is part of the velocity for the length of the move, so that colliders meet it too. Drag must not slow it.
    vec3 drift = vec3(0.0);
    if (KIND_HAS(particle.kind, DRIFT)) {
        drift = velocity_of(drift_of(particle, seconds, remaining), seconds);
        particle.velocity += drift;
        acceleration += drag * drift;
    }
    if (KIND_HAS(particle.kind, COLLIDERS)) {
        move_among_colliders(particle, acceleration, drag, seconds, remaining, is_real, outcome);
        // A follower has no colliders. Saying so frees its carrier's registers while they are searched.
        carrier = NO_CARRIER;
    } else {
        particle = integrated(particle, acceleration, drag, seconds);
    }
    if (USES(DRIFT)) particle.velocity -= drift;
    if (KIND_HAS(particle.kind, SPEED_CURVE)) particle.velocity *= pace_at(before, particle.age, remaining - (particle.age - before.age)) / pace;
    if (KIND_HAS(particle.kind, HEADINGS)) note_heading(particle, particle.velocity + drift, least_heading_speed(particle, acceleration));
    if (KIND_HAS(particle.kind, KILLS)) meet_kills(particle, before, remaining, outcome);
    return outcome;
}
