// Lists the decals of one pool that a view can see.
#include "decal.glsl"

void gather_decals() {
    uint index = gl_GlobalInvocationID.x;
    Particle particle = unpack_particle(load_record(record_of(index, push.is_selected)));
    mat3 axes;
    Quad quad = quad_of(particle, 0.0, axes);
    Decal decal = Decal(quad.center, 0.5 * axes, cos(kinds[particle.kind].look.decal.fade_angles), quad.style);
    quad = stand_in_for_decal(decal);
    if (!all(bvec3(is_drawn(particle, quad, push.classes), determinant(axes) != 0.0, index < source.points.x))) return;

    uint row = take_rows(decal.style);
    if (row == NO_ROW) return;
    store_decal(row, decal);
    store_extras(row, particle, decal.style);
    append(key_of(particle, quad, 0u, handle_of(FORM_DECAL, row)));
}
