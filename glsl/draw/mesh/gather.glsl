// Lists the meshes of one pool that a view can see. Each takes one entry, however many triangles it has.
#include "placement.glsl"

// Takes room for the triangles of a mesh, so that no draw has so many that a GPU's watchdog would end it.
bool take_patches(const uint patches) {
    uint more = patches - 1u;
    if (atomicAdd(counts.more_patches, more) + more <= push.patch_capacity) return true;
    // Otherwise the count could wrap.
    atomicMin(counts.more_patches, push.patch_capacity);
    atomicAdd(counts.refused, 1u);
    return false;
}

void gather_meshes() {
    uint index = gl_GlobalInvocationID.x;
    Particle particle = unpack_particle(load_record(record_of(index, push.is_selected)));
    mat3 axes;
    Quad quad = quad_of(particle, 0.0, axes);
    MeshEntry mesh = mesh_entries[mesh_of(particle)];
    float radius = length(mesh.half_size * vec3(length(axes[0]), length(axes[1]), length(axes[2])));
    Placement placement = Placement(quad.center, axes, mesh.center, radius, mesh.block, kinds[particle.kind].look.two_sided, quad.style);
    quad = stand_in_for_mesh(placement);
    float reach = distance(quad.center, eye_place(particle)) + radius;
    placement.style.shadow_lift = lift_of_ball(reach) * float(all(bvec2(turns_to_camera(particle.kind, true), !lies_flat(particle))));
    // Only a sprite, a layer or an effect's own shading could make up for an opacity that is under a half.
    bool is_plain = !any(bvec3(KIND_HAS(particle.kind, SPRITES), quad.style.extras != 0u, SHADING == SHADING_CUSTOM));
    bool is_cut_away = all(bvec3(is_plain, quad.style.blend == BLEND_OPAQUE, unpack_color(pack_color(quad.style.color)).a < 0.5));
    if (!all(bvec4(is_drawn(particle, quad, push.classes), !is_cut_away, radius > 0.0, index < source.points.x))) return;

    uint sides = 1u + uint(placement.is_two_sided);
    if (!take_patches(mesh.patches * sides)) return;
    uint row = take_rows(placement.style);
    if (row == NO_ROW) return;
    store_placement(row, placement);
    store_extras(row, particle, placement.style);

    // Instances are sorted by their batch, and the backs of a two-sided mesh are one more instance.
    bool is_instanced = push.drawn_as == DRAWN_AS_INSTANCES;
    uint handle = handle_of(FORM_MESH, row);
    uint batch = mesh.block << 1 | uint(determinant(axes) * determinant(mat3(view.to_eye)) < 0.0);
    SortKey key = mix(key_of(particle, quad, 0u, handle), SortKey(batch, kind_and_youth(quad.style), particle.id, handle), bvec4(is_instanced));
    append(key);
    if (all(bvec2(is_instanced, placement.is_two_sided))) append(key ^ SortKey(1u, 0u, 0u, 1u));
}
