#version 450
// Two triangles over each tile, within the bounds, that suits JOB: those with a depth edge for UPSAMPLE_NEAREST,
// and the others for UPSAMPLE_BILINEAR.
#include "bounds.glsl"

layout(binding = BIND_SCREEN_BOUNDS, std430) readonly buffer ScreenBounds { Bounds bounds; };
layout(binding = BIND_EDGES) uniform sampler2D edges;

// As in `cover.vert`.
layout(push_constant) uniform CoverPush {
    int scale;
    int target_scale;
    int margin;
    uint choice;
} push;

layout(location = 0) flat out vec2 distances;
layout(location = 1) flat out ivec2 scale_choice;

void main() {
    int side = push.scale * int(DEPTH_TILE);
    int across = (view.size.x + side - 1) / side;
    ivec2 tile = ivec2(gl_VertexIndex / 6 % across, gl_VertexIndex / 6 / across);
    bool is_wanted = (texelFetch(edges, tile, 0).x > 0.5) == (JOB == UPSAMPLE_NEAREST);
    int corner = (gl_VertexIndex % 6 / 3 + gl_VertexIndex % 3) * int(is_wanted);

    ivec4 pixels = pixels_of(bounds, push.margin * push.scale);
    ivec2 pixel = clamp((tile + ivec2(corner & 1, corner >> 1)) * side, pixels.xy, pixels.zw);
    gl_Position = vec4(vec2(pixel) / vec2(view.size) * 2.0 - 1.0, 0.0, 1.0);
    distances = distances_of(bounds);
    scale_choice = ivec2(push.scale, 0);
}
