#version 450
// Finds the entries of each batch in a list that is sorted by mesh, and completes the arguments of the batch's draw.
#include "../list/order.glsl"
#include "batch.glsl"

layout(local_size_x = GROUP_SIZE) in;

// The CPU has filled in all but the instances. Its `first_index` is that of the triangles as they were wound in the mesh.
layout(binding = BIND_BATCHES, std430) buffer Batches { Batch batches[]; };

// The place of the first entry whose key starts with at least this word.
uint first_from(const uint key) {
    uint place = 0u;
    for (uint stride = 1u << findMSB(list.count | 1u); stride > 0u; stride /= 2u) {
        uint next = min(place + stride, list.count);
        place = mix(place, next, order[list.first_handle - 3u + (max(next, 1u) - 1u) * list.stride] < key);
    }
    return place;
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= uint(batches.length())) return;
    uint key = batches[index].key;
    uint first = first_from(key);
    uint count = first_from(key + 1u) - first;
    uint part = batches[index].part;
    uvec2 ends = min(divide_up(count, part >> 16) * ((part & 0xffffu) + uvec2(0u, 1u)), count);
    batches[index].first_handle = list.first_handle + (first + ends.x) * list.stride;
    batches[index].instance_count = ends.y - ends.x;
    // The same triangles follow, wound the other way. A view that mirrors the world needs those.
    bool is_mirrored = determinant(mat3(view.to_eye)) * determinant(mat2(view.projection)) < 0.0;
    batches[index].first_index += batches[index].index_count * (key & 1u ^ uint(is_mirrored));
}
