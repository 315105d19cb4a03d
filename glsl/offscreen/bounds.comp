#version 450
#extension GL_KHR_memory_scope_semantics : require
// Grows the bounds by the entries of one list.
#include "../draw/list/order.glsl"
#include "../draw/list/entry.glsl"
#include "../draw/material/layers.glsl"
#include "bounds.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_SCREEN_BOUNDS, std430) buffer ScreenBounds { Bounds bounds; };

// A stale read costs only an atomic that was not needed.
#define GROW(word, value) if (ATOMIC_LOAD(word) < (value)) atomicMax(word, value)

// How far behind an entry the scene can be and still change its pixels. The small depth is cut off beyond that.
float sensed_depth(const uint handle, const Style style) {
    if ((style.extras & EXTRA_STYLED) == 0u) return style.softness;
    uint row = row_of(handle);
    if ((rows[styled_row(row, form_of(handle))].z & LAYERING_BY_DEPTH) == 0u) return style.softness;
    uvec4 numbers = rows[layers_row(row, form_of(handle), style.extras) + LAYER_ROWS - 1u];
    return max(style.softness, unpack_numbers(numbers).depth_range);
}

void main() {
    if (gl_GlobalInvocationID.x >= list.count) return;
    uint handle = handle_at(gl_GlobalInvocationID.x);
    if (handle == NO_ENTRY) return;
    Quad quad = load_stand_in(handle);

    vec4 box = pixel_box(quad);
    uvec4 reach = uvec4(ceil(vec4(vec2(view.size) - box.xy, box.zw)));
    float depth = abs(quad.right.z) + abs(quad.up.z) + quad.thickness + 1e-3 * (abs(quad.center.z) + 1.0);
    GROW(bounds.reach.x, reach.x);
    GROW(bounds.reach.y, reach.y);
    GROW(bounds.reach.z, reach.z);
    GROW(bounds.reach.w, reach.w);
    GROW(bounds.inverted_near, ~ordered(quad.center.z - depth));
    GROW(bounds.far, ordered(quad.center.z + depth + sensed_depth(handle, quad.style)));
}
