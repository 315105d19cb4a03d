#version 450
// A merge sort. It sorts short runs in registers, and then merges runs pairwise, each invocation finding its own
// stretch of the result by a binary search along the merge path (Green, McColl and Bader). Job 0 does all that lies
// within one workgroup's entries; job 1 does one later merge.
//
// It needs no shared memory and no subgroup operation, and takes keys of any width. Entries move between the
// halves of one buffer, starting so that they end in the first.
#include "list.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_ARGUMENTS, std430) readonly buffer Arguments { ListArguments list; };
layout(binding = BIND_LIST, std430) coherent buffer List {
    uint listed;
    // Three words of key, and the quad's index.
    uvec4 entries[];
};

layout(push_constant) uniform SortPush {
    uint capacity;
    uint merge;
} push;

const uvec4 LAST = uvec4(~0u);

bool precedes(uvec4 a, uvec4 b) {
    bvec3 is_less = lessThan(a.xyz, b.xyz);
    return mix(is_less.x, mix(is_less.y, is_less.z, a.y == b.y), a.x == b.x);
}

uint half_before_merge(uint merge) {
    return ((list.merges - merge) & 1u) * push.capacity;
}

void sort_run(uint first, uint count) {
    uvec4 run[SORT_FIRST_RUN];
    for (uint index = 0u; index < SORT_FIRST_RUN; index++) {
        run[index] = LAST;
        if (first + index < count) run[index] = entries[first + index];
    }
    for (uint sweep = 0u; sweep < SORT_FIRST_RUN; sweep++) {
        for (uint left = sweep & 1u; left + 1u < SORT_FIRST_RUN; left += 2u) {
            uvec4 a = run[left];
            uvec4 b = run[left + 1u];
            bool swaps = precedes(b, a);
            run[left] = swaps ? b : a;
            run[left + 1u] = swaps ? a : b;
        }
    }
    uint to = half_before_merge(0u) + first;
    for (uint index = 0u; index < SORT_FIRST_RUN; index++) {
        if (first + index < count) entries[to + index] = run[index];
    }
}

void merge_stretch(uint first, uint count, uint merge) {
    uint from = half_before_merge(merge);
    uint to = push.capacity - from;
    uint run = SORT_FIRST_RUN << merge;
    uint left_start = first & ~(2u * run - 1u);
    uint left_end = min(left_start + run, count);
    uint right_end = min(left_end + run, count);
    if (first >= count) return;

    // How many of the entries before this stretch come from the left run.
    uint before = first - left_start;
    uint least = before - min(before, right_end - left_end);
    uint most = min(before, left_end - left_start);
    while (least < most) {
        uint middle = (least + most) / 2u;
        bool is_too_many = precedes(
            entries[from + left_end + before - 1u - middle], entries[from + left_start + middle]);
        most = is_too_many ? middle : most;
        least = is_too_many ? least : middle + 1u;
    }

    uint left = left_start + least;
    uint right = left_end + before - least;
    uvec4 left_head = entries[from + min(left, count - 1u)];
    uvec4 right_head = entries[from + min(right, count - 1u)];
    for (uint place = first; place < min(first + SORT_MERGE_SPAN, count); place++) {
        bool takes_right = left >= left_end || (right < right_end && precedes(right_head, left_head));
        entries[to + place] = takes_right ? right_head : left_head;
        left += uint(!takes_right);
        right += uint(takes_right);
        uvec4 next = entries[from + min(takes_right ? right : left, count - 1u)];
        left_head = takes_right ? left_head : next;
        right_head = takes_right ? next : right_head;
    }
}

void main() {
    uint first = gl_GlobalInvocationID.x * SORT_MERGE_SPAN;
    if (JOB == 0u) {
        for (uint run = 0u; run < SORT_MERGE_SPAN; run += SORT_FIRST_RUN) sort_run(first + run, list.count);
        for (uint merge = 0u; merge < min(list.merges, SORT_GROUP_MERGES); merge++) {
            memoryBarrierBuffer();
            barrier();
            merge_stretch(first, list.count, merge);
        }
    } else {
        merge_stretch(first, list.count, push.merge);
    }
}
