// Directions, and rotations as quaternions.
#ifndef ROTATION_GLSL
#define ROTATION_GLSL

#include "bindings.glsl"

const vec4 NO_TURN = vec4(0.0, 0.0, 0.0, 1.0);
const vec3 UP = vec3(0.0, 1.0, 0.0);

vec4 conjugate(const vec4 quaternion) {
    return vec4(-quaternion.xyz, quaternion.w);
}

vec3 rotate(const vec4 quaternion, const vec3 vector) {
    return vector + 2.0 * cross(quaternion.xyz, cross(quaternion.xyz, vector) + quaternion.w * vector);
}

// First `b`, then `a`.
vec4 compose(const vec4 a, const vec4 b) {
    return vec4(a.w * b.xyz + b.w * a.xyz + cross(a.xyz, b.xyz), a.w * b.w - dot(a.xyz, b.xyz));
}

mat3 axes_of(const vec4 quaternion) {
    return mat3(rotate(quaternion, vec3(1.0, 0.0, 0.0)), rotate(quaternion, UP), rotate(quaternion, vec3(0.0, 0.0, 1.0)));
}

// The least turn of +Y to a unit vector, and none for zero. To −Y it is round X.
vec4 turn_from_up(const vec3 to) {
    vec4 turn = vec4(to.z, 0.0, -to.x, 1.0 + to.y);
    return normalize(mix(turn, vec4(1.0, 0.0, 0.0, 0.0), bvec4(dot(turn, turn) < 1e-7)));
}

// Turns a rotation further, until it takes +Y to a vector.
vec4 aimed(const vec4 quaternion, const vec3 to) {
    return compose(quaternion, turn_from_up(direction_of(rotate(conjugate(quaternion), to))));
}

// Does what `aimed` does, but by a pitch and then a yaw. X stays level, so a mesh has the same side up on every heading.
vec4 aimed_level(const vec4 quaternion, const vec3 to) {
    vec3 heading = direction_of(rotate(conjugate(quaternion), to));
    // The nudge settles the yaw of what goes straight up or down.
    vec3 level = direction_of(vec3(heading.x, 0.0, heading.z + 1e-5));
    vec4 yaw = vec4(0.0, level.x, 0.0, 1.0 + level.z);
    yaw = normalize(mix(yaw, vec4(UP, 0.0), bvec4(dot(yaw, yaw) < 1e-7)));
    return compose(compose(quaternion, yaw), turn_from_up(vec3(0.0, heading.y, length(heading.xz))));
}

// Uniform over the part of a sphere between two heights.
vec3 on_zone(const vec2 shares, const float highest, const float lowest) {
    float height = mix(highest, lowest, shares.y);
    vec2 around = vec2(cos(TAU * shares.x), sin(TAU * shares.x)) * sqrt(max(1.0 - height * height, 0.0));
    return vec3(around.x, height, around.y);
}

// As a point of an unfolded octahedron, which keeps the axes exact.
uint pack_direction(const vec3 direction) {
    vec3 point = direction / max(dot(abs(direction), vec3(1.0)), 1e-20);
    return packSnorm2x16(mix(point.xz, (1.0 - abs(point.zx)) * (step(0.0, point.xz) * 2.0 - 1.0), bvec2(point.y < 0.0)));
}

vec3 unpack_direction(const uint word) {
    vec2 unfolded = unpackSnorm2x16(word);
    float height = 1.0 - abs(unfolded.x) - abs(unfolded.y);
    unfolded -= max(-height, 0.0) * (step(0.0, unfolded) * 2.0 - 1.0);
    return normalize(vec3(unfolded.x, height, unfolded.y));
}

#endif
