#version 450
// A texel of the flat atlas. `place.glsl` says where each level lies.
#include "../../bindings.glsl"

layout(binding = BIND_ATLAS) uniform sampler2D atlas;

layout(location = 0) out vec4 result;

// The parts of the flat atlas that no level covers just repeat what is nearest.
vec4 texel_of(const ivec2 texel, const int level) {
    int known = min(level, textureQueryLevels(atlas) - 1);
    return texelFetch(atlas, min(texel, max(textureSize(atlas, 0) >> known, 1) - 1), known);
}

void main() {
    ivec2 size = textureSize(atlas, 0);
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    int level = findMSB(size.x) - findMSB(2 * size.x - 1 - pixel.x);
    int row = pixel.y / size.y;
    ivec2 texel = pixel - ivec2(2 * size.x - (2 * size.x >> level), row * size.y);
    // The coarser level is not filtered here, since that would mix neighbouring frames.
    result = mix(texel_of(texel, level), texel_of(texel >> 1, level + 1), 0.5 * float(row));
}
