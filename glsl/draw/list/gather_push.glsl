// What holds for all the particles that one command gathers.
layout(push_constant) uniform GatherPush {
    // The CLASS_ bits of the kinds to take.
    uint classes;
    // The most entries that the list holds, the most rows after its blank ones, and the most `ListCounts.more_patches`.
    uint capacity;
    uint row_capacity;
    uint patch_capacity;
    // Whether only the particles of some instances are to be taken.
    uint is_selected;
    // A LAYER_ constant.
    uint layer;
    // A DRAWN_AS_ constant.
    uint drawn_as;
    // Whether the sort goes by kind and age alone, as for opaque particles, which the depth test orders by distance.
    uint ignores_distance;
    // How many of the view's pixels lie along one of the target's.
    float scale;
    // Whether the lengths of the pool's ribbons were measured.
    uint has_lengths;
} push;
