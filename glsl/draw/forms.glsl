// Which forms a shader may meet, and what their materials may need. Both are known when its pipeline is made.
#ifndef FORMS_GLSL
#define FORMS_GLSL

#include "../bindings.glsl"

#define HAS_FORM(form) ((FORMS & 1u << (form)) != 0u)
#define HAS_EXTRA(bits) ((EXTRAS & (bits)) != 0u)

const bool HAS_ONLY_QUADS = FORMS == 1u << FORM_QUAD;
const bool HAS_ONE_FORM = (FORMS & FORMS - 1u) == 0u;
// The form of all entries, if they have only one. That is always so in a gather.
const uint FORM = HAS_FORM(FORM_MESH) ? FORM_MESH : HAS_FORM(FORM_RIBBON) ? FORM_RIBBON : FORM_QUAD;

#endif
