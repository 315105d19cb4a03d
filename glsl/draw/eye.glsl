// From the space in which particles move to eye space.
#ifndef EYE_GLSL
#define EYE_GLSL

#include "../instance.glsl"
#include "../view.glsl"

vec3 eye_place(const vec3 place, const Frame instance) {
    // The large coordinates cancel first, so that local space is steady far from the origin.
    vec3 near = USES(USES_LOCAL_SPACE) ? vector_out_of(instance, place) : vec3(0.0);
    precise vec3 offset = ((USES(USES_LOCAL_SPACE) ? instance.origin : place) - view.origin) + near;
    return (view.to_eye * vec4(offset, 1.0)).xyz;
}

mat3 eye_axes(const Frame instance) {
    if (USES(USES_LOCAL_SPACE)) return mat3(view.to_eye) * axes_of(instance.rotation);
    return mat3(view.to_eye);
}

#endif
