#version 450
// Fills the small target's depth attachment, so that hidden particles are rejected before they are shaded. It grows with
// distance whatever the host's does, and errs toward far: `sprite.frag` makes the exact test.
#include "../view.glsl"

layout(binding = BIND_SMALL_DEPTH) uniform sampler2D small_depth;

layout(location = 0) flat in vec2 distances;
layout(location = 1) flat in ivec2 scale_choice;

layout(location = 0) out vec4 result;

void main() {
    vec4 clip = view.projection * vec4(0.0, 0.0, texelFetch(small_depth, ivec2(gl_FragCoord.xy), 0).x, 1.0);
    float depth = mix(clip.z, clip.w - clip.z, view.reversal) / max(clip.w, 1e-20) + 1e-5;
    // Under an oblique projection, depth does not follow from distance alone.
    bool is_oblique = any(notEqual(vec4(view.projection[0].zw, view.projection[1].zw), vec4(0.0)));
    gl_FragDepth = is_oblique ? 1.0 : clamp(depth, 0.0, 1.0);
    result = vec4(0.0);
}
