#version 450
// Two triangles over each tile that a splat touched.
#include "splat.glsl"

layout(binding = BIND_SPLATS, std430) readonly buffer Splats { uint sums[]; };

void main() {
    uint tile = uint(gl_VertexIndex) / 6u;
    uint corner = (uint(gl_VertexIndex) % 6u / 3u + uint(gl_VertexIndex) % 3u) * sums[tile];
    uvec2 place = uvec2(tile % splat_tiles().x, tile / splat_tiles().x);
    uvec2 pixel = (place + uvec2(corner & 1u, corner >> 1)) * SPLAT_TILE;
    gl_Position = vec4(min(vec2(pixel) / vec2(view.size), 1.0) * 2.0 - 1.0, 0.0, 1.0);
}
