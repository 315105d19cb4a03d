// The instances of a pool during one step, and the spaces that they define.
#ifndef INSTANCE_GLSL
#define INSTANCE_GLSL

#include "features.glsl"
#include "rotation.glsl"

// `src/emission/records.rs` says what these mean.
struct InstanceState {
    float seconds;
    float scale;
    float since_end;
    float time;
    vec3 position;
    float birth_scale;
    vec4 rotation;
    vec4 previous_rotation;
    vec3 previous_position;
    float previous_scale;
    vec4 tint;
    uint kinds;
    uint parameter_row;
    uint counter;
    uint capacity;
    uint flags;
    float reported_seconds;
    vec2 frame_share;
    vec3 noise_offset;
    uint ribbon_row;
};

layout(binding = BIND_TABLE, std430) readonly buffer TableOfInstances { InstanceState instances[]; };

// Whether none of the particles in a slot outlives the step.
bool is_ending(const uint slot) {
    return (instances[slot].flags & INSTANCE_ENDS) != 0u;
}

// Whether an instance moves, turns or grows during the step.
bool is_travelling(const uint slot) {
    return (instances[slot].flags & INSTANCE_TRAVELS) != 0u;
}

// An owner word with the slot that its particle has from this step on.
uint moved_owner(const uint owner) {
    uint slot = owner >> KIND_BITS;
    if ((instances[slot].flags & INSTANCE_HAS_MOVED) == 0u) return owner;
    return bitfieldInsert(owner, instances[slot].counter, int(KIND_BITS), 32 - int(KIND_BITS));
}

// One space within another.
struct Frame {
    vec3 origin;
    vec4 rotation;
    float scale;
};

const Frame SAME_SPACE = Frame(vec3(0.0), NO_TURN, 1.0);

// From the axes of an effect's file, with +Y up, to the host's.
vec4 up_rotation() {
    if (USES(Z_UP)) return vec4(0.70710678, 0.0, 0.0, 0.70710678);
    if (USES(NEGATIVE_Y_UP)) return vec4(1.0, 0.0, 0.0, 0.0);
    return NO_TURN;
}

vec3 vector_out_of(const Frame frame, const vec3 vector) {
    return rotate(frame.rotation, vector) * frame.scale;
}

vec3 point_out_of(const Frame frame, const vec3 point) {
    return frame.origin + vector_out_of(frame, point);
}

vec3 vector_into(const Frame frame, const vec3 vector) {
    return rotate(conjugate(frame.rotation), vector) * (1.0 / frame.scale);
}

vec3 point_into(const Frame frame, const vec3 point) {
    return vector_into(frame, point - frame.origin);
}

Frame instance_in_world(const uint slot) {
    return Frame(instances[slot].position, instances[slot].rotation, instances[slot].scale);
}

Frame frame_into(const Frame outer, const Frame frame) {
    vec4 rotation = compose(conjugate(outer.rotation), frame.rotation);
    return Frame(point_into(outer, frame.origin), rotation, frame.scale / outer.scale);
}

Frame select_frame(const Frame otherwise, const Frame frame, const bool condition) {
    return Frame(
        mix(otherwise.origin, frame.origin, bvec3(condition)),
        mix(otherwise.rotation, frame.rotation, bvec4(condition)),
        mix(otherwise.scale, frame.scale, condition));
}

// `left` is the share of the way that is still to go. Between equal frames it always gives the same.
Frame frame_between(const Frame first, const Frame last, const float left) {
    vec4 turned = mix(first.rotation, -first.rotation, bvec4(dot(first.rotation, last.rotation) < 0.0));
    return Frame(
        last.origin + (first.origin - last.origin) * left,
        normalize(last.rotation + (turned - last.rotation) * left),
        last.scale + (first.scale - last.scale) * left);
}

// The share of the step that is left, `remaining` seconds before its end.
float share_left(const uint slot, const float remaining) {
    return clamp(remaining / max(instances[slot].seconds, 1e-9), 0.0, 1.0);
}

// The share of the host's whole frame that is left then. A long frame takes several steps.
float frame_left(const uint slot, const float remaining) {
    vec2 shares = instances[slot].frame_share;
    return 1.0 - mix(shares.y, shares.x, share_left(slot, remaining));
}

// An instance's frame, `remaining` seconds before the end of the step.
Frame instance_in_world_at(const uint slot, const float remaining) {
    Frame frame = instance_in_world(slot);
    if (is_travelling(slot)) {
        Frame first = Frame(instances[slot].previous_position, instances[slot].previous_rotation, instances[slot].previous_scale);
        frame = frame_between(first, frame, share_left(slot, remaining));
    }
    return frame;
}

#endif
