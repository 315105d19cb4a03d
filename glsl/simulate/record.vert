#version 450
// Hands the first FETCHED_ROWS rows of a captured record to a geometry shader. Where particles are born there is no record, so with
// no rows it hands on the numbers of the vertex and of its instance.
#include "../record.glsl"

#define IN_VERTEX_STAGE
#include "fetched.glsl"

#define PARTICLE_ROW(row) layout(location = row) out uvec4
#include "captured.glsl"

void main() {
    if (FETCHED_ROWS == 0u) {
        row_0 = uvec4(gl_VertexIndex, gl_InstanceIndex, 0u, 0u);
    } else {
        Record record = fetched_record();
        WRITE_ROWS(record, FETCHED_ROWS);
    }
}
