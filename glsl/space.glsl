// The space in which a particle moves, which is its kind's choice: the world, its instance's, or the one that runs from its instance
// to that instance's target. A kind that follows its parent is stored in the parent's space.
//
// `remaining` is always a number of seconds before the end of the step.
#ifndef SPACE_GLSL
#define SPACE_GLSL

#include "particle.glsl"

// Whether a particle moves with its instance. That is also so in the target's space.
#define IS_LOCAL(particle) KIND_HAS((particle).kind, LOCAL_SPACE)

// One of the rows that `Span::travel_rows` in `src/emission/span.rs` makes. Only an effect that needs them has them.
vec3 travel_row(const uint slot, const uint number) {
    return instance_rows[instances[slot].ribbon_row - HOST_SHAPE_ROWS - TRAVEL_ROWS + number].xyz;
}

// From an instance to its target, in the world.
vec3 way_to_target(const uint slot, const float remaining) {
    return mix(travel_row(slot, 1u), travel_row(slot, 0u), frame_left(slot, remaining));
}

// The velocity of a point in the world that is fixed to an instance, `offset` from its origin.
vec3 velocity_with_instance(const uint slot, const vec3 offset) {
    return travel_row(slot, 2u) + cross(travel_row(slot, 3u), offset);
}

// The scale with which a particle was born, in its own space.
float birth_scale_of(const Particle particle) {
    return mix(instances[particle.slot].birth_scale, 1.0, IS_LOCAL(particle));
}

// From the axes of an effect's file to those of a particle's space.
vec4 upright_rotation(const Particle particle) {
    return mix(up_rotation(), NO_TURN, bvec4(IS_LOCAL(particle)));
}

// Adds the `rotation` of a particle's kind to some axes.
vec4 with_own_rotation(const Particle particle, const vec4 rotation) {
    return KIND_HAS(particle.kind, TURNED) ? compose(rotation, kinds[particle.kind].rotation) : rotation;
}

// An instance's frame in the world, as a particle's kind takes it. The target's space turns +Y toward the target.
Frame aimed_for(const Particle particle, Frame frame, const float remaining) {
    if (KIND_HAS(particle.kind, TARGET_SPACE)) frame.rotation = aimed_level(frame.rotation, way_to_target(particle.slot, remaining));
    return frame;
}

// A particle's space within the world. Multiply by `stretch_at` before leaving it.
Frame own_space_at(const Particle particle, const float remaining) {
    Frame instance = instance_in_world_at(particle.slot, remaining);
    return select_frame(SAME_SPACE, aimed_for(particle, instance, remaining), IS_LOCAL(particle));
}

// The target's space is stretched along Y, so that the target is at 1.
vec3 stretch_at(const Particle particle, const float remaining) {
    if (!KIND_HAS(particle.kind, TARGET_SPACE)) return vec3(1.0);
    float scale = mix(instances[particle.slot].scale, instances[particle.slot].previous_scale, share_left(particle.slot, remaining));
    return vec3(1.0, max(length(way_to_target(particle.slot, remaining)) / scale, 1e-6), 1.0);
}

// A particle's instance, in the particle's space. While a follower is stepped, its parent takes the instance's place.
Frame instance_frame_at(const Particle particle, const float remaining) {
    Frame frame = select_frame(instance_in_world_at(particle.slot, remaining), SAME_SPACE, IS_LOCAL(particle));
    if (USES(FOLLOWS)) frame.origin = only_if(!KIND_HAS(particle.kind, FOLLOWS), frame.origin);
    return frame;
}

// The target of a particle's instance, in the particle's space.
vec3 target_at(const Particle particle, const float remaining) {
    vec3 way = vector_into(own_space_at(particle, remaining), way_to_target(particle.slot, remaining));
    return instance_frame_at(particle, remaining).origin + way / stretch_at(particle, remaining);
}

// A place, a velocity and a direction, for a child to take from its parent.
struct Inheritance {
    vec3 position;
    vec3 velocity;
    vec3 normal;
};

// Takes those from the space of a child's parent to the child's own.
Inheritance into_own_space(const Particle child, const Inheritance given, const float remaining) {
    Particle parent = child;
    parent.kind = sibling_kind(child, kinds[child.kind].parent_number);
    Frame from = own_space_at(parent, remaining);
    Frame to = own_space_at(child, remaining);
    vec3 place = point_out_of(from, given.position * stretch_at(parent, remaining));
    vec3 carried = velocity_with_instance(child.slot, place - mix(to.origin, from.origin, bvec3(IS_LOCAL(parent))));
    vec3 velocity = vector_out_of(from, given.velocity * stretch_at(parent, remaining)) + carried * (float(IS_LOCAL(parent)) - float(IS_LOCAL(child)));
    vec3 stretch = stretch_at(child, remaining);
    return Inheritance(
        point_into(to, place) / stretch, vector_into(to, velocity) / stretch, rotate(compose(conjugate(to.rotation), from.rotation), given.normal));
}

#endif
