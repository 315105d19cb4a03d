#version 450
// A sample sort (Frazer and McKellar), in two levels. Keys picked at random split the list into buckets, and a workgroup
// splits each bucket into parts in the same way. In a part, a key's place is the number of those that precede it.
//
// It always compares whole keys, so it takes as long whether they spread, crowd or tie in their first words. Atomics decide the order
// within a bucket and a part, but never the result. No workgroup waits for another. A short list is its own sample.
#include "../../random.glsl"
#include "../list/finish.glsl"
#include "../scan.glsl"

layout(local_size_x = GROUP_SIZE) in;

// Once the keys have been moved to their buckets, the last step uses this array for the least key of each part, and then for the keys by parts.
layout(binding = BIND_LIST, std430) coherent buffer List {
    ListCounts counts;
    SortKey keys[];
};
// The result. Before the last step, it has the keys by buckets.
layout(binding = BIND_ORDER, std430) buffer Order { SortKey sorted[]; };
layout(binding = BIND_SORT_SCRATCH, std430) coherent buffer SortScratch {
    // The least key of each bucket.
    SortKey splitters[SORT_BUCKETS];
    uint bucket_sizes[SORT_BUCKETS];
    uint bucket_starts[SORT_BUCKETS];
    // Each key's bucket or part, and above that its place there. At the end, the part that each place belongs to.
    uint destinations[];
};

shared SortKey staged[GROUP_SIZE];
shared uint part_sizes[GROUP_SIZE];
// Where each bucket or each part starts.
shared uint starts[SORT_BUCKETS];

bool precedes(const SortKey first, const SortKey second) {
    bvec4 is_less = lessThan(first, second);
    bvec4 is_equal = equal(first, second);
    return mix(is_less.x, mix(is_less.y, mix(is_less.z, is_less.w, is_equal.z), is_equal.y), is_equal.x);
}

// Deals `count` things out to so many runs. Returns the length of a run, and how many of the first runs have one more.
uvec2 runs_of(const uint count, const uint runs) {
    return uvec2(count / runs, count % runs);
}

// One thing at random from the run of this number.
uint pick_from_run(const uint number, const uvec2 runs) {
    uint size = runs.x + uint(number < runs.y);
    return number * runs.x + min(number, runs.y) + ((scramble(number) >> 16) * size >> 16);
}

// How many of the first so many staged keys precede this one. The first word nearly always decides, and so the others are seldom loaded.
uint rank_among_staged(const SortKey key, const uint count) {
    uint rank = 0u;
    for (uint other = 0u; other < count; other++) rank += uint(staged[other].x == key.x ? precedes(staged[other], key) : staged[other].x < key.x);
    return rank;
}

// Each invocation ranks one key of the sample among all of it, which its workgroup stages a tile at a time.
void choose_buckets() {
    if (gl_GlobalInvocationID.x == 0u) finish_list(counts);
    uint count = min(counts.entries, push.capacity);
    uint buckets = buckets_for(count);
    uint samples = buckets == 0u ? count : buckets * SAMPLES_IN_BUCKET;
    if (gl_WorkGroupID.x * GROUP_SIZE >= samples) return;

    uvec2 runs = runs_of(count, samples);
    bool is_real = gl_GlobalInvocationID.x < samples;
    SortKey key = keys[pick_from_run(min(gl_GlobalInvocationID.x, samples - 1u), runs)];
    uint rank = 0u;
    for (uint tile = 0u; tile < samples; tile += GROUP_SIZE) {
        staged[gl_LocalInvocationID.x] = keys[pick_from_run(min(tile + gl_LocalInvocationID.x, samples - 1u), runs)];
        barrier();
        rank += rank_among_staged(key, min(samples - tile, GROUP_SIZE) * uint(is_real));
        barrier();
    }
    if (all(bvec2(is_real, buckets == 0u))) sorted[rank] = key;
    if (all(bvec3(is_real, buckets > 0u, rank % SAMPLES_IN_BUCKET == 0u))) {
        splitters[rank / SAMPLES_IN_BUCKET] = key;
        bucket_sizes[rank / SAMPLES_IN_BUCKET] = 0u;
    }
}

