#version 450
#extension GL_KHR_memory_scope_semantics : require
// Lists the particles of one pool that a view can see. A pipeline takes those of one form, and has only that form's code.
#include "source.glsl"
#include "append.glsl"
#include "../decal/gather.glsl"
#include "../mesh/gather.glsl"
#include "../quad/gather.glsl"
#include "../ribbon/gather.glsl"

void main() {
    if (FORM == FORM_QUAD) gather_quads();
    if (FORM == FORM_RIBBON) gather_ribbons();
    if (FORM == FORM_MESH) gather_meshes();
    if (FORM == FORM_DECAL) gather_decals();
}
