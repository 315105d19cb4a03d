// What the fourth row of a long record holds. It is one thing for the point of a ribbon, and another for all else.
#ifndef STATE_GLSL
#define STATE_GLSL

#include "space.glsl"

struct RibbonPoint {
    // The points of one strand of one kind and instance are joined by their order.
    uint strand;
    uint order;
    // How many tiles of the sprite the emitter had travelled, but for a whole number.
    float travelled;
    // What the band spreads along, unless it faces the camera.
    vec3 axis;
};

struct Pose {
    // Its rotation at birth. A kind that keeps its heading stores that here instead.
    vec4 rotation;
    // The age at which it came to rest, or HUGE; and the normal of what it rests on. A follower never lands, and keeps the key of
    // its parent in place of that normal.
    float landed_at;
    vec3 ground;
};

// How far the births of a particle's kind have come in its instance, if it is a ribbon or is recycled. That is the strand that is
// being born or −1, the next order, and `RibbonPoint.travelled`.
vec4 band_of(const Particle particle) {
    return instance_rows[instances[particle.slot].ribbon_row + particle.kind_number];
}

bool is_ribbon(const uint kind) {
    return KIND_HAS(kind, RIBBONS);
}

bool is_attached(const uint kind) {
    if (!USES(RIBBONS)) return false;
    return kinds[kind].look.ribbon.attached;
}

// Whether a kind faces its velocity, and remembers its heading once it has stopped.
bool keeps_heading(const uint kind) {
    return KIND_HAS(kind, HEADINGS);
}

vec3 heading_of(const Particle particle) {
    return unpack_direction(particle.state.x);
}

// Takes the direction of a velocity as the particle's heading, unless that is too slow to trust or the particle has landed.
void note_heading(inout Particle particle, const vec3 velocity, const float least_speed) {
    bool counts = all(bvec3(keeps_heading(particle.kind), length(velocity) > least_speed, particle.state.z >= floatBitsToUint(HUGE)));
    particle.state.x = mix(particle.state.x, pack_direction(velocity), counts);
}

RibbonPoint point_of(const Particle particle) {
    return RibbonPoint(particle.state.x, particle.state.y, uintBitsToFloat(particle.state.z), unpack_direction(particle.state.w));
}

uvec4 pack_point(const RibbonPoint point) {
    return uvec4(point.strand, point.order, floatBitsToUint(point.travelled), pack_direction(point.axis));
}

Pose pose_of(const Particle particle) {
    vec4 rotation = normalize(vec4(unpackSnorm2x16(particle.state.x), unpackSnorm2x16(particle.state.y)));
    return Pose(rotation, uintBitsToFloat(particle.state.z), unpack_direction(particle.state.w));
}

uvec4 first_pose(const vec4 rotation) {
    return uvec4(packSnorm2x16(rotation.xy), packSnorm2x16(rotation.zw), floatBitsToUint(HUGE), 0u);
}

// Where a particle's own +Y points, in its space.
vec3 up_of(const Particle particle) {
    vec3 up = mix(rotate(pose_of(particle).rotation, UP), heading_of(particle), bvec3(keeps_heading(particle.kind)));
    return mix(up, point_of(particle).axis, bvec3(is_ribbon(particle.kind)));
}

// Only the first landing stops it, but it follows the ground that it slides over.
void note_landing(inout Particle particle, const vec3 ground, const bool rests) {
    uvec2 landed = uvec2(min(particle.state.z, floatBitsToUint(abs(whole_age(particle)))), pack_direction(ground));
    bool counts = all(bvec2(rests, KIND_HAS(particle.kind, LANDING)));
    particle.state.zw = mix(particle.state.zw, landed, bvec2(counts));
}

#endif
