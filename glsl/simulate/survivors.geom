#version 450
// Captures the particles that have lived through `step.vert`.
#include "../record.glsl"

layout(points) in;
layout(points, max_vertices = 1) out;

#include "fetched.glsl"

#define PARTICLE_ROW(row) layout(location = row, xfb_buffer = 0, xfb_offset = 16 * row) out uvec4
#include "captured.glsl"

void main() {
    Record record = fetched_record();
    if (record.position_age.w != DEAD) {
        WRITE_ROWS(record, CAPTURED_ROWS);
        if (WRITES_POINT_SIZE != 0u) gl_PointSize = 1.0;
        EmitVertex();
    }
}
