#version 450
// Estimates, from scattered pixels, the mean squared errors of drawing small: that at geometry too thin
// for the small target, and that of colour too detailed for it. It also counts how many of them `Mixed` would draw again.
#include "bounds.glsl"
#include "upsample.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_SCREEN_BOUNDS, std430) buffer ScreenBounds { Bounds bounds; };

layout(push_constant) uniform ProbePush { int scale; } push;

// The sums are in billionths.
const float ERROR_UNIT = 1e9;

void main() {
    ivec4 box = pixels_of(Bounds(bounds.reach, bounds.inverted_near, bounds.far, 0u, 0u, 0u, 0u), 0);
    vec2 distances = distances_of(Bounds(uvec4(0u), bounds.inverted_near, bounds.far, 0u, 0u, 0u, 0u));
    vec2 size = vec2(box.zw - box.xy);
    if (size.x <= 0.0 || size.y <= 0.0) return;

    // The R2 sequence, which no fence lines up with.
    vec2 share = vec2(gl_GlobalInvocationID.x * uvec2(3242174889u, 2447445413u) >> 8) / 16777216.0;
    ivec2 pixel = min(box.xy + ivec2(share * size), box.zw - 1);
    Upsampled upsampled = upsample(pixel, push.scale, distances, true);
    float thin = upsampled.is_unmatched ? 0.5 * min(greatest(upsampled.color), 1.0) : 0.0;
    Contrast contrast = contrast_at(pixel / push.scale, push.scale, distances);
    float detail = contrast.bend;
    if (greatest(upsampled.color) > 0.0) {
        atomicAdd(bounds.covered_probes, 1u);
        if (upsampled.is_unmatched || is_edge(contrast)) atomicAdd(bounds.edge_probes, 1u);
    }

    float weight = size.x * size.y / (float(view.size.x) * float(view.size.y) * float(PROBE_SAMPLES)) * ERROR_UNIT;
    if (thin > 0.0) atomicAdd(bounds.thin_error, uint(thin * thin * weight));
    if (detail > 0.005) atomicAdd(bounds.detail_error, uint(min(detail * detail, 1.0) * weight));
}
