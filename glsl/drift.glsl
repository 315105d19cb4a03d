// A kind's `orbit` and `radial_velocity`. They move a particle without being part of the velocity in its record.
#ifndef DRIFT_GLSL
#define DRIFT_GLSL

#include "space.glsl"

struct Drift {
    // From the instance to the particle, and the axis of the orbit.
    vec3 away;
    vec3 axis;
    // In radians a second, and in metres a second.
    float turning;
    float outward;
};

// The drift in the middle of the particle's next `seconds`. Those start `remaining` seconds before the end of the step.
Drift drift_of(const Particle particle, const float seconds, const float remaining) {
    Frame frame = instance_frame_at(particle, remaining - 0.5 * seconds);
    float progress = progress_at(particle, particle.age + 0.5 * seconds, remaining - 0.5 * seconds);
    return Drift(
        particle.position - frame.origin, rotate(with_own_rotation(particle, frame.rotation), UP),
        DRAW(particle, motion.orbit) * CURVE_AT(kinds[particle.kind].motion.orbit_over_life, progress).x,
        DRAW(particle, motion.radial_velocity) * CURVE_AT(kinds[particle.kind].motion.radial_velocity_over_life, progress).x * birth_scale_of(particle));
}

// The mean velocity of a drift over some seconds, so that an orbit keeps its radius however long they are. With 0 it is the velocity
// at that moment. What drifts inward stops at the centre.
vec3 velocity_of(const Drift drift, const float seconds) {
    vec3 sideways = cross(drift.axis, drift.away);
    // These are sin(x) / x and (1 − cos(x)) / x, by their series where those forms would lose their digits.
    float angle = drift.turning * seconds;
    float wrapped = mod(angle + 0.5 * TAU, TAU) - 0.5 * TAU;
    vec2 series = vec2(1.0, 0.5 * angle) * (1.0 - angle * angle * (vec2(1.0 / 6.0, 1.0 / 12.0) - angle * angle * vec2(1.0 / 120.0, 1.0 / 360.0)));
    vec2 shares = mix(vec2(sin(wrapped), 1.0 - cos(wrapped)) / angle, series, bvec2(abs(angle) < 0.5));
    vec3 orbiting = drift.turning * (sideways * shares.x + cross(drift.axis, sideways) * shares.y);
    return orbiting + direction_of(drift.away + orbiting * seconds) * max(drift.outward, -length(drift.away) / max(seconds, 1e-3));
}

#endif
