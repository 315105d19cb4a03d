// How a pool stores a particle.
#ifndef RECORD_GLSL
#define RECORD_GLSL

#include "features.glsl"

// All else about a particle is drawn anew from its id whenever it is needed.
struct Record {
    uvec4 position_age;
    uvec4 velocity_id;
    // Life and tint count only if they can differ from what the id gives. If they cannot, the compute path
    // keeps just the owner, in a buffer of its own. An immortal's laps are added to the bits of its life.
    uvec4 owner_life_tint;
    uvec4 state;
    // Only an effect whose own code reads these two has rows for them.
    uvec4 own_data;
    uint birth_index;
};

const Record BLANK_RECORD = Record(uvec4(0u), uvec4(0u), uvec4(0u), uvec4(0u), uvec4(0u), 0u);

const uint KIND_MASK = (1u << KIND_BITS) - 1u;
// The age of a record that holds no particle: −1.
const uint DEAD = 0xbf800000u;
// The age of a particle whose birth is delayed is this, less the seconds that it has yet to wait.
const float WAITING = -2.0;
const uint RECORD_ROWS = USES(OWN_DATA) ? 4u + OWN_DATA_ROWS : USES(LONG_RECORDS) ? 4u : USES(WIDE_RECORDS) ? 3u : 2u;

#endif
