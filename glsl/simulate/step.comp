#version 450
// The compute path's step, over the particles that JOB names.
#include "status.glsl"
#include "step.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_CHILD_REQUESTS, std430) writeonly buffer ChildRequests { BirthRequest child_requests[]; };

const bool CHANGES_TRAITS = (USED_UPDATE_HOOK | USED_IMMORTALS | USED_LIFE_COST) != 0u;

void add_request(const BirthRequest request) {
    uint index = atomicAdd(status.generations[push.generation].points.x, 1u);
    if (index >= push.request_limit) {
        atomicAdd(status.requests_lost, 1u);
        return;
    }
    child_requests[index] = request;
    if (index % GROUP_SIZE == 0u) atomicAdd(status.generations[push.generation].groups.x, 1u);
    if (index == 0u) {
        status.generations[push.generation].groups.y = push.batches;
        status.generations[push.generation].groups.z = 1u;
    }
}

void add_newborn(const Particle particle) {
    uint counter = instances[particle.slot].counter;
    bool has_room = atomicAdd(status.slot_counts[counter], 1u) < instances[particle.slot].capacity;
    uint index = push.pool_limit;
    if (has_room) {
        uint birth = atomicAdd(status.births, 1u);
        uint deaths = status.deaths;
        index = status.count + birth - deaths;
        if (birth < deaths) index = holes[deaths - 1u - birth];
    }
    if (index < push.pool_limit) {
        store_record(index, pack_particle(particle));
    } else {
        atomicAdd(status.slot_counts[counter], ~0u);
        atomicAdd(status.slot_counts[push.slots + counter], uint(!has_room));
    }
}

// Spare invocations work on a blank record or repeat the last birth, and store nothing. Leaving early instead would
// put every load of the effect's table under a branch, where drivers no longer do it once for the whole subgroup.
void main() {
    uint index = gl_GlobalInvocationID.x;
    if (JOB == SOURCE_POOL) {
        uint count = status.count;
        Record loaded = BLANK_RECORD;
        if (index < count) loaded = load_record(index);
        Particle particle = unpack_particle(loaded);
        bool stays = step_existing(particle, index < count);
        Record record = pack_particle(particle);
        if (index < count) {
            records[index * RECORD_ROWS] = uvec4(record.position_age.xyz, stays ? record.position_age.w : DEAD);
            records[index * RECORD_ROWS + 1u] = record.velocity_id;
            if (CHANGES_TRAITS) records[index * RECORD_ROWS + 2u] = record.owner_life_tint;
            if ((USED_LANDING | USED_HEADINGS) != 0u) records[index * RECORD_ROWS + 3u] = record.state;
            if (USES(OWN_DATA)) records[index * RECORD_ROWS + 4u] = record.own_data;
            if (!stays) {
                uint death = atomicAdd(status.deaths, 1u);
                holes[death] = index;
                if (all(bvec2(death > 0u, death % GROUP_SIZE == 0u))) atomicAdd(status.death_groups.x, 1u);
                atomicAdd(status.slot_counts[instances[particle.slot].counter], ~0u);
            }
        }
    } else if (JOB == SOURCE_INSTANCES) {
        step_birth(min(index, push.birth_count - 1u), index < push.birth_count);
    } else {
        // A request's batches lie side by side, so that a large one fills whole subgroups.
        uint batches = gl_NumWorkGroups.y;
        uint place = gl_WorkGroupID.y * gl_NumWorkGroups.x * GROUP_SIZE + index;
        uint count = min(status.generations[push.generation - 1u].points.x, push.request_limit);
        if (place / batches < count) step_batch(place / batches, place % batches);
    }
}
