// The rows that only some entries of a list have. They lie after all the entries, so that no entry is wider for another's sake.
//
// `Quad.extras` is the first row of a segment or of a mesh's part, and the maps follow those. Each entry of a list with motion
// vectors or with an effect's own shading also has the row before that one. It holds how far the particle has come in this
// frame, and the row of its parameters.
#ifndef EXTRAS_GLSL
#define EXTRAS_GLSL

#include "../bindings.glsl"

const bool HAS_LEADING_ROW = SHADING == SHADING_CUSTOM || CONTENT == CONTENT_MOTION;
// `Quad.extras` of an entry that has none. The row before it can still be read.
const uint NO_EXTRAS = 1u;

uint rows_of_form(const uint form) {
    return uint(form == FORM_SEGMENT) * SEGMENT_ROWS + uint(form == FORM_MESH) * MESH_ROWS;
}

#endif
