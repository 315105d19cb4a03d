#version 450
// Copies a pool's particles into records of another layout, for an effect that has been replaced by one of another variant.
// The features describe the old layout, and JOB is the number of rows in the new.
#define POOL_ACCESS readonly
#include "../indirect.glsl"
#include "../pool.glsl"
#include "../state.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_SOURCE, std430) readonly buffer Source { IndirectCount source; };
layout(binding = BIND_NEW_PARTICLES, std430) writeonly buffer NewParticles { uvec4 new_records[]; };
layout(binding = BIND_NEW_OWNERS, std430) writeonly buffer NewOwners { uint new_owners[]; };

layout(binding = BIND_COUNTER, std430) writeonly buffer Counter { uint bytes; };

layout(push_constant) uniform ConvertPush {
    // The most particles that the new pool holds.
    uint limit;
    // Whether that pool is on the feedback path, and so has a counter of bytes.
    uint has_counter;
} push;

void main() {
    uint index = gl_GlobalInvocationID.x;
    uint count = min(source.points.x, push.limit);
    if (all(bvec2(index == 0u, push.has_counter))) bytes = count * JOB * 16u;
    if (index >= count) return;
    Record old = load_record(index);
    old.owner_life_tint.x = moved_owner(old.owner_life_tint.x);
    Particle particle = unpack_particle(old);
    if (!USES(LONG_RECORDS)) particle.state = first_pose(NO_TURN);
    Record record = pack_particle(particle);
    new_records[index * JOB] = record.position_age;
    new_records[index * JOB + 1u] = record.velocity_id;
    if (JOB == 2u) new_owners[index] = record.owner_life_tint.x;
    if (JOB >= 3u) new_records[index * JOB + 2u] = record.owner_life_tint;
    if (JOB >= 4u) new_records[index * JOB + 3u] = record.state;
}
