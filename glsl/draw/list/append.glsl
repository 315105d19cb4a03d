// How the gathers add entries to a list.
#define WRITES_ROWS
#include "list.glsl"
#include "../look/look.glsl"
#include "../material/extras.glsl"
#include "gather_push.glsl"

layout(binding = BIND_LIST, std430) buffer List {
    ListCounts counts;
    SortKey keys[];
};
layout(binding = BIND_LIST, std430) buffer ListOfWords {
    ListCounts counts_before_words;
    uint words[];
};

// Takes the rows for an entry, and returns that of its head; or NO_ROW if the list is full.
uint take_rows(const Style style) {
    uint count = rows_of_entry(FORM, style.extras);
    uint first = atomicAdd(counts.rows, count);
    if (first + count <= push.row_capacity) return BLANK_ROWS + first + LEADING_ROWS;
    // Otherwise the count could wrap.
    atomicMin(counts.rows, push.row_capacity);
    atomicAdd(counts.refused, 1u);
    return NO_ROW;
}

// How near the camera a particle's quad counts as being in the order of drawing.
uint nearness(const Particle particle, const Quad quad) {
    return ~ordered(dot(quad.center, ray_through(quad.center)) - kinds[particle.kind].look.sort_bias * drawn_scale(particle));
}

// At one distance the later kind is on top, and then the younger particle.
uint kind_and_youth(const Style style) {
    return style.kind_number << 26 | ~floatBitsToUint(style.age) >> 5 & 0x3ffffffu;
}

// The id settles any tie, so the order does not depend on the pool's. `piece` orders the entries of one particle.
SortKey key_of(const Particle particle, const Quad quad, const uint piece, const uint handle) {
    uint youth = kind_and_youth(quad.style);
    uint id = quad.style.id;
    uvec3 by_distance = uvec3(nearness(particle, quad), youth, FORM == FORM_QUAD ? id : id << 16 | piece);
    return SortKey(mix(by_distance, uvec3(youth, id, piece), bvec3(push.ignores_distance)), handle);
}

void append(const SortKey key) {
    uint place = atomicAdd(counts.entries, 1u);
    if (place < push.capacity) keys[place] = key;
}
