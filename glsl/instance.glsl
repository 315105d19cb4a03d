// The instances of an effect during one step, and the spaces that they define.
#ifndef INSTANCE_GLSL
#define INSTANCE_GLSL

#include "table.glsl"

// `src/emission/records.rs` says what these mean.
struct InstanceState {
    float seconds;
    float scale;
    float since_end;
    float time;
    vec4 position;
    vec4 rotation;
    vec4 previous_rotation;
    vec4 tint;
};

layout(binding = BIND_INSTANCES, std430) readonly buffer Instances { InstanceState instances[]; };

// One space within another.
struct Frame {
    vec3 origin;
    vec4 rotation;
    float scale;
};

const Frame SAME_SPACE = Frame(vec3(0.0), vec4(0.0, 0.0, 0.0, 1.0), 1.0);

vec3 rotate(vec4 quaternion, vec3 vector) {
    return vector + 2.0 * cross(quaternion.xyz, cross(quaternion.xyz, vector) + quaternion.w * vector);
}

vec3 vector_out_of(Frame frame, vec3 vector) {
    return rotate(frame.rotation, vector) * frame.scale;
}

vec3 point_out_of(Frame frame, vec3 point) {
    return frame.origin + vector_out_of(frame, point);
}

vec3 point_into(Frame frame, vec3 point) {
    return rotate(vec4(-frame.rotation.xyz, frame.rotation.w), point - frame.origin) / frame.scale;
}

Frame instance_in_world(uint slot) {
    return Frame(instances[slot].position.xyz, instances[slot].rotation, instances[slot].scale);
}

// The instance, in the space in which particles move.
Frame instance_frame(uint slot) {
    if (USES(USES_LOCAL_SPACE)) return SAME_SPACE;
    return instance_in_world(slot);
}

// The world, in the space in which particles move.
Frame world_frame(uint slot) {
    if (!USES(USES_LOCAL_SPACE)) return SAME_SPACE;
    Frame own = instance_in_world(slot);
    return Frame(point_into(own, vec3(0.0)), vec4(-own.rotation.xyz, own.rotation.w), 1.0 / own.scale);
}

#endif
