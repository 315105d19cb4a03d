#version 450
// The feedback path's step, over the particles that JOB names. It emits those that live, or with REQUESTS the
// births that they cause, or with STREAMS both. Survivors are captured before any newborn, so a full pool evicts
// none of them.
//
// ONE_OWNER is for a pool in which every record's third row is as good as zero. It neither fetches nor captures
// that row: the buffers start zeroed, and a capture leaves the gaps in its stride as they are. LONG is for records of
// four rows. No request depends on the fourth.
#include "step.glsl"

layout(points) in;
// `src/shaders/capture.rs` makes this as many as it can emit.
layout(points, max_vertices = 1) out;
layout(constant_id = 17) const uint MOST_REQUESTS = 1u;

layout(location = 0) in uvec4 position_age[];
layout(location = 1) in uvec4 velocity_id[];
#ifdef ONE_OWNER
const uvec4 owner_life_tint[1] = {uvec4(0u)};
#else
layout(location = 2) in uvec4 owner_life_tint[];
#endif
#ifdef LONG
layout(location = 3) in uvec4 state[];
#else
const uvec4 state[1] = {uvec4(0u)};
#endif

#ifndef REQUESTS
layout(location = 0, xfb_buffer = 0, xfb_offset = 0) out uvec4 row_0;
layout(location = 1, xfb_buffer = 0, xfb_offset = 16) out uvec4 row_1;
#ifdef ONE_OWNER
layout(xfb_buffer = 0, xfb_stride = 48) out;
uvec4 row_2;
#else
layout(location = 2, xfb_buffer = 0, xfb_offset = 32) out uvec4 row_2;
#endif
#ifdef LONG
layout(location = 3, xfb_buffer = 0, xfb_offset = 48) out uvec4 row_3;
#endif
#endif

#ifdef STREAMS
#define REQUEST_ROW(row) layout(location = 4 + row, stream = 1, xfb_buffer = 1, xfb_offset = 16 * row) out uvec4
#define EMIT(stream) EmitStreamVertex(stream)
#else
#define EMIT(stream) EmitVertex()
#endif
#ifdef REQUESTS
#define REQUEST_ROW(row) layout(location = row, xfb_buffer = 0, xfb_offset = 16 * row) out uvec4
#endif
#ifdef REQUEST_ROW
REQUEST_ROW(0) request_0;
REQUEST_ROW(1) request_1;
REQUEST_ROW(2) request_2;
REQUEST_ROW(3) request_3;
REQUEST_ROW(4) request_4;
#endif

void set_point_size() {
#ifdef POINT_SIZE
    gl_PointSize = 1.0;
#endif
}

// An invocation can emit only so many requests. It passes over those of the windows before its own.
int next_request;

void add_request(BirthRequest request) {
#ifdef REQUEST_ROW
    if (uint(next_request++) >= MOST_REQUESTS) return;
    request_0 = floatBitsToUint(vec4(request.position, request.remaining));
    request_1 = floatBitsToUint(vec4(request.velocity, request.interval));
    request_2 = floatBitsToUint(vec4(request.acceleration, request.delay));
    request_3 = uvec4(request.key, request.first_number, request.count, request.owner);
    request_4 = uvec4(request.tint, floatBitsToUint(vec2(request.jitter, request.latest)));
    set_point_size();
    EMIT(1);
#endif
}

void add_newborn(Particle particle) {
#ifndef REQUESTS
    Record record = pack_particle(particle);
    row_0 = record.position_age;
    row_1 = record.velocity_id;
    row_2 = record.owner_life_tint;
#ifdef LONG
    row_3 = record.state;
#endif
    set_point_size();
    EMIT(0);
#endif
}

void main() {
    next_request = -int(push.window * MOST_REQUESTS);
    if (JOB == SOURCE_POOL || JOB == SOURCE_POOL_IN_LOCKSTEP) {
        Particle particle = unpack_particle(Record(position_age[0], velocity_id[0], owner_life_tint[0], state[0]));
        if (step_existing(particle, true)) add_newborn(particle);
    } else if (JOB == SOURCE_INSTANCES) {
        step_birth(position_age[0].x, true);
    } else {
        step_batch(position_age[0].x, position_age[0].y);
    }
}
