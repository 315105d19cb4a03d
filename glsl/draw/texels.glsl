// The texels of the atlases.
#include "atlas.glsl"

layout(binding = BIND_ATLAS) uniform sampler2D atlas;
layout(binding = BIND_FLOAT_ATLAS) uniform sampler2D float_atlas;

// `offset` is in texels, from the middle of the frame.
vec4 frame_at(const uint frame, const vec2 offset, const float level) {
    // The atlas is not a power of two high, so its coarsest levels leave out the last rows.
    uvec2 size = atlas_size_for(frame);
    uint lost_bits = uint(level);
    vec2 place = (vec2(middle_of(frame)) + offset) / vec2(size.x, size.y >> lost_bits << lost_bits);
    if (HAS_FORM(FORM_FLOAT_SPRITE)) {
        if (is_float_frame(frame)) return textureLod(float_atlas, place, level);
    }
    return textureLod(atlas, place, level);
}
