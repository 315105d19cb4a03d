// The rows of a pool's table that belong to its instances, such as their parameters.
#ifndef PARAMETERS_GLSL
#define PARAMETERS_GLSL

#include "bindings.glsl"

// A storage buffer, since old lavapipe recompiles a shader whenever a uniform that steers a branch is bound.
layout(binding = BIND_TABLE, std430) readonly buffer TableOfRows { vec4 instance_rows[]; };

// Where the parameters of the particle at hand start.
uint parameter_row;

// `src/shaders/link.rs` calls this for each parameter, before an effect's own code.
vec4 hook_parameter(const uint index) {
    return instance_rows[parameter_row + index];
}

#endif
