#version 450
// Hands the first ROWS rows of a captured record to a geometry shader. Where particles are born there is no record, so with
// no ROWS it hands on the numbers of the vertex and of its instance.

layout(location = 0) out uvec4 first_row;
#ifdef ROWS
layout(location = 0) in uvec4 position_age;
layout(location = 1) in uvec4 velocity_id;
layout(location = 1) out uvec4 second_row;
#if ROWS >= 3
layout(location = 2) in uvec4 owner_life_tint;
layout(location = 2) out uvec4 third_row;
#endif
#if ROWS >= 4
layout(location = 3) in uvec4 state;
layout(location = 3) out uvec4 fourth_row;
#endif
#if ROWS >= 6
layout(location = 4) in uvec4 own_data;
layout(location = 4) out uvec4 fifth_row;
layout(location = 5) in uvec4 birth_index;
layout(location = 5) out uvec4 sixth_row;
#endif
#endif

void main() {
#ifdef ROWS
    first_row = position_age;
    second_row = velocity_id;
#if ROWS >= 3
    third_row = owner_life_tint;
#endif
#if ROWS >= 4
    fourth_row = state;
#endif
#if ROWS >= 6
    fifth_row = own_data;
    sixth_row = birth_index;
#endif
#else
    first_row = uvec4(gl_VertexIndex, gl_InstanceIndex, 0u, 0u);
#endif
}
