#version 450
// Estimates, from scattered pixels, the mean squared error that leaving out the second draw would risk.
#include "bounds.glsl"
#include "upsample.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_EXTRA, std430) buffer Probed { Bounds bounds; };

layout(push_constant) uniform Push { int scale; } push;

// The typical squared error of an enlarged colour edge.
const float EDGE_ERROR = 0.005;
// The sum is in billionths.
const float RISK_UNIT = 1e9;

void main() {
    ivec4 box = pixels_of(Bounds(bounds.reach, bounds.inverted_near, bounds.far, 0u), 0);
    vec2 distances = distances_of(Bounds(uvec4(0u), bounds.inverted_near, bounds.far, 0u));
    vec2 size = vec2(box.zw - box.xy);
    if (size.x <= 0.0 || size.y <= 0.0) return;

    // The R2 sequence, which no fence lines up with.
    vec2 share = vec2(gl_GlobalInvocationID.x * uvec2(3242174889u, 2447445413u) >> 8) / 16777216.0;
    ivec2 pixel = min(box.xy + ivec2(share * size), box.zw - 1);
    Upsampled upsampled = upsample(pixel, push.scale, distances, true);
    vec4 shown = min(upsampled.color, 1.0);
    float strength = max(max(shown.r, shown.g), max(shown.b, shown.a));
    float error = upsampled.is_unmatched ? 0.25 * strength * strength : 0.0;
    if (is_color_edge(pixel / push.scale, push.scale)) error = max(error, EDGE_ERROR);

    float weight = size.x * size.y / (float(view.size.x) * float(view.size.y) * float(PROBE_SAMPLES));
    if (error > 0.0) atomicAdd(bounds.risk, uint(error * weight * RISK_UNIT));
}
