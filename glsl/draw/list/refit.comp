#version 450
// Makes a list's entries fit another eye, or a target of another scale, so that they need not be gathered and sorted again.
#define WRITES_ROWS
#include "order.glsl"
#include "../quad/fit.glsl"
#include "../ribbon/section.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(push_constant) uniform RefitPush {
    // From the eye space that the entries are in to the new one.
    mat4 to_eye;
    // Whether the entries say how far they have come.
    uint has_motion;
    // How often the list has been refitted, this time included.
    uint generation;
    // How many of the view's pixels lie along one of the target's.
    float scale;
} push;

// `weight` is 1 for a point, and 0 for a vector.
void transform(const uint row, const float weight) {
    rows[row].xyz = floatBitsToUint((push.to_eye * vec4(uintBitsToFloat(rows[row].xyz), weight)).xyz);
}

void move_entry(const uint handle) {
    uint row = row_of(handle);
    uint form = form_of(handle);
    if (form == FORM_RIBBON) {
        if (!claim_section(handle, push.generation)) return;
    }
    transform(row, 1.0);
    transform(row + 1u, 0.0);
    if (form != FORM_RIBBON) transform(row + 2u, 0.0);
    if (form == FORM_MESH || form == FORM_DECAL) transform(row + 4u, 0.0);
    // The test is not of the push constant alone, for which old lavapipe would compile the shader again each time.
    if (all(bvec2(push.has_motion, row))) transform(motion_row(row), 0.0);
}

void main() {
    if (gl_GlobalInvocationID.x >= list.count) return;
    uint handle = handle_at(gl_GlobalInvocationID.x);
    if (handle == NO_ENTRY) return;
    move_entry(handle);
    if (form_of(handle) == FORM_RIBBON) move_entry(previous_of(handle));
    if (form_of(handle) == FORM_QUAD) store_fitted(row_of(handle), unfitted_quad_in(load_head(handle)), push.scale);
}
