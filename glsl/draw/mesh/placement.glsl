// Where one particle puts its mesh. It is worked out once, and all the mesh's vertices read it.
#ifndef PLACEMENT_GLSL
#define PLACEMENT_GLSL

#include "../quad/quad.glsl"

struct Placement {
    // From the mesh's own space to eye space. The axes are at right angles.
    vec3 origin;
    mat3 axes;
    // The middle of the mesh's box in its own space, and how far the mesh reaches from there in eye space.
    vec3 middle;
    float radius;
    // Where the mesh starts in the buffer of arrays.
    uint block;
    bool is_two_sided;
    Style style;
};

Quad stand_in_for_mesh(const Placement placement) {
    // A square of about the area that it covers.
    vec3 right = vec3(0.6 * placement.radius, 0.0, 0.0);
    return Quad(placement.origin + placement.axes * placement.middle, right, right.yxz, FORM_MESH, placement.radius, false, uvec2(0u), placement.style);
}

// The fifth row of a mesh has its third axis and its block.
Placement placement_in(const Head head, const uint handle) {
    uvec4 last = rows[row_of(handle) + 4u];
    vec4 sphere = vec4(unpackHalf2x16(head.last.x), unpackHalf2x16(head.last.y));
    mat3 axes = mat3(head.right, uintBitsToFloat(head.third), uintBitsToFloat(last.xyz));
    return Placement(head.center, axes, sphere.xyz, sphere.w, last.w >> 1, bool(last.w & 1u), head.style);
}

#ifdef WRITES_ROWS
void store_placement(const uint row, const Placement placement) {
    // The radius allows for the rounding of both.
    float radius = 1.002 * placement.radius + 1e-3 * length(placement.axes * placement.middle);
    vec4 sphere = clamp(vec4(placement.middle, radius), -6e4, 6e4);
    uvec2 packed_sphere = uvec2(packHalf2x16(sphere.xy), packHalf2x16(sphere.zw));
    store_head(row, Head(placement.origin, placement.axes[0], floatBitsToUint(placement.axes[1]), packed_sphere, 0u, placement.style));
    rows[row + 4u] = uvec4(floatBitsToUint(placement.axes[2]), placement.block << 1 | uint(placement.is_two_sided));
}
#endif

#endif
