#version 450
// Hands a captured record to a geometry shader. With NUMBERS there is none, and it hands on which
// vertex of which instance this is. `step.geom` explains ONE_OWNER and LONG.

#ifndef NUMBERS
layout(location = 0) in uvec4 position_age;
layout(location = 1) in uvec4 velocity_id;
#endif
#if !defined(NUMBERS) && !defined(ONE_OWNER)
layout(location = 2) in uvec4 owner_life_tint;
#endif

layout(location = 0) out uvec4 first_row;
layout(location = 1) out uvec4 second_row;
#ifndef ONE_OWNER
layout(location = 2) out uvec4 third_row;
#endif
#ifdef LONG
layout(location = 3) out uvec4 fourth_row;
#ifdef NUMBERS
const uvec4 state = uvec4(0u);
#else
layout(location = 3) in uvec4 state;
#endif
#endif

void main() {
#ifdef LONG
    fourth_row = state;
#endif
#ifdef NUMBERS
    first_row = second_row = third_row = uvec4(gl_VertexIndex, gl_InstanceIndex, 0u, 0u);
#else
    first_row = position_age;
    second_row = velocity_id;
#ifndef ONE_OWNER
    third_row = owner_life_tint;
#endif
#endif
}
