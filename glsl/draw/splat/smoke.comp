#version 450
// Fills the grid by which smoke dims the splats within it: see `smoke.glsl`. Optical depths add up in any order.
#include "../list/list.glsl"
#include "../material/maps.glsl"
#include "../material/texels.glsl"
#include "../quad/quad.glsl"
#include "smoke.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_SPLATS, std430) buffer Splats { uint sums[]; };
layout(binding = BIND_LIST, std430) readonly buffer List {
    ListCounts counts;
    SortKey keys[];
};

// An optical depth of 1.
const float DEPTH_UNIT = 16384.0;

// Of a frame, over half of one of the grid's cells. `cells_along` is how many of those lie along the quad.
vec4 texel_at(const uint frame, const vec2 place, const float cells_along) {
    vec2 half_size = half_size_of(frame);
    float level = round(max(log2(min(half_size.x, half_size.y) / cells_along), 0.0));
    vec2 reach = half_size - 0.5 * exp2(level);
    return frame_at(frame, clamp(place * half_size * vec2(1.0, -1.0), -reach, reach), level);
}

float opacity_at(const Style style, const Maps maps, const vec2 place, const float cells_along) {
    uint frame = frame_after(style.frame, style.steps_to_next_frame * int(style.crossfade > 0.5));
    float opacity = 1.0;
    if ((maps.flags & MAP_IS_SPRITE) == 0u) opacity = texel_at(frame, place, cells_along).a;
    if ((maps.flags & MAP_SIX_WAY) != 0u) {
        opacity *= channel(maps, texel_at(maps.first.x, place, cells_along), texel_at(maps.second.x, place, cells_along), 6u);
    }
    return clamp(style.color.a * opacity, 0.0, 0.9999);
}

// The whole workgroup shares out its cells.
void add_quad(const SortKey key, const uint header) {
    Quad quad = quad_in(load_head(key.w));
    Maps maps = NO_MAPS;
    if ((quad.style.extras & EXTRA_MAPS) != 0u) maps = load_maps(maps_row(row_of(key.w), FORM_QUAD, quad.style.extras));
    vec4 center = view.projection * vec4(quad.center, 1.0);
    mat3 to_quad = inverse(mat3((view.projection * vec4(quad.right, 0.0)).xyw, (view.projection * vec4(quad.up, 0.0)).xyw, center.xyw));
    float cells_along = 2.0 * sqrt(abs(determinant(pixel_axes(quad, center)))) / float(SMOKE_CELL);
    uint slice = uint(slice_of(key.x, sums[header + 1u], sums[header + 2u]));

    uvec4 cells = min(uvec4(pixel_box(quad)) / SMOKE_CELL, smoke_cells().xyxy - 1u);
    uvec2 size = cells.zw - cells.xy + 1u;
    for (uint number = gl_LocalInvocationIndex; number < size.x * size.y; number += GROUP_SIZE) {
        uvec2 cell = cells.xy + uvec2(number % size.x, number / size.x);
        vec3 hit = to_quad * vec3((vec2(cell) + 0.5) * float(2u * SMOKE_CELL) / vec2(view.size) - 1.0, 1.0);
        if (all(lessThan(abs(hit.xy), hit.zz))) {
            float depth = -log(1.0 - opacity_at(quad.style, maps, hit.xy / hit.z, cells_along));
            atomicAdd(sums[first_slice(cell) + slice], uint(depth * DEPTH_UNIT + 0.5));
        }
    }
}

void sum_slices(const uvec2 cell) {
    uint first = first_slice(cell);
    float before = 1.0;
    for (uint slice = first; slice < first + SMOKE_SLICES; slice++) {
        float after = before * exp(-float(sums[slice]) / DEPTH_UNIT);
        sums[slice] = packUnorm2x16(vec2(before, after));
        before = after;
    }
}

void main() {
    uint header = first_of_broad();
    uint count = min(sums[header], MAX_BROAD_QUADS);
    if (JOB == SMOKE_ADD) {
        for (uint broad = gl_WorkGroupID.x; broad < count; broad += gl_NumWorkGroups.x) {
            add_quad(keys[sums[header + BROAD_HEADER + broad]], header);
        }
    } else {
        uvec2 cell = uvec2(gl_GlobalInvocationID.x % smoke_cells().x, gl_GlobalInvocationID.x / smoke_cells().x);
        if (all(bvec2(count > 0u, cell.y < smoke_cells().y))) sum_slices(cell);
    }
}
