#version 450
// Picks the reports out of one generation's requests, and lists them for the host.
#include "../indirect.glsl"
#include "../space.glsl"
#include "birth_request.glsl"

layout(local_size_x = GROUP_SIZE) in;

// In the world.
struct ReportedEvent {
    vec3 position;
    uint owner;
    vec3 normal;
    uint event;
    vec3 velocity;
    uint id;
    float remaining;
};

layout(binding = BIND_SOURCE, std430) readonly buffer Source { IndirectCount generations[]; };
layout(binding = BIND_REQUESTS, std430) readonly buffer Requests { BirthRequest requests[]; };
layout(binding = BIND_EVENTS, std430) buffer Events {
    uint count;
    // How many events have been beyond their effect's share.
    uint beyond_shares;
    uint lost;
    ReportedEvent events[];
};
// How many events each effect has had, at the index of its first kind.
layout(binding = BIND_EVENT_COUNTS, std430) buffer EventCounts { uint counts[]; };

layout(push_constant) uniform ReportPush {
    // Each effect is sure of room for `share` events, and all compete for `spare` more. So none can crowd out another's.
    uint share;
    uint spare;
    uint first_kind;
    // The seconds of the passes after this one.
    float later;
    // Which of the counts is that of these requests.
    uint generation;
} push;

void main() {
    uint index = gl_GlobalInvocationID.x;
    // On the compute path the dispatch has a row of groups for each batch.
    uint made = min(generations[push.generation].points.x, uint(requests.length()));
    if (index >= made || gl_WorkGroupID.y > 0u || requests[index].count > 0u) return;
    BirthRequest request = requests[index];
    uint slot = request.owner >> KIND_BITS;
    Particle particle = blank_particle(request.key, request.owner);
    Frame space = own_space_at(particle, request.remaining);
    vec3 stretch = stretch_at(particle, request.remaining);
    bool is_within_share = atomicAdd(counts[(instances[slot].kinds >> KIND_BITS) - push.first_kind], 1u) < push.share;
    if (!is_within_share && atomicAdd(beyond_shares, 1u) >= push.spare) {
        atomicAdd(lost, 1u);
        return;
    }
    events[atomicAdd(count, 1u)] = ReportedEvent(
        point_out_of(space, request.position * stretch), request.owner, rotate(space.rotation, request.acceleration),
        request.first_number, vector_out_of(space, request.velocity * stretch), request.key, request.remaining + push.later);
}
