// From the space in which a particle moves to eye space.
#ifndef EYE_GLSL
#define EYE_GLSL

#include "../../space.glsl"
#include "../../view.glsl"

// This is a function of its own because glslang can crash when it follows `precise` back through structs.
vec3 from_origin(const vec3 far, const vec3 origin, const vec3 near) {
    precise vec3 offset = (far - origin) + near;
    return offset;
}

// A particle's instance in the world at the end of the step, as the particle's kind takes it.
Frame instance_of(const Particle particle) {
    return aimed_for(particle, instance_in_world(particle.slot), 0.0);
}

vec3 eye_place(const Particle particle) {
    // The large coordinates cancel first, so that local space is steady far from the origin.
    vec3 far = particle.position;
    vec3 near = vec3(0.0);
    if (IS_LOCAL(particle)) {
        far = instances[particle.slot].position;
        near = vector_out_of(instance_of(particle), particle.position * stretch_at(particle, 0.0));
    }
    return (view.to_eye * vec4(from_origin(far, view.origin, near), 1.0)).xyz;
}

mat3 eye_axes(const Particle particle) {
    mat3 axes = mat3(view.to_eye);
    if (IS_LOCAL(particle)) axes *= axes_of(instance_of(particle).rotation);
    return axes;
}

// The rotation in the world that a kind's `axis` turns with.
vec4 rotation_of_axis(const Particle particle) {
    return with_own_rotation(particle, instance_of(particle).rotation);
}

// How large a particle is in the world. One that has left its instance keeps the scale that it was born with.
float drawn_scale(const Particle particle) {
    return IS_LOCAL(particle) ? instances[particle.slot].scale : instances[particle.slot].birth_scale;
}

#endif
