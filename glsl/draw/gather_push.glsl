// What holds for all the particles that one command makes quads of.
layout(push_constant) uniform GatherPush {
    uint classes;
    uint capacity;
    // Whether the source lists which of the pool's particles to take.
    uint is_selected;
    // A LAYER_ constant.
    uint layer;
    uint quad_rows;
} push;
