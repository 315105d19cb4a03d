// The rows in which a list keeps its entries. Define WRITES_ROWS to change them.
//
// An entry takes only the rows that it needs. First come those of its form, which start with a `Head`. Then it has a row for its
// dissolve and its pixel grid if it is styled, and the rows of its maps and of its layers if it has those. An entry with layers is
// always styled, and that row says that it has them. Two more rows can lie before the head, in every entry of a list or in none:
// one for an effect's own shading, and one for motion vectors. If that effect's records have OWN_DATA_ROWS, those come before the two.
#ifndef ROWS_GLSL
#define ROWS_GLSL

#include "../../features.glsl"
#include "../material/style.glsl"

#ifdef WRITES_ROWS
layout(binding = BIND_ROWS, std430) buffer Rows { uvec4 rows[]; };
#else
layout(binding = BIND_ROWS, std430) readonly buffer Rows { uvec4 rows[]; };
#endif

const uint LEADING_ROWS = uint(SHADING == SHADING_CUSTOM) * (1u + OWN_DATA_ROWS * uint(USES(OWN_DATA))) + uint(CONTENT == CONTENT_MOTION);

// A handle names an entry, by its form and the row of its head. Its lowest bit is free for the form's own use.
uint handle_of(const uint form, const uint row) {
    return form << ROW_BITS + 1u | row << 1;
}

uint row_of(const uint handle) {
    return handle >> 1 & (1u << ROW_BITS) - 1u;
}

uint form_of(const uint handle) {
    return HAS_ONE_FORM ? FORM : handle >> ROW_BITS + 1u & 3u;
}

// The first BLANK_ROWS of a list are zeros. They make an entry that has no area, and that stands in where there is none.
const uint NO_ROW = 2u;
const uint NO_ENTRY = NO_ROW << 1;

uint motion_row(const uint row) {
    return row - 1u;
}

uint hook_row(const uint row) {
    return row - 1u - uint(CONTENT == CONTENT_MOTION);
}

uint own_data_row(const uint row) {
    return hook_row(row) - OWN_DATA_ROWS;
}

uint styled_row(const uint row, const uint form) {
    return row + (form == FORM_QUAD ? QUAD_ROWS : form == FORM_RIBBON ? SECTION_ROWS : form == FORM_MESH ? MESH_ROWS : DECAL_ROWS);
}

uint maps_row(const uint row, const uint form, const uint extras) {
    return styled_row(row, form) + uint((extras & EXTRA_STYLED) != 0u);
}

uint layers_row(const uint row, const uint form, const uint extras) {
    return maps_row(row, form, extras) + MAP_ROWS * uint((extras & EXTRA_MAPS) != 0u);
}

// How many rows an entry takes in all.
uint rows_of_entry(const uint form, const uint extras) {
    return layers_row(LEADING_ROWS, form, extras) + LAYER_ROWS * uint((extras & EXTRA_LAYERS) != 0u);
}

// The first four rows of an entry of any form. Each form says what it keeps in the first four members.
struct Head {
    // A point and a vector, in eye space.
    vec3 center;
    vec3 right;
    uvec3 third;
    uvec2 last;
    // Sixteen more bits for the form.
    uint spare;
    Style style;
};

// What an effect's own `shade` function is told of a particle.
uvec4 pack_identity(const Style style) {
    return uvec4(floatBitsToUint(style.age), style.id, style.parameter_row, style.kind_number | packUnorm2x16(vec2(0.0, style.progress)));
}

#ifdef WRITES_ROWS
void store_head(const uint row, const Head head) {
    Style style = head.style;
    uvec2 color = pack_color(style.color);
    float softness_or_lift = mix(style.softness, 1.002 * style.shadow_lift, style.blend == BLEND_OPAQUE);
    uint details = packUnorm4x8(vec4(style.crossfade, style.lit, 0.0, 0.0)) | uint(style.steps_to_next_frame) << 16;
    rows[row] = uvec4(floatBitsToUint(head.center), color.x);
    rows[row + 1u] = uvec4(floatBitsToUint(head.right), color.y);
    rows[row + 2u] = uvec4(head.third, style.frame | style.blend << 28 | style.extras << 30);
    rows[row + 3u] = uvec4(details, packHalf2x16(vec2(min(softness_or_lift, 6e4), 0.0)) | head.spare << 16, head.last);
}
#endif

// A driver leaves out the loads of whatever is not used.
Head load_head(const uint handle) {
    uint row = row_of(handle);
    uvec4 first = rows[row];
    uvec4 second = rows[row + 1u];
    uvec4 third = rows[row + 2u];
    uint details = rows[row + 3u].x;
    uint lengths = rows[row + 3u].y;

    uint blend = third.w >> 28 & 3u;
    vec2 softness_and_lift = unpackHalf2x16(lengths).x * vec2(blend != BLEND_OPAQUE, blend == BLEND_OPAQUE);
    vec4 shares = unpackUnorm4x8(details);
    uint extras = third.w >> 30;
    uvec3 styled = uvec3(0u);
    if (HAS_EXTRA(EXTRA_STYLED)) {
        if ((extras & EXTRA_STYLED) != 0u) styled = rows[styled_row(row, form_of(handle))].xyz;
    }
    uvec4 identity = uvec4(0u);
    if (SHADING == SHADING_CUSTOM) identity = rows[hook_row(row)];
    Style style = Style(
        unpack_color(uvec2(first.w, second.w)), blend, third.w & 0xfffffffu, int(details) >> 16, shares.x,
        softness_and_lift.x, softness_and_lift.y, shares.y, extras | EXTRA_LAYERS * uint(styled.z != 0u), unpackUnorm2x16(styled.x),
        uvec2(styled.y & 0xffffu, styled.y >> 16), uintBitsToFloat(identity.x), identity.y, unpackUnorm2x16(identity.w).y, identity.w & 0xffffu, identity.z);
    return Head(uintBitsToFloat(first.xyz), uintBitsToFloat(second.xyz), third.xyz, rows[row + 3u].zw, lengths >> 16, style);
}

#endif
