#version 450
// A sample sort (Frazer and McKellar), in two levels. Keys picked at random split the list into buckets, and a workgroup
// splits each bucket into parts in the same way. In a part, an entry's place is the number of those that precede it.
//
// It only compares, so it is as fast for keys that crowd as for keys that spread. Atomics decide the order within a
// bucket and a part, but never the result. No workgroup waits for another. A short list is its own sample.
#include "../random.glsl"
#include "finish.glsl"

layout(local_size_x = GROUP_SIZE) in;

// The result. Until then, each item's bucket or part, and its place in that.
layout(binding = BIND_ORDER, std430) coherent buffer Order { uint order[]; };
// An item is the first word of an entry's key, and its index. The other words are read only for a tie.
layout(binding = BIND_SORT_SCRATCH, std430) coherent buffer SortScratch {
    uvec2 splitters[SORT_BUCKETS];
    // Their sizes, and later their starts.
    uint buckets[SORT_BUCKETS];
    // Each twice: by parts, and then by buckets.
    uvec2 items[];
};

shared uvec2 picked[GROUP_SIZE];
shared uvec2 part_splitters[GROUP_SIZE];
shared uint sizes[GROUP_SIZE];
shared uint sums[GROUP_SIZE];
shared uint starts[GROUP_SIZE];

// An index leaves room for a part's number above it.
const uint INDEX_BITS = 24u;
const uint INDEX_MASK = (1u << INDEX_BITS) - 1u;
const uint LEAST_PART = 4u;

uvec2 item_of(const uint index) {
    return uvec2(keys[index].nearness, index);
}

bool wins_tie(const uint first, const uint second) {
    uvec3 a = uvec3(keys[first].kind_and_youth, keys[first].id, first);
    uvec3 b = uvec3(keys[second].kind_and_youth, keys[second].id, second);
    bvec3 is_less = lessThan(a, b);
    return mix(is_less.x, mix(is_less.y, is_less.z, a.y == b.y), a.x == b.x);
}

bool precedes(const uvec2 first, const uvec2 second) {
    if (all(bvec2(first.x == second.x, first.y != second.y))) return wins_tie(first.y, second.y);
    return first.x < second.x;
}

// One of `count` things at random, from the `number`th of 2^`bits` equal runs of them. With fewer things, that one.
uint pick_from_run(const uint number, const uint bits, const uint count) {
    uint rest = count & (1u << bits) - 1u;
    uint size = (count >> bits) + uint(number < rest);
    return number * (count >> bits) + min(number, rest) + ((scramble(number) >> 16) * size >> 16);
}

uvec2 unsorted_item(const uint place) {
    if (JOB == SORT_SAMPLE) return item_of(pick_from_run(place, uint(findMSB(SORT_SAMPLES)), list.count));
    return items[list.count + place];
}

// The sum of the sizes that the invocations before this one give.
uint sum_before(const uint size) {
    uint own = gl_LocalInvocationID.x;
    uint sum = size;
    for (uint stride = 1u; stride < GROUP_SIZE; stride *= 2u) {
        sums[own] = sum;
        barrier();
        sum += sums[own - min(stride, own)] * uint(own >= stride);
        barrier();
    }
    return sum - size;
}

void choose_parts(const uint first, const uint count, const uint parts) {
    uint own = gl_LocalInvocationID.x;
    uvec2 item = unsorted_item(first + pick_from_run(min(own, parts - 1u), uint(findMSB(parts)), count));
    picked[own] = item;
    sizes[own] = 0u;
    barrier();
    uint rank = 0u;
    for (uint other = 0u; other < parts; other++) rank += uint(precedes(picked[other], item));
    if (own < parts) part_splitters[rank] = item;
    barrier();
}

// Of the item at `place`, in its part.
uint sorted_place(const uvec2 item, const uint place, const uint start, const uint size) {
    uint sorted = start;
    // The first and the last of the others that are as near.
    uvec2 ties = uvec2(~0u, 0u);
    for (uint other = start; other < start + size; other++) {
        uint nearness = items[other].x;
        sorted += uint(nearness < item.x);
        ties = mix(ties, uvec2(min(ties.x, other), other), bvec2(all(bvec2(nearness == item.x, other != place))));
    }
    for (uint other = ties.x; other <= ties.y; other++) {
        uvec2 rival = items[other] & uvec2(~0u, INDEX_MASK);
        sorted += uint(all(bvec2(rival.x == item.x, precedes(rival, item))));
    }
    return sorted;
}

