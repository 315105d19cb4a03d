#version 450
// Lists the meshes of one pool that a view can see, each in as many parts as it takes, or samples them.
#include "gather.glsl"
#define WRITES_FORMS
#include "forms.glsl"

void main() {
    Turn turn = take_turn();
    if (skips_sample(turn)) return;
    Particle particle = unpack_particle(load_record(turn.record));
    mat3 axes;
    Quad quad = quad_of(particle, 0.0, axes);
    MeshEntry mesh = mesh_entries[mesh_of(particle)];
    MeshPart part = MeshPart(quad.center, axes, 0u, 0u, false);

    // A square of about its area stands in.
    quad.center += axes * mesh.center;
    quad.thickness = length(mesh.half_size * vec3(length(axes[0]), length(axes[1]), length(axes[2])));
    quad.right = vec3(0.6 * quad.thickness, 0.0, 0.0);
    quad.up = quad.right.yxz;
    float reach = distance(quad.center, eye_place(particle.position, particle.slot)) + quad.thickness;
    quad.shadow_lift = lift_of_ball(reach) * float(all(bvec2(turns_to_camera(particle.kind, true), !lies_flat(particle))));
    bool is_seen = all(bvec3(is_drawn(particle, quad, push.classes), quad.thickness > 0.0, turn.is_real));
    if (JOB == GATHER_COVERAGE) {
        sample_coverage(particle, quad, is_seen ? turn.weight : 0.0);
        return;
    }

    uint patches = mesh.patches;
    uint parts = divide_up(patches, push.patches);
    uint pieces = uint(is_seen) * parts * (1u + uint(kinds[particle.kind].look.two_sided));
    uint first = push.capacity;
    if (is_seen) first = atomicAdd(listed, pieces);
    for (uint piece = 0u; piece < min(pieces, push.capacity - min(first, push.capacity)); piece++) {
        uint skipped = piece % parts * push.patches;
        part.first_patch = mesh.first_patch + skipped;
        part.patches = min(patches - skipped, push.patches);
        // The backs come first, which is the right order for all that is convex.
        part.is_back = piece + parts < pieces;
        store_part(list_quad(first + piece, particle, quad, piece), part);
    }
}