void count_in_bucket() {
    uint index = gl_GlobalInvocationID.x;
    SortKey key = keys[min(index, list.count - 1u)];
    uint last = list.buckets - 1u;
    uint bucket = 0u;
    for (uint stride = 1u << findMSB(last); stride > 0u; stride /= 2u) {
        uint next = min(bucket + stride, last);
        bucket = mix(next, bucket, precedes(key, splitters[next]));
    }
    if (index < list.count) destinations[index] = atomicAdd(bucket_sizes[bucket], 1u) * SORT_BUCKETS + bucket;
}

// Every workgroup sums the sizes of the buckets for itself, which saves a step.
void move_to_buckets() {
    uint each = divide_up(list.buckets, GROUP_SIZE);
    uint first = gl_LocalInvocationID.x * each;
    uint end = min(first + each, list.buckets);
    uint sum = 0u;
    for (uint bucket = first; bucket < end; bucket++) sum += bucket_sizes[bucket];
    uint start = sum_before(sum);
    for (uint bucket = first; bucket < end; bucket++) {
        starts[bucket] = start;
        if (gl_WorkGroupID.x == 0u) bucket_starts[bucket] = start;
        start += bucket_sizes[bucket];
    }
    barrier();
    for (uint item = 0u; item < ITEMS_IN_INVOCATION; item++) {
        uint index = (gl_WorkGroupID.x * ITEMS_IN_INVOCATION + item) * GROUP_SIZE + gl_LocalInvocationID.x;
        if (index >= list.count) break;
        uint destination = destinations[index];
        sorted[starts[destination % SORT_BUCKETS] + destination / SORT_BUCKETS] = keys[index];
    }
}

// Returns how many parts the bucket gets. That number balances the time to rank the splitters with the time to rank within the parts.
uint choose_parts(const uint first, const uint count) {
    uint own = gl_LocalInvocationID.x;
    uint parts = clamp(uint(pow(float(count), 2.0 / 3.0)), 1u, min(count, GROUP_SIZE));
    part_sizes[own] = 0u;
    if (own < parts) {
        uvec2 runs = runs_of(count, parts);
        SortKey key = sorted[first + pick_from_run(own, runs)];
        uint rank = 0u;
        for (uint other = 0u; other < parts; other++) rank += uint(precedes(sorted[first + pick_from_run(other, runs)], key));
        keys[first + rank] = key;
    }
    memoryBarrierBuffer();
    barrier();
    return parts;
}

// No bucket is empty, since each has its own splitter.
void sort_bucket() {
    uint own = gl_LocalInvocationID.x;
    uint first = bucket_starts[gl_WorkGroupID.x];
    uint end = first + bucket_sizes[gl_WorkGroupID.x];
    uint last_part = choose_parts(first, end - first) - 1u;
    for (uint place = first + own; place < end; place += GROUP_SIZE) {
        SortKey key = sorted[place];
        uint part = 0u;
        for (uint stride = 1u << findMSB(last_part | 1u); stride > 0u; stride /= 2u) {
            uint next = min(part + stride, last_part);
            part = mix(part, next, precedes(keys[first + next], key));
        }
        destinations[place] = atomicAdd(part_sizes[part], 1u) * GROUP_SIZE + part;
    }
    memoryBarrierBuffer();
    barrier();
    uint own_size = part_sizes[own];
    uint own_start = first + sum_before(own_size);
    starts[own] = own_start;
    barrier();
    for (uint place = first + own; place < end; place += GROUP_SIZE) {
        uint destination = destinations[place];
        keys[starts[destination % GROUP_SIZE] + destination / GROUP_SIZE] = sorted[place];
    }
    memoryBarrierBuffer();
    barrier();
    for (uint place = own_start; place < own_start + own_size; place++) destinations[place] = own;
    memoryBarrierBuffer();
    barrier();
    // Neighbouring invocations take keys of the same part, so their loops are equally long.
    for (uint place = first + own; place < end; place += GROUP_SIZE) {
        uint part = destinations[place];
        SortKey key = keys[place];
        uint start = starts[part];
        uint part_end = start + part_sizes[part];
        uint rank = start;
        for (uint other = start; other < part_end; other++) rank += uint(precedes(keys[other], key));
        sorted[rank] = key;
    }
}

void main() {
    if (JOB == SORT_SAMPLE) choose_buckets();
    if (JOB == SORT_COUNT) count_in_bucket();
    if (JOB == SORT_SCATTER) move_to_buckets();
    if (JOB == SORT_FINISH) sort_bucket();
}
