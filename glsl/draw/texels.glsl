// The texels of the atlases.
#include "../view.glsl"

layout(binding = BIND_ATLAS) uniform sampler2D atlas;
layout(binding = BIND_FLOAT_ATLAS) uniform sampler2D float_atlas;

// `offset` is in texels, from the middle of a frame.
vec4 frame_at(const uint middle, const vec2 offset, const float level) {
    if (HAS_FORM(FORM_FLOAT_SPRITE)) {
        vec2 texel = vec2(middle & 0xffffu, middle >> 16 & 0x7fffu) + offset;
        if (int(middle) < 0) return textureLod(float_atlas, texel / vec2(textureSize(float_atlas, 0)), level);
    }
    return textureLod(atlas, (vec2(middle & 0xffffu, middle >> 16) + offset) * view.atlas_texel, level);
}
