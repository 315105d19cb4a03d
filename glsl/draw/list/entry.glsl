// The quad that stands in for an entry of any form, wherever only its place and its size matter.
#include "../decal/decal.glsl"
#include "../mesh/placement.glsl"
#include "../quad/quad.glsl"
#include "../ribbon/section.glsl"

Quad load_stand_in(const uint handle) {
    Head head = load_head(handle);
    Quad quad = quad_in(head);
    if (HAS_FORM(FORM_RIBBON)) {
        if (form_of(handle) == FORM_RIBBON) quad = stand_in_for_piece(section_in(load_head(previous_of(handle))), section_in(head));
    }
    if (HAS_FORM(FORM_MESH)) {
        if (form_of(handle) == FORM_MESH) quad = stand_in_for_mesh(placement_in(head, handle));
    }
    if (HAS_FORM(FORM_DECAL)) {
        if (form_of(handle) == FORM_DECAL) quad = stand_in_for_decal(decal_in(head, handle));
    }
    return quad;
}
