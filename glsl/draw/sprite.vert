#version 450
// Pulls the corners of a list's quads.
#include "corner.glsl"
#include "list.glsl"

layout(binding = BIND_ARGUMENTS, std430) readonly buffer Arguments { ListArguments list; };
layout(binding = BIND_QUADS, std430) readonly buffer Quads { PackedQuad quads[]; };
layout(binding = BIND_ENTRIES, std430) readonly buffer Entries { uvec4 entries[]; };

layout(push_constant) uniform SpritePush {
    uint is_sorted;
    uint shows_overdraw;
    float scale;
} push;

// So dim that some forty layers saturate red, and many more green and blue.
const vec4 OVERDRAW_COLOR = vec4(0.025, 0.006, 0.0015, 1.0);

// A quad narrower than a small pixel would come and go. This widens it, and keeps its light the same.
void widen(inout Quad quad) {
    float least = 0.5 * push.scale * pixel_at(quad.center.z);
    vec2 growth = clamp(least / max(vec2(length(quad.right), length(quad.up)), 1e-12), 1.0, push.scale);
    quad.right *= growth.x;
    quad.up *= growth.y;
    quad.color.a /= growth.x * growth.y;
}

void main() {
    uint count = list.count;
    uint place = uint(gl_InstanceIndex) * (list.index_count / 6u) + uint(gl_VertexIndex) / 4u;
    uint last = min(place, count - 1u);
    uint sorted = entries[last * push.is_sorted].z;
    Quad quad = unpack_quad(quads[push.is_sorted * sorted + (1u - push.is_sorted) * last]);

    if (place >= count) quad.right = quad.up = vec3(0.0);
    if (JOB == PASS_SMALL) widen(quad);
    if (SHADING == SHADING_PLAIN) {
        quad.color = mix(quad.color, OVERDRAW_COLOR, float(push.shows_overdraw));
        quad.blend += push.shows_overdraw * (BLEND_ADDITIVE - quad.blend);
    }
    set_corner(quad, uint(gl_VertexIndex) & 3u, push.scale);

    if (JOB == PASS_SMALL) {
        // The small target is rounded up to whole pixels, so the view does not quite fill it.
        vec2 size = vec2(view.size) / push.scale;
        gl_Position.xy = (gl_Position.xy + gl_Position.w) * (size / ceil(size - 1e-2)) - gl_Position.w;
    }
}
