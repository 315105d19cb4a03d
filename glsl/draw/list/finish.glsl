// Works out a list's arguments once it is complete. The sort's first step does that for a list that is sorted.
#include "list.glsl"

layout(binding = BIND_ARGUMENTS, std430) buffer Arguments { ListArguments list; };

layout(push_constant) uniform ListPush {
    // The most entries, and the most patches that its meshes may have beyond one each.
    uint capacity;
    uint patch_capacity;
    // These three are passed on to the arguments.
    uint first_handle;
    uint stride;
    uint drawn_as;
    // The pixels that cutting the corners of a quad must save, to be worth its vertices.
    float octagon_cost;
} push;

uvec4 groups_of(const uint count, const uint in_group) {
    return uvec4(divide_up(count, in_group), 1u, 1u, 0u);
}

// Ranking the sample takes time by the square of its size, so the buckets grow in number only with the root of the length.
uint buckets_for(const uint count) {
    if (count <= GROUP_SIZE) return 0u;
    return min(min(divide_up(count, GROUP_SIZE), uint(0.5 * sqrt(float(count)))), SORT_BUCKETS);
}

void finish_list(const ListCounts counts) {
    uint count = min(counts.entries, push.capacity);
    uint patches = count + min(counts.more_patches, push.patch_capacity) * uint(count > 0u);
    uint instances = divide_up(patches, QUADS_IN_INSTANCE);
    uint instance_size = divide_up(patches, max(instances, 1u));
    bool has_octagons = float(counts.corner_area) * float(CORNER_AREA_UNIT) > float(patches) * push.octagon_cost;
    uvec3 draw = uvec3((has_octagons ? 18u : 6u) * instance_size, instances, has_octagons ? 6u * QUADS_IN_INSTANCE : 0u);
    draw = mix(draw, uvec3(6u * count, 1u, push.first_handle), bvec3(push.drawn_as == DRAWN_AS_STRIPS));

    uint buckets = buckets_for(count);
    uint in_buckets = count * uint(buckets > 0u);
    list = ListArguments(
        draw.x, draw.y, draw.z, 0u, 0u, instance_size, patches, count, push.first_handle, push.stride, push.drawn_as, buckets,
        groups_of(count, GROUP_SIZE), groups_of(count, GROUP_SIZE - 1u), groups_of(patches, GROUP_SIZE * ITEMS_IN_INVOCATION),
        groups_of(in_buckets, GROUP_SIZE), groups_of(in_buckets, GROUP_SIZE * ITEMS_IN_INVOCATION), groups_of(buckets, 1u));
}
