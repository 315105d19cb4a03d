#version 450
// The feedback path's step of a pool whose particles have no children and make no reports. It marks those that die, and
// `survivors.geom` leaves them out of the capture.
#include "step.glsl"

#define IN_VERTEX_STAGE
#include "fetched.glsl"

#define PARTICLE_ROW(row) layout(location = row) out uvec4
#include "captured.glsl"

// Neither is called.
void add_request(const BirthRequest request) {}
void add_newborn(const Particle particle) {}

void main() {
    Particle particle = unpack_particle(fetched_record());
    bool stays = step_existing(particle, true);
    Record record = pack_particle(particle);
    record.position_age.w = mix(DEAD, record.position_age.w, stays);
    WRITE_ROWS(record, CAPTURED_ROWS);
}
