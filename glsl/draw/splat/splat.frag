#version 450
// Adds a pixel's splats to the target.
#include "splat.glsl"

layout(binding = BIND_SPLATS, std430) readonly buffer Splats { uint sums[]; };

layout(location = 0) out vec4 result;

void main() {
    uint first = first_sum(clamp(ivec2(gl_FragCoord.xy) - view.corner, ivec2(0), view.size - 1));
    result = vec4(vec3(sums[first], sums[first + 1u], sums[first + 2u]) / SPLAT_UNIT, 0.0);
}
