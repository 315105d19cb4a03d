#version 450
// Lists the particles that others follow, or puts the followers at those that are listed. `carriers.glsl` explains why.
#define POOL_ACCESS
#include "../indirect.glsl"
#include "../pool.glsl"
#include "carriers.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_SOURCE, std430) readonly buffer Source { IndirectCount source; };
layout(binding = BIND_TABLE, std430) buffer TableOfNewCarriers { uvec4 new_rows[]; };

void list_carrier(const Particle particle, const uint follower_number) {
    uint key = derive(particle.id, SALT_CHILDREN + follower_number);
    uint owner = owner_of(particle.slot, follower_number);
    for (uint probe = 0u; probe < MOST_PROBES; probe++) {
        uint row = probed_row(key, owner, probe);
        if (atomicCompSwap(new_rows[row + 1u].w, 0u, owner + 1u) != 0u) continue;
        new_rows[row] = uvec4(floatBitsToUint(particle.position), key);
        for (uint axis = 0u; axis < 3u; axis++) new_rows[row + 1u][axis] = floatBitsToUint(particle.velocity[axis]);
        break;
    }
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= source.points.x) return;
    Particle particle = unpack_particle(load_record(index));
    if (floatBitsToUint(particle.age) == DEAD) return;
    if (JOB == CARRIERS_LIST) {
        FOR_EACH(child, kinds[particle.kind].children) {
            if (KIND_HAS(sibling_kind(particle, child_kinds[child].number), FOLLOWS)) list_carrier(particle, child_kinds[child].number);
        }
    } else if (KIND_HAS(particle.kind, FOLLOWS)) {
        // The next step drops a follower that is marked dead.
        Carrier carrier = carrier_of(particle);
        records[index * RECORD_ROWS] = uvec4(floatBitsToUint(particle.position + carrier.position), carrier.is_alive ? floatBitsToUint(particle.age) : DEAD);
        records[index * RECORD_ROWS + 1u].xyz = floatBitsToUint(particle.velocity + carrier.velocity);
    }
}
