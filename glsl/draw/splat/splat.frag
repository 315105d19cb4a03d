#version 450
// Adds a pixel's splats to the target.
#include "splat.glsl"

layout(binding = BIND_SPLATS, std430) readonly buffer Splats { uvec4 rows_of_sums[]; };

layout(location = 0) out vec4 result;

void main() {
    uint first = first_sum(clamp(ivec2(gl_FragCoord.xy) - view.corner, ivec2(0), view.size - 1));
    // The three sums lie within two rows, which are loaded faster than three words.
    uvec4 row = rows_of_sums[first / 4u];
    uvec2 next = rows_of_sums[first / 4u + 1u].xy;
    uvec4 from_even = mix(row, uvec4(row.zw, next), bvec4(first & 2u));
    result = vec4(vec3(mix(from_even.xyz, from_even.yzw, bvec3(first & 1u))) / SPLAT_UNIT, 0.0);
}
