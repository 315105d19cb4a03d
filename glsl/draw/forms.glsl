// The true forms of the entries of a list that are no quads. They are among the extras of the quad that stands in for each,
// and `first` is always its `extras`.
#ifndef FORMS_GLSL
#define FORMS_GLSL

#include "quad.glsl"

// A cut across a ribbon, in eye space. A segment joins two, and shares each with a neighbour.
struct Section {
    vec3 center;
    // From there to an edge.
    vec3 side;
    vec4 color;
    // In sprites, and as a share of the band, from the head.
    float tiles;
    float along;
    float progress;
    float dissolve;
};

// Some patches of one side of a mesh, in eye space.
struct MeshPart {
    vec3 origin;
    mat3 axes;
    uint first_patch;
    uint patches;
    bool is_back;
};

uvec4 row_of(const vec3 vector, const uint word) {
    return uvec4(floatBitsToUint(vector), word);
}

#ifdef WRITES_FORMS
// Two rows for each end, and then both colours.
void store_section(const uint first, const uint end, const Section section) {
    uint shares = packUnorm2x16(vec2(section.along, 0.0)) | packUnorm4x8(vec4(0.0, 0.0, section.progress, section.dissolve));
    uvec2 color = pack_color(section.color);
    quad_rows[first + 2u * end] = row_of(section.center, floatBitsToUint(section.tiles));
    quad_rows[first + 2u * end + 1u] = row_of(section.side, shares);
    quad_rows[first + 4u][2u * end] = color.x;
    quad_rows[first + 4u][2u * end + 1u] = color.y;
}

void store_part(const uint first, const MeshPart part) {
    quad_rows[first] = row_of(part.origin, part.first_patch);
    quad_rows[first + 1u] = row_of(part.axes[0], part.patches);
    quad_rows[first + 2u] = row_of(part.axes[1], uint(part.is_back));
    quad_rows[first + 3u] = row_of(part.axes[2], 0u);
}
#else
Section load_section(const uint first, const uint end) {
    uvec4 center = quad_rows[first + 2u * end];
    uvec4 side = quad_rows[first + 2u * end + 1u];
    uvec4 colors = quad_rows[first + 4u];
    return Section(
        uintBitsToFloat(center.xyz), uintBitsToFloat(side.xyz), unpack_color(mix(colors.xy, colors.zw, bvec2(end))),
        uintBitsToFloat(center.w), unpackUnorm2x16(side.w).x, unpackUnorm4x8(side.w).z, unpackUnorm4x8(side.w).w);
}

MeshPart load_part(const uint first) {
    uvec4 origin = quad_rows[first];
    uvec4 x = quad_rows[first + 1u];
    uvec4 y = quad_rows[first + 2u];
    mat3 axes = mat3(uintBitsToFloat(x.xyz), uintBitsToFloat(y.xyz), uintBitsToFloat(quad_rows[first + 3u].xyz));
    return MeshPart(uintBitsToFloat(origin.xyz), axes, origin.w, x.w, y.w != 0u);
}
#endif

#endif
