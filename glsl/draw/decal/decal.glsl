// A decal is a box. Its sprite is projected along the box's front, onto whatever the scene's depth shows within it.
#ifndef DECAL_GLSL
#define DECAL_GLSL

#include "../quad/quad.glsl"

struct Decal {
    // Its middle in eye space, and from there to its right, its top and its front.
    vec3 center;
    mat3 axes;
    // The cosines, between its front and a surface's normal, at which it starts to fade and has faded.
    vec2 cosines;
    Style style;
};

Quad stand_in_for_decal(const Decal decal) {
    return Quad(decal.center, decal.axes[0], decal.axes[1], FORM_DECAL, length(decal.axes[2]), false, uvec2(0u), decal.style);
}

// The fifth row of a decal has its front.
Decal decal_in(const Head head, const uint handle) {
    mat3 axes = mat3(head.right, uintBitsToFloat(head.third), uintBitsToFloat(rows[row_of(handle) + 4u].xyz));
    return Decal(head.center, axes, uintBitsToFloat(head.last), head.style);
}

#ifdef WRITES_ROWS
void store_decal(const uint row, const Decal decal) {
    store_head(row, Head(decal.center, decal.axes[0], floatBitsToUint(decal.axes[1]), floatBitsToUint(decal.cosines), 0u, decal.style));
    rows[row + 4u] = uvec4(floatBitsToUint(decal.axes[2]), 0u);
}
#endif

#endif
