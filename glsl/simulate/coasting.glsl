// Motion under constant acceleration and linear drag. It is solved exactly, so that the length of a step makes no difference.
#extension GL_EXT_control_flow_attributes : require
#include "../particle.glsl"

// Returns two factors for the acceleration at the start of a move, drag included. The first gives what the move adds to the final
// velocity, and the second what it adds to the mean velocity.
vec2 gains_of(const float drag, const float seconds) {
    if (!USES(DRAG)) return vec2(1.0, 0.5) * seconds;
    // They are (1 − e^−x) / x and (x − 1 + e^−x) / x², times the seconds. Their series serve where those forms would cancel.
    float x = drag * seconds;
    float series = (0.5 - x * (1.0 / 6.0)) + x * x * ((1.0 / 24.0 - x * (1.0 / 120.0)) + x * x * (1.0 / 720.0));
    vec2 gains = vec2(1.0 - x * series, series) * seconds;
    // Few particles have so strong a drag, so this is worth a branch.
    [[dont_flatten]] if (x >= 0.25) {
        float decayed = (1.0 - exp(-x)) / x;
        gains = vec2(decayed, (1.0 - decayed) / x) * seconds;
    }
    return gains;
}

vec3 with_drag(const vec3 acceleration, const float drag, const vec3 velocity) {
    return USES(DRAG) ? acceleration - drag * velocity : acceleration;
}

Particle integrated(Particle particle, vec3 acceleration, const float drag, const float seconds) {
    vec2 gains = gains_of(drag, seconds);
    acceleration = with_drag(acceleration, drag, particle.velocity);
    particle.position += (particle.velocity + acceleration * gains.y) * seconds;
    particle.velocity += acceleration * gains.x;
    particle.age += seconds;
    return particle;
}
