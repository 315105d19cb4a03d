#version 450
// Pulls the corners of a list's entries from its rows. FORMS says which forms it can meet: only what is sorted mixes them.
#include "order.glsl"
#include "../material/corner.glsl"
#include "../material/draw_push.glsl"
#include "../decal/corner.glsl"
#include "../mesh/patch.glsl"
#include "../quad/corner.glsl"
#include "../ribbon/corner.glsl"

void main() {
    uint index = uint(gl_VertexIndex);
    uint place = uint(gl_InstanceIndex) * list.instance_size + index / 4u % QUADS_IN_INSTANCE;
    uint number = index & 3u;
    bool is_strip = false;
    if (HAS_FORM(FORM_RIBBON)) is_strip = list.drawn_as == DRAWN_AS_STRIPS;
    // Where there are meshes, the order has been expanded to a handle and a number for each patch.
    bool is_expanded = false;
    if (HAS_FORM(FORM_MESH)) is_expanded = list.drawn_as == DRAWN_AS_PATCHES;
    uint last = min(place, list.patches - 1u);
    uint word = mix(list.first_handle + last * list.stride, 2u * last, is_expanded);
    uint handle = mix(NO_ENTRY, order[word], place < list.patches);

    if (HAS_FORM(FORM_RIBBON)) {
        // A strip's index is the handle of a section, with the edge in its lowest bit. Otherwise a piece is drawn as a quad is.
        handle = mix(handle, index & ~1u | handle_of(FORM_RIBBON, 0u), is_strip);
        if (all(bvec3(form_of(handle) == FORM_RIBBON, number < 2u, !is_strip))) handle = previous_of(handle);
    }
    Head head = load_head(handle);
    Style style = head.style;
    Corner corner = corner_at(vec3(0.0));
    if (HAS_FORM(FORM_QUAD)) {
        // An octagon's other four vertices are numbered after those of all the quads.
        float end = float(list.first_index != 0u) * mix(1.0, -1.0, index >= 4u * QUADS_IN_INSTANCE);
        if (form_of(handle) == FORM_QUAD) corner = quad_corner(quad_in(head), load_fit(handle), number, end, push.pixel_in_clip, edge_margin());
    }
    if (HAS_FORM(FORM_RIBBON)) {
        if (form_of(handle) == FORM_RIBBON) corner = ribbon_corner(section_in(head), number & 1u, push.scale, edge_margin(), style);
    }
    if (HAS_FORM(FORM_MESH)) {
        if (all(bvec2(form_of(handle) == FORM_MESH, handle != NO_ENTRY))) corner = patch_corner(placement_in(head, handle), order[word + 1u], number, style);
    }
    if (HAS_FORM(FORM_DECAL)) {
        if (handle != NO_ENTRY) corner = decal_corner(decal_in(head, handle), number);
    }
    emit_to_target(corner, style, handle);
}
