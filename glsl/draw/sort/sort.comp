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

// Once the keys have been moved to their buckets, the last step uses this array for the same keys by parts.
layout(binding = BIND_LIST, std430) coherent buffer List {
    ListCounts counts;
    SortKey keys[];
};
// The result. Before the last step, it has the keys by buckets.
layout(binding = BIND_ORDER, std430) buffer Order { SortKey sorted[]; };
layout(binding = BIND_SORT_SCRATCH, std430) buffer SortScratch {
    // The least key of each bucket.
    SortKey splitters[SORT_BUCKETS];
    uint bucket_sizes[SORT_BUCKETS];
    uint bucket_starts[SORT_BUCKETS];
    // Each key's bucket or part, and above that its place there.
    uint destinations[];
};

shared SortKey staged[GROUP_SIZE];
shared SortKey part_splitters[GROUP_SIZE];
shared uint part_sizes[GROUP_SIZE];
// Where each bucket or each part starts.
shared uint starts[SORT_BUCKETS];

bool precedes(const SortKey first, const SortKey second) {
    bvec4 is_less = lessThan(first, second);
    bvec4 is_equal = equal(first, second);
    return mix(is_less.x, mix(is_less.y, mix(is_less.z, is_less.w, is_equal.z), is_equal.y), is_equal.x);
}

// Does what `precedes(array[index], key)` does, for keys that are all the same before their `word`. That word alone nearly always
// decides, and so the others are seldom loaded.
#define IS_BEFORE(array, index, key, word) (array[index][word] == key[word] ? precedes(array[index], key) : array[index][word] < key[word])

// One of `count` things at random, from the `number`th of so many equal runs of them.
uint pick_from_run(const uint number, const uint runs, const uint count) {
    uint rest = count % runs;
    uint size = count / runs + uint(number < rest);
    return number * (count / runs) + min(number, rest) + scramble(number) % size;
}

// How many of the first so many staged keys precede this one. `word` is as in IS_BEFORE.
uint rank_among_staged(const SortKey key, const uint count, const uint word) {
    uint rank = 0u;
    for (uint other = 0u; other < count; other++) rank += uint(IS_BEFORE(staged, other, key, word));
    return rank;
}

// Each invocation ranks one key of the sample among all of it, which its workgroup stages a tile at a time.
void choose_buckets() {
    if (gl_GlobalInvocationID.x == 0u) finish_list(counts);
    uint count = min(counts.entries, push.capacity);
    uint buckets = buckets_for(count);
    uint samples = buckets == 0u ? count : buckets * SAMPLES_IN_BUCKET;
    if (gl_WorkGroupID.x * GROUP_SIZE >= samples) return;

    bool is_real = gl_GlobalInvocationID.x < samples;
    SortKey key = keys[pick_from_run(min(gl_GlobalInvocationID.x, samples - 1u), samples, count)];
    uint rank = 0u;
    for (uint tile = 0u; tile < samples; tile += GROUP_SIZE) {
        staged[gl_LocalInvocationID.x] = keys[pick_from_run(min(tile + gl_LocalInvocationID.x, samples - 1u), samples, count)];
        barrier();
        rank += rank_among_staged(key, min(samples - tile, GROUP_SIZE) * uint(is_real), 0u);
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
uint choose_parts(const uint first, const uint count, const uint word) {
    uint own = gl_LocalInvocationID.x;
    uint parts = clamp(uint(pow(float(count), 2.0 / 3.0)), 1u, min(count, GROUP_SIZE));
    SortKey key = sorted[first + pick_from_run(min(own, parts - 1u), parts, count)];
    staged[own] = key;
    part_sizes[own] = 0u;
    barrier();
    uint rank = rank_among_staged(key, parts * uint(own < parts), word);
    if (own < parts) part_splitters[rank] = key;
    barrier();
    return parts;
}

// The first word in which a bucket's keys can differ, since they lie between two splitters. The first and the last bucket are open at one end.
uint first_open_word(const uint bucket) {
    bvec4 is_same = equal(splitters[bucket], splitters[min(bucket + 1u, list.buckets - 1u)]);
    uint word = uint(is_same.x) * (1u + uint(is_same.y) * (1u + uint(is_same.z)));
    return word * uint(all(bvec2(bucket > 0u, bucket + 1u < list.buckets)));
}

// No bucket is empty, since each has its own splitter.
void sort_bucket() {
    uint own = gl_LocalInvocationID.x;
    uint first = bucket_starts[gl_WorkGroupID.x];
    uint end = first + bucket_sizes[gl_WorkGroupID.x];
    uint word = first_open_word(gl_WorkGroupID.x);
    uint last_part = choose_parts(first, end - first, word) - 1u;
    for (uint place = first + own; place < end; place += GROUP_SIZE) {
        SortKey key = sorted[place];
        uint part = 0u;
        for (uint stride = 1u << findMSB(last_part | 1u); stride > 0u; stride /= 2u) {
            uint next = min(part + stride, last_part);
            part = mix(part, next, IS_BEFORE(part_splitters, next, key, word));
        }
        destinations[place] = atomicAdd(part_sizes[part], 1u) * GROUP_SIZE + part;
    }
    barrier();
    starts[own] = first + sum_before(part_sizes[own]);
    barrier();
    for (uint place = first + own; place < end; place += GROUP_SIZE) {
        uint destination = destinations[place];
        keys[starts[destination % GROUP_SIZE] + destination / GROUP_SIZE] = sorted[place];
    }
    memoryBarrierBuffer();
    barrier();
    // Neighbouring invocations take keys of the same part, so their loops are equally long.
    for (uint place = first + own; place < end; place += GROUP_SIZE) {
        uint part = 0u;
        for (uint stride = 1u << findMSB(last_part | 1u); stride > 0u; stride /= 2u) {
            uint next = min(part + stride, last_part);
            part = mix(part, next, starts[next] <= place);
        }
        SortKey key = keys[place];
        uint start = starts[part];
        uint part_end = start + part_sizes[part];
        uint rank = start;
        for (uint other = start; other < part_end; other++) rank += uint(IS_BEFORE(keys, other, key, word));
        sorted[rank] = key;
    }
}

void main() {
    if (JOB == SORT_SAMPLE) choose_buckets();
    if (JOB == SORT_COUNT) count_in_bucket();
    if (JOB == SORT_SCATTER) move_to_buckets();
    if (JOB == SORT_FINISH) sort_bucket();
}
