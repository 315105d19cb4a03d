#version 450
// A merge sort. Job 0 sorts short runs in registers; job 1 merges runs pairwise, each invocation finding its
// own stretch of the result by a binary search along the merge path (Green, McColl and Bader).
//
// It needs no shared memory and no subgroup operation, and takes keys of any width. Entries move between the
// halves of one buffer, starting so that they end in the first.
#include "list.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_ARGUMENTS, std430) readonly buffer Arguments { ListArguments list; };
// Two words of key, and the quad's index.
layout(binding = BIND_ENTRIES, std430) buffer Entries { uvec4 entries[]; };

layout(push_constant) uniform SortPush {
    uint capacity;
    uint merge;
} push;

const uvec3 LAST = uvec3(~0u);

bool precedes(uvec2 a, uvec2 b) {
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

uint half_before_merge(uint merge) {
    return ((list.merges - merge) & 1u) * push.capacity;
}

void sort_run(uint first, uint count) {
    uvec3 run[SORT_FIRST_RUN];
    for (uint index = 0u; index < SORT_FIRST_RUN; index++) {
        run[index] = LAST;
        if (first + index < count) run[index] = entries[first + index].xyz;
    }
    for (uint sweep = 0u; sweep < SORT_FIRST_RUN; sweep++) {
        for (uint left = sweep & 1u; left + 1u < SORT_FIRST_RUN; left += 2u) {
            uvec3 a = run[left];
            uvec3 b = run[left + 1u];
            bool swaps = precedes(b.xy, a.xy);
            run[left] = swaps ? b : a;
            run[left + 1u] = swaps ? a : b;
        }
    }
    uint to = half_before_merge(0u) + first;
    for (uint index = 0u; index < SORT_FIRST_RUN; index++) {
        if (first + index < count) entries[to + index] = uvec4(run[index], 0u);
    }
}

void merge_stretch(uint first, uint count) {
    uint from = half_before_merge(push.merge);
    uint to = push.capacity - from;
    uint run = SORT_FIRST_RUN << push.merge;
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
            entries[from + left_end + before - 1u - middle].xy, entries[from + left_start + middle].xy);
        most = is_too_many ? middle : most;
        least = is_too_many ? least : middle + 1u;
    }

    uint left = left_start + least;
    uint right = left_end + before - least;
    uvec3 left_head = entries[from + min(left, count - 1u)].xyz;
    uvec3 right_head = entries[from + min(right, count - 1u)].xyz;
    for (uint place = first; place < min(first + SORT_MERGE_SPAN, count); place++) {
        bool takes_right = left >= left_end || (right < right_end && precedes(right_head.xy, left_head.xy));
        entries[to + place] = uvec4(takes_right ? right_head : left_head, 0u);
        left += uint(!takes_right);
        right += uint(takes_right);
        uvec3 next = entries[from + min(takes_right ? right : left, count - 1u)].xyz;
        left_head = takes_right ? left_head : next;
        right_head = takes_right ? next : right_head;
    }
}

void main() {
    if (JOB == 0u) {
        sort_run(gl_GlobalInvocationID.x * SORT_FIRST_RUN, list.count);
    } else {
        merge_stretch(gl_GlobalInvocationID.x * SORT_MERGE_SPAN, list.count);
    }
}
