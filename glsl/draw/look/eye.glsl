// From the space in which particles move to eye space.
#ifndef EYE_GLSL
#define EYE_GLSL

#include "../../instance.glsl"
#include "../../view.glsl"

vec3 eye_place(const vec3 place, const uint slot) {
    // The large coordinates cancel first, so that local space is steady far from the origin.
    vec3 far = place;
    vec3 near = vec3(0.0);
    if (IS_LOCAL(slot)) {
        far = instances[slot].position;
        near = vector_out_of(instance_in_world(slot), place);
    }
    precise vec3 offset = (far - view.origin) + near;
    return (view.to_eye * vec4(offset, 1.0)).xyz;
}

mat3 eye_axes(const uint slot) {
    mat3 axes = mat3(view.to_eye);
    if (IS_LOCAL(slot)) axes *= axes_of(instances[slot].rotation);
    return axes;
}

// How large a slot's particles are in the world. One that has left its instance keeps the scale that it was born with.
float drawn_scale(const uint slot) {
    return IS_LOCAL(slot) ? instances[slot].scale : instances[slot].birth_scale;
}

#endif
