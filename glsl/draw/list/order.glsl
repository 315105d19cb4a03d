// The entries of a finished list, in the order in which they are drawn.
#include "list.glsl"
#include "rows.glsl"

layout(binding = BIND_ARGUMENTS, std430) readonly buffer Arguments { ListArguments list; };
layout(binding = BIND_ORDER, std430) readonly buffer Order { uint order[]; };

uint handle_at(const uint place) {
    // An index has no bits for the form.
    return order[list.first_handle + place * list.stride] | handle_of(FORM_RIBBON, 0u) * uint(list.drawn_as == DRAWN_AS_STRIPS);
}