// The whole workgroup sorts `count` items, into `order` from `first` on.
void sort_together(const uint first, const uint count) {
    uint own = gl_LocalInvocationID.x;
    uint parts = 1u << findMSB(clamp(count / LEAST_PART, 1u, GROUP_SIZE));
    choose_parts(first, count, parts);
    for (uint place = first + own; place < first + count; place += GROUP_SIZE) {
        uvec2 item = unsorted_item(place);
        uint part = 0u;
        for (uint stride = GROUP_SIZE / 2u; stride > 0u; stride /= 2u) {
            uint next = min(part + stride, parts - 1u);
            part = mix(part, next, precedes(part_splitters[next], item));
        }
        order[place] = part << INDEX_BITS | atomicAdd(sizes[part], 1u);
    }
    barrier();
    starts[own] = first + sum_before(sizes[own]);
    barrier();
    for (uint place = first + own; place < first + count; place += GROUP_SIZE) {
        uint where = order[place];
        items[starts[where >> INDEX_BITS] + (where & INDEX_MASK)] = unsorted_item(place) | uvec2(0u, where & ~INDEX_MASK);
    }
    memoryBarrierBuffer();
    barrier();
    for (uint place = first + own; place < first + count; place += GROUP_SIZE) {
        uvec2 item = items[place];
        uint part = item.y >> INDEX_BITS;
        item.y &= INDEX_MASK;
        order[sorted_place(item, place, starts[part], sizes[part])] = item.y;
    }
}

void sort_sample() {
    if (gl_LocalInvocationID.x == 0u) finish_list();
    memoryBarrierBuffer();
    barrier();
    uint samples = min(list.count, SORT_SAMPLES);
    if (samples == 0u) return;
    sort_together(0u, samples);
    memoryBarrierBuffer();
    barrier();
    for (uint bucket = gl_LocalInvocationID.x; bucket < list.bucket_groups.x; bucket += GROUP_SIZE) {
        splitters[bucket] = item_of(order[bucket * samples / list.bucket_groups.x]);
        buckets[bucket] = 0u;
    }
}

void count_in_bucket(const uint index) {
    uvec2 item = item_of(min(index, list.count - 1u));
    uint bucket = 0u;
    for (uint stride = SORT_BUCKETS / 2u; stride > 0u; stride /= 2u) {
        uint next = min(bucket + stride, list.bucket_groups.x - 1u);
        bucket = mix(bucket, next, precedes(splitters[next], item));
    }
    if (index < list.count) order[index] = atomicAdd(buckets[bucket], 1u) * SORT_BUCKETS + bucket;
}

void place_buckets() {
    const uint EACH = SORT_BUCKETS / GROUP_SIZE;
    uint first = gl_LocalInvocationID.x * EACH;
    uint end = min(first + EACH, list.bucket_groups.x);
    uint sum = 0u;
    for (uint bucket = first; bucket < end; bucket++) sum += buckets[bucket];
    uint start = sum_before(sum);
    for (uint bucket = first; bucket < end; bucket++) start += atomicExchange(buckets[bucket], start);
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (JOB == SORT_SAMPLE) sort_sample();
    if (JOB == SORT_COUNT) count_in_bucket(index);
    if (JOB == SORT_PLACE) place_buckets();
    if (JOB == SORT_SCATTER) {
        if (index >= list.count) return;
        uint where = order[index];
        items[list.count + buckets[where % SORT_BUCKETS] + where / SORT_BUCKETS] = item_of(index);
    }
    if (JOB == SORT_FINISH) {
        uint bucket = gl_WorkGroupID.x;
        uint end = bucket + 1u < gl_NumWorkGroups.x ? buckets[bucket + 1u] : list.count;
        if (end > buckets[bucket]) sort_together(buckets[bucket], end - buckets[bucket]);
    }
}
