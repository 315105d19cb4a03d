// The maps that shade an entry of a list. They take MAP_ROWS of its rows.
#ifndef MAPS_GLSL
#define MAPS_GLSL

#include "../list/rows.glsl"

struct Maps {
    // The frame and the next one in each map, as in `atlas.glsl`.
    uvec2 first;
    uvec2 second;
    uvec2 motion;
    // Four bits each, for where the two maps have right, top, front, left, bottom, back, opacity and emission.
    uint channels;
    // MAP_ bits.
    uint flags;
    // In frames, for a motion vector of 1.
    vec2 motion_scale;
    vec3 emission;
    float distortion;
};

const Maps NO_MAPS = Maps(uvec2(0u), uvec2(0u), uvec2(0u), 0u, 0u, vec2(0.0), vec3(0.0), 0.0);

#ifdef WRITES_ROWS
void store_maps(const uint first, const Maps maps) {
    rows[first] = uvec4(maps.first, maps.second);
    rows[first + 1u] = uvec4(maps.motion, maps.channels, maps.flags);
    rows[first + 2u] = uvec4(pack_color(vec4(maps.emission, maps.distortion)), packHalf2x16(maps.motion_scale), 0u);
}
#else
Maps load_maps(const uint first) {
    uvec4 middles = rows[first];
    uvec4 more = rows[first + 1u];
    uvec4 numbers = rows[first + 2u];
    vec4 color = unpack_color(numbers.xy);
    return Maps(middles.xy, middles.zw, more.xy, more.z, more.w, unpackHalf2x16(numbers.z), color.rgb, color.a);
}
#endif

// One of the `channels`. One that neither map has is 1.
float channel(const Maps maps, const vec4 first, const vec4 second, const uint number) {
    uint code = maps.channels >> 4u * number & 15u;
    vec4 texel = mix(first, second, bvec4(code >= 4u));
    vec2 pair = mix(texel.xy, texel.zw, bvec2((code & 2u) != 0u));
    return mix(mix(pair.x, pair.y, (code & 1u) != 0u), 1.0, code >= 8u);
}

#endif
