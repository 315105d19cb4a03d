// What holds for all the particles of a step.
#ifndef PUSH_GLSL
#define PUSH_GLSL

layout(push_constant) uniform StepPush {
    // How far world-space particles move because the host shifted its origin.
    vec3 shift;
    uint pool_limit;
    vec3 wind;
    // Of parents' requests.
    uint request_limit;
    // Of the instances' requests, and of the births in them.
    uint request_count;
    uint birth_count;
    // The generation of the requests that are written. The pool's own particles and the instances' newborn make generation 0.
    uint generation;
    // How many children one invocation spawns.
    uint batch_size;
    // How many invocations spawn the children of one request.
    uint batches;
    // Which of the draws this is that share out the requests of each geometry shader invocation.
    uint window;
    // How many slots are counted.
    uint slots;
    // The entry of `host_worlds` that has the level and the host's solids.
    uint host_world;
    float max_slices;
    // The row of the table at which the list of `carriers.glsl` starts, and how many places that list has.
    uint carrier_row;
    uint carrier_places;
} push;

#endif
