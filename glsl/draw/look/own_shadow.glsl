// Keeps an opaque particle that turns to the camera out of its own shadow.
//
// In the shadow map such a particle is turned to the sun, so the two versions of it cut through each other. It therefore looks up
// its shadow at a point that is lifted toward the sun, by as much as its caster can be in front of it.
#include "orient.glsl"
#include "../quad/quad.glsl"

bool turns_to_camera(const uint kind, const bool is_mesh) {
    uint facing = kinds[kind].look.facing;
    return any(bvec3(facing <= FACING_AXIS, facing == FACING_UPRIGHT, all(bvec2(facing == FACING_VELOCITY, !is_mesh))));
}

// The lift for a flat particle. Its caster is a square of side `width`, drawn out along `span`, and passes through a point from
// which the quad's middle is `offset`.
float lift_of_flat(const Quad quad, const vec3 offset, const vec3 span, const float width) {
    vec3 sun = view.to_light;
    vec3 along = direction_of(span);
    float share = length(span) / max(length(span) + width * length(cross(along, sun)), 1e-20);
    vec3 normal = direction_of(sun - along * (dot(along, sun) * share));
    float behind = abs(dot(quad.right, normal)) + abs(dot(quad.up, normal)) + quad.thickness - dot(offset, normal);
    return max(behind, 0.0) / max(dot(normal, sun), 0.1);
}

// The lift for a particle that may be turned any way within a ball.
float lift_of_ball(const float radius) {
    return 2.0 * radius;
}
