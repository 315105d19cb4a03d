#version 450
// Picks the reports out of one generation's requests, and lists them for the host.
#include "../indirect.glsl"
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

layout(binding = BIND_SOURCE, std430) readonly buffer Source { IndirectCount source; };
layout(binding = BIND_REQUESTS, std430) readonly buffer Requests { BirthRequest requests[]; };
layout(binding = BIND_EVENTS, std430) buffer Events {
    uint count;
    ReportedEvent events[];
};

layout(push_constant) uniform ReportPush {
    uint limit;
    uint is_local;
    // The seconds of the passes after this one.
    float later;
} push;

void main() {
    uint index = gl_GlobalInvocationID.x;
    // On the compute path the dispatch has a row of groups for each batch.
    if (index >= source.points.x || gl_WorkGroupID.y > 0u || requests[index].count > 0u) return;
    BirthRequest request = requests[index];
    uint slot = request.owner >> KIND_BITS;
    Frame space = select_frame(SAME_SPACE, instance_in_world_at(slot, share_left(slot, request.remaining)), push.is_local != 0u);
    uint place = atomicAdd(count, 1u);
    if (place >= push.limit) return;
    events[place] = ReportedEvent(
        point_out_of(space, request.position), request.owner, rotate(space.rotation, request.acceleration),
        request.first_number, vector_out_of(space, request.velocity), request.key, request.remaining + push.later);
}
