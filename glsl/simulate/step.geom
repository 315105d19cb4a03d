#version 450
// The feedback path's step, over the particles that JOB names. It emits the particles that live, or the requests that they
// make for children and reports, or both on two streams. Survivors are captured before any newborn, so a full pool evicts
// none of them.
//
// It declares every input and output that any of those needs. `src/shaders/capture.rs` removes the ones that a pipeline
// does not use, and sets the stride and the number of vertices.
#include "step.glsl"

layout(points) in;
layout(points, max_vertices = 1) out;

const bool HAS_TWO_STREAMS = MOST_REQUESTS * CAPTURED_ROWS != 0u;

#include "fetched.glsl"

#define PARTICLE_ROW(row) layout(location = row, stream = 0, xfb_buffer = 0, xfb_offset = 16 * row) out uvec4
#include "captured.glsl"

#define REQUEST_ROW(row) layout(location = 6 + row, stream = 1, xfb_buffer = 1, xfb_offset = 16 * row) out uvec4
REQUEST_ROW(0) request_0;
REQUEST_ROW(1) request_1;
REQUEST_ROW(2) request_2;
REQUEST_ROW(3) request_3;
REQUEST_ROW(4) request_4;

#define EMIT(stream) \
    if (WRITES_POINT_SIZE != 0u) gl_PointSize = 1.0; \
    if (HAS_TWO_STREAMS) EmitStreamVertex(stream); else EmitVertex()

// An invocation can emit only so many requests. It passes over those of the windows before its own.
int next_request;

void add_request(const BirthRequest request) {
    if (MOST_REQUESTS == 0u) return;
    if (uint(next_request++) >= MOST_REQUESTS) return;
    request_0 = floatBitsToUint(vec4(request.position, request.remaining));
    request_1 = floatBitsToUint(vec4(request.velocity, request.interval));
    request_2 = floatBitsToUint(vec4(request.acceleration, request.delay));
    request_3 = uvec4(request.key, request.first_number, request.count, request.owner);
    request_4 = uvec4(request.tint, floatBitsToUint(vec2(request.jitter, request.latest)));
    EMIT(1);
}

void add_newborn(const Particle particle) {
    if (CAPTURED_ROWS == 0u) return;
    Record record = pack_particle(particle);
    WRITE_ROWS(record, CAPTURED_ROWS);
    EMIT(0);
}

void main() {
    next_request = -int(push.window * MOST_REQUESTS);
    if (JOB == SOURCE_POOL) {
        Particle particle = unpack_particle(fetched_record());
        if (step_existing(particle, true)) add_newborn(particle);
    } else if (JOB == SOURCE_INSTANCES) {
        step_birth(position_age[0].x, true);
    } else {
        step_batch(position_age[0].x, position_age[0].y);
    }
}
