// How a particle follows its parent, which is then its carrier. A record moves about in its pool, so a follower cannot point to one.
//
// Instead, `carriers.comp` lists the carriers in a hash table before a step and after it. The step takes a follower's place and
// velocity relative to its carrier's, and `carriers.comp` then adds the carrier's new ones. So between steps a follower is stored
// like any other particle, and views need not know of it.
#ifndef CARRIERS_GLSL
#define CARRIERS_GLSL

#include "../state.glsl"
#include "push.glsl"

// A place in the table has two rows: the position and the key, and then the velocity and one more than the followers' owner word.
// A carrier has a place for each kind that follows it. The key is that from which the ids of those followers were derived.
layout(binding = BIND_TABLE, std430) readonly buffer TableOfCarriers { uvec4 carrier_rows[]; };

// The table is at most half full, so a search this long is all but unheard of.
const uint MOST_PROBES = 64u;

struct Carrier {
    vec3 position;
    vec3 velocity;
    bool is_alive;
};

const Carrier NO_CARRIER = Carrier(vec3(0.0), vec3(0.0), true);

// The first row of the place that a search tries after so many others.
uint probed_row(const uint key, const uint owner, const uint probe) {
    return push.carrier_row + 2u * ((derive(key, owner) % push.carrier_places + probe) % push.carrier_places);
}

Carrier carrier_of(const Particle follower) {
    uint key = mix(follower.state.w, follower.state.x, is_ribbon(follower.kind));
    uint owner = owner_of(follower.slot, follower.kind_number);
    uint row = 0u;
    bvec2 is_found_or_empty = bvec2(false);
    for (uint probe = 0u; all(bvec2(probe < MOST_PROBES, !any(is_found_or_empty))); probe++) {
        row = probed_row(key, owner, probe);
        uvec2 words = uvec2(carrier_rows[row].w, carrier_rows[row + 1u].w);
        is_found_or_empty = bvec2(words == uvec2(key, owner + 1u), words.y == 0u);
    }
    return Carrier(uintBitsToFloat(carrier_rows[row].xyz), uintBitsToFloat(carrier_rows[row + 1u].xyz), is_found_or_empty.x);
}

#endif
