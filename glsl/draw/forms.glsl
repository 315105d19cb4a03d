// Which forms a shader may meet, and what their materials may need. Both are known when its pipeline is made.
#ifndef FORMS_GLSL
#define FORMS_GLSL

#include "../bindings.glsl"

#define HAS_FORM(form) ((FORMS & 1u << (form)) != 0u)
#define HAS_EXTRA(bits) ((EXTRAS & (bits)) != 0u)

const bool HAS_ONLY_QUADS = FORMS == 1u << FORM_QUAD;
const bool HAS_ONE_FORM = (FORMS & FORMS - 1u) == 0u;
// The form of all entries, if they have only one. That is always so in a gather, and where decals are drawn.
const uint FORM = HAS_FORM(FORM_DECAL) ? FORM_DECAL : HAS_FORM(FORM_MESH) ? FORM_MESH : HAS_FORM(FORM_RIBBON) ? FORM_RIBBON : FORM_QUAD;

// Whether a form is lit as a surface. The light wraps round the others, as it would scatter through smoke.
bool is_solid_form(const uint form) {
    return form >= FORM_MESH;
}

#endif
