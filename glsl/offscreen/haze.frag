#version 450
// Heat haze. With a JOB of 0 it copies the host's colour, and with 1 it puts that back, shifted by the offsets.
#include "../scene_depth.glsl"

#ifdef COLOR_SAMPLES
layout(binding = BIND_BACKDROP) uniform sampler2DMS backdrop;
#else
layout(binding = BIND_BACKDROP) uniform sampler2D backdrop;
#endif
layout(binding = BIND_OFFSETS) uniform sampler2D offsets;

layout(location = 0) flat in vec2 distances;
layout(location = 1) flat in ivec2 scale_choice;
layout(location = 0) out vec4 result;

// The samples of a pixel that lie behind a distance.
int samples_behind(const ivec2 pixel, const float ahead) {
    int mask = 0;
    for (int index = 0; index < SAMPLES; index++) mask |= int(scene_distance(pixel - view.corner, index) > ahead) << index;
    return mask;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    result = vec4(0.0);
    if (JOB == 0u) {
        for (int index = 0; index < SAMPLES; index++) result += texelFetch(backdrop, pixel, index) / float(SAMPLES);
        return;
    }
    vec4 haze = texelFetch(offsets, pixel, 0);
    if (haze.xy == vec2(0.0)) discard;
    float ahead = haze.z / max(haze.w, 1e-6);
#ifdef MULTISAMPLED
    gl_SampleMask[0] = samples_behind(pixel, ahead);
#endif
    vec2 shift = clamp(haze.xy * vec2(view.size), -float(MAX_HAZE_PIXELS), float(MAX_HAZE_PIXELS));
    for (int corner = 0; corner < 4; corner++) {
        ivec2 side = ivec2(corner & 1, corner >> 1);
        ivec2 tap = clamp(pixel + ivec2(floor(shift)) + side, view.corner, view.corner + view.size - 1);
        // What stands in front of the haze must not be smeared into it.
        tap = mix(pixel, tap, bvec2(samples_behind(tap, ahead) == (1 << SAMPLES) - 1));
        vec2 weights = mix(1.0 - fract(shift), fract(shift), bvec2(side));
        result += texelFetch(backdrop, tap, 0) * (weights.x * weights.y);
    }
}
