// What holds for all the particles that one command makes quads of.
layout(push_constant) uniform GatherPush {
    uint classes;
    uint capacity;
    // Whether the source lists which of the pool's particles to take.
    uint is_selected;
    // A LAYER_ constant.
    uint layer;
    uint quad_rows;
    // How many of a mesh's patches an entry of the list draws.
    uint patches;
    // Whether the sort goes by kind and age alone, as for opaque particles, which the depth test orders by distance.
    uint ignores_distance;
} push;
