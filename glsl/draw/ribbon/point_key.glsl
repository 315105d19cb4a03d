// The key by which the points of ribbons are sorted. It has the instance and the kind, the strand, the order, and the record.

// These flags above the record's index mark the head of an attached ribbon. The record is then that of the parent, or of a
// point that was near the emitter.
const uint AT_THE_PARENT = 1u << 30;
const uint AT_THE_EMITTER = 1u << 31;

// A band is joined over up to this many points that have died.
const uint MAX_GAP = 32u;

// An instance is known by its first slot.
SortKey point_key(const uint slot, const uint kind_number, const uint strand, const uint order, const uint record) {
    return SortKey(owner_of(instances[slot].counter, kind_number), strand, order, record);
}

bool are_joined(const SortKey older, const SortKey newer) {
    return all(bvec3(older.xy == newer.xy, newer.z - older.z - 1u < MAX_GAP, older.w < AT_THE_PARENT));
}
