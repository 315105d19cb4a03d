#version 450
// Works out a list's arguments once it is complete.
#include "list.glsl"

layout(local_size_x = 1) in;

layout(binding = BIND_LIST, std430) readonly buffer List { uint listed; };
layout(binding = BIND_ARGUMENTS, std430) writeonly buffer Arguments { ListArguments list; };

layout(push_constant) uniform ListPush {
    uint capacity;
    uint quad_rows;
    uint patches;
} push;

uvec4 groups_for(uint invocations) {
    return uvec4(divide_up(invocations, GROUP_SIZE), 1u, 1u, 0u);
}

void main() {
    uint count = min(listed, push.capacity);
    uint instances = divide_up(count * push.patches, QUADS_IN_INSTANCE);
    uint runs = divide_up(count, SORT_FIRST_RUN);
    uint merges = runs > 1u ? uint(findMSB(runs - 1u)) + 1u : 0u;

    list.index_count = 6u * divide_up(count * push.patches, max(instances, 1u));
    list.instance_count = instances;
    list.firsts = uint[](0u, 0u, 0u);
    list.count = count;
    list.merges = merges;
    list.quad_rows = push.quad_rows;
    list.patches = push.patches;
    list.quad_groups = groups_for(count);
    list.run_groups = groups_for(divide_up(count, SORT_MERGE_SPAN));
    for (uint merge = 0u; merge < MAX_MERGES; merge++) {
        list.merge_groups[merge] = groups_for(merge < merges ? divide_up(count, SORT_MERGE_SPAN) : 0u);
    }
}
