#version 450
// Takes the entries of a list from one eye's space to another's, so that two eyes share them.
#include "extras.glsl"
#include "list.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_ARGUMENTS, std430) readonly buffer Arguments { ListArguments list; };
layout(binding = BIND_QUADS, std430) buffer Quads { uvec4 quad_rows[]; };

layout(push_constant) uniform RebasePush {
    mat4 to_eye;
    // Whether the entries say how far they have come.
    uint has_motion;
} push;

// `weight` is 1 for a point, and 0 for a vector.
void rebase(const uint row, const float weight) {
    quad_rows[row].xyz = floatBitsToUint((push.to_eye * vec4(uintBitsToFloat(quad_rows[row].xyz), weight)).xyz);
}

void main() {
    if (gl_GlobalInvocationID.x >= list.count) return;
    uint first = gl_GlobalInvocationID.x * list.quad_rows;
    for (uint row = 0u; row < 3u; row++) rebase(first + row, float(row == 0u));
    // See `quad.glsl` and `forms.glsl`.
    uint form = quad_rows[first + 2u].w >> 30;
    if (form < FORM_SEGMENT && push.has_motion == 0u) return;
    uint extras = quad_rows[first + 4u].x;
    if (form >= FORM_SEGMENT) {
        for (uint row = 0u; row < 4u; row++) rebase(extras + row, float(row == 0u || (row == 2u && form == FORM_SEGMENT)));
    }
    if (push.has_motion != 0u && extras != NO_EXTRAS) rebase(extras - 1u, 0.0);
}
