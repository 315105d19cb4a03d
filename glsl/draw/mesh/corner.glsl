// A vertex of a mesh.
#ifndef MESH_CORNER_GLSL
#define MESH_CORNER_GLSL

#include "../../rotation.glsl"
#include "../material/corner.glsl"
#include "placement.glsl"

// `src/asset/mesh/packed.rs` says what these mean.
struct PackedVertex {
    vec3 position;
    uint normal;
    vec2 uv;
    uint tangent;
    uint color;
};

// It is not of unit length.
vec3 normal_of(const PackedVertex vertex) {
    int word = int(vertex.normal);
    return vec3(bitfieldExtract(word, 0, 11), bitfieldExtract(word, 11, 11), bitfieldExtract(word, 22, 10) * 2);
}

// Takes a normal to eye space, but not to unit length. For axes at right angles, this is their inverse transpose.
vec3 placed_normal(const mat3 axes, const vec3 normal) {
    vec3 squares = vec3(dot(axes[0], axes[0]), dot(axes[1], axes[1]), dot(axes[2], axes[2]));
    return axes * (normal / squares);
}

// The sprite's right and top at a vertex, and its normal. Only maps need the first two to lie as the sprite does.
mat3 mesh_frame(const PackedVertex vertex, const mat3 axes, const vec3 normal) {
    mat2x3 along = mat2x3(0.0);
    if (HAS_EXTRA(EXTRA_MAPS)) {
        vec3 tangent = unpack_direction(vertex.tangent);
        along = axes * mat2x3(tangent, cross(normal_of(vertex), tangent) * (1.0 - 2.0 * float(vertex.tangent & 1u)));
    }
    vec3 right = direction_of(along[0]) + 1e-3 * mix(vec3(1.0, 0.0, 0.0), vec3(0.0, 1.0, 0.0), bvec3(abs(normal.x) > 0.7));
    right = direction_of(right - normal * dot(right, normal));
    return mat3(right, faceforward(cross(normal, right), along[1], cross(normal, right)), normal);
}

// `outward` is 1 for the front of a triangle, and −1 for its back.
Corner mesh_corner(const Placement placement, const PackedVertex vertex, const float outward, inout Style style) {
    Corner corner = corner_at(placement.origin + placement.axes * vertex.position);
    vec3 normal = placed_normal(placement.axes, normal_of(vertex));
    normal *= outward * inversesqrt(dot(normal, normal) + 1e-24);
    if (!HAS_ATLAS_PLACE) corner.place = vertex.uv;
    corner.cosine = dot(normal, ray_through(corner.point));
    corner.facing = abs(corner.cosine);
    corner.frame = mesh_frame(vertex, placement.axes, normal);
    corner.radius = 0.6 * placement.radius;

    vec4 color = unpackUnorm4x8(vertex.color);
    style.color *= color * color;
    if (!IS_SHADED) {
        // With only the sun, lighting the vertices is enough.
        style.color.rgb *= mix(vec3(1.0), view.ambient + view.light * max(dot(normal, view.to_light), 0.0), style.lit);
        style.lit = 0.0;
    }
    return corner;
}

#endif
