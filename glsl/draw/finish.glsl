// Works out a list's arguments once it is complete. The sort's first step does that for a list that is sorted.
#include "list.glsl"

layout(binding = BIND_LIST, std430) readonly buffer List {
    uint listed;
    uint corner_area;
    uint extra_rows;
    SortKey keys[];
};
layout(binding = BIND_ARGUMENTS, std430) coherent buffer Arguments { ListArguments list; };

layout(push_constant) uniform ListPush {
    uint capacity;
    uint quad_rows;
    uint patches;
    // The pixels that cutting the corners of a quad must save, to be worth its vertices.
    float octagon_cost;
} push;

uvec4 groups_for(const uint invocations) {
    return uvec4(divide_up(invocations, GROUP_SIZE), 1u, 1u, 0u);
}

void finish_list() {
    uint count = min(listed, push.capacity);
    uint instances = divide_up(count * push.patches, QUADS_IN_INSTANCE);
    uint is_long = uint(count > SORT_SAMPLES);
    bool has_octagons = float(corner_area) * float(CORNER_AREA_UNIT) > float(count * push.patches) * push.octagon_cost;
    uint instance_size = divide_up(count * push.patches, max(instances, 1u));

    list.index_count = (has_octagons ? 18u : 6u) * instance_size;
    list.instance_count = instances;
    list.first_index = has_octagons ? 6u * QUADS_IN_INSTANCE : 0u;
    list.first_vertex = list.first_instance = 0u;
    list.instance_size = instance_size;
    list.count = count;
    list.quad_rows = push.quad_rows;
    list.patches = push.patches;
    list.quad_groups = groups_for(count);
    list.entry_groups = groups_for(is_long * count);
    list.one_group = groups_for(is_long);
    list.bucket_groups = groups_for(is_long * min(count / SORT_BUCKET_SIZE, SORT_BUCKETS) * GROUP_SIZE);
}
