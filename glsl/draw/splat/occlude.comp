#version 450
// Marks the cells that a list's blended quads cover, or lists them as broad: see `splat.glsl` and `smoke.glsl`.
#include "../list/entry.glsl"
#include "../list/list.glsl"
#include "smoke.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_LIST, std430) readonly buffer List {
    ListCounts counts;
    SortKey keys[];
};
layout(binding = BIND_SPLATS, std430) buffer Splats { uint sums[]; };

layout(push_constant) uniform OccludePush {
    uint capacity;
    uint layer;
    // All ones for a list that is drawn after every other, whatever its distance.
    uint least_nearness;
    // How many quads there is room to list as broad.
    uint broad_limit;
} push;

// A quad marks the finest level at which it spans at most so many cells.
const float MOST_CELLS = 5.0;
// A speck looks only under its centre, and reaches this far; so may a thin quad, beyond its own box.
const float MARGIN = 2.0;

// Whether a few samples of it in the smoke's grid tell what it hides. A plain quad has hard edges.
bool is_broad(const Quad quad) {
    vec4 clip = view.projection * vec4(quad.center, 1.0);
    mat2 axes = pixel_axes(quad, clip);
    float width = 2.0 * abs(determinant(axes)) / max(max(length(axes[0]), length(axes[1])), 1e-9);
    bool is_smooth = all(bvec4(quad.form == FORM_QUAD, has_sprite(quad.style), is_whole(quad.style), quad.style.pixels.x == 0u));
    return all(bvec3(is_smooth, clip.w > 0.0, width >= 4.0 * float(SMOKE_CELL)));
}

void main() {
    if (gl_GlobalInvocationID.x >= min(counts.entries, push.capacity)) return;
    uint nearness = keys[gl_GlobalInvocationID.x].x;
    Quad quad = load_stand_in(keys[gl_GlobalInvocationID.x].w);
    if (quad.style.blend == BLEND_ADDITIVE) return;
    if (all(bvec2(push.broad_limit > 0u, is_broad(quad)))) {
        uint header = first_of_broad();
        uint place = atomicAdd(sums[header], 1u);
        if (place < push.broad_limit) {
            atomicMax(sums[header + 1u], nearness);
            atomicMax(sums[header + 2u], ~nearness);
            sums[header + BROAD_HEADER + place] = gl_GlobalInvocationID.x;
            return;
        }
    }

    vec4 box = clamp(pixel_box(quad) + vec4(-MARGIN, -MARGIN, MARGIN, MARGIN), vec4(0.0), vec4(view.size - 1, view.size - 1));
    float span = max(box.z - box.x, box.w - box.y) / (MOST_CELLS * float(OCCLUDER_CELL));
    uint level = min(uint(ceil(0.5 * log2(max(span, 1.0)))), OCCLUDER_LEVELS - 1u);
    uvec4 cells = uvec4(box) / occluder_cell_size(level);
    uint first = first_occluder();
    for (uint finer = 0u; finer < level; finer++) occluder_index(first, finer, push.layer, uvec2(0u));
    first = occluder_index(first, level, push.layer, uvec2(0u));

    uint rank = splat_rank(max(nearness, push.least_nearness), push.layer);
    uint across = occluder_cells(level).x;
    for (uint y = cells.y; y <= cells.w; y++) {
        for (uint x = cells.x; x <= cells.z; x++) atomicMax(sums[first + 2u * (y * across + x)], rank);
    }
}
