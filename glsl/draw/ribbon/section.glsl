// A cut across a ribbon. A piece of the ribbon joins two sections, and shares each with its neighbour. A piece has no entry of its
// own: its handle is that of its newer section, which names the older one.
#ifndef SECTION_GLSL
#define SECTION_GLSL

#include "../../rotation.glsl"
#include "../quad/quad.glsl"

struct Section {
    // Its middle in eye space, and from there to an edge.
    vec3 center;
    vec3 side;
    // About which way the ribbon runs here, toward its head.
    vec3 heading;
    // How far it is from the head, in sprites and as a share of the whole.
    float tiles;
    float along;
    // The progress and the dissolve's threshold are blended between sections, as the colour is. For the rest, the newer one counts.
    Style style;
};

// A section's head has its tiles, its shares and the handle of the section before it. Then come its heading, and the number of the
// latest refit that has moved it.
Head head_of(const Section section, const uint previous) {
    uint shares = packUnorm2x16(vec2(section.along, section.style.progress));
    return Head(section.center, section.side, uvec3(floatBitsToUint(section.tiles), shares, previous), uvec2(pack_direction(section.heading), 0u), 0u, section.style);
}

Section section_in(Head head) {
    vec2 shares = unpackUnorm2x16(head.third.y);
    head.style.progress = shares.y;
    return Section(head.center, head.right, unpack_direction(head.last.x), uintBitsToFloat(head.third.x), shares.x, head.style);
}

// The handle of the section at the older end of a piece. The blank entry leads to itself.
uint previous_of(const uint handle) {
    return max(rows[row_of(handle) + 2u].z, NO_ENTRY);
}

#ifdef WRITES_ROWS
// Of the two pieces that share a section, this returns true for just one in each refit.
bool claim_section(const uint handle, const uint generation) {
    return atomicExchange(rows[row_of(handle) + 3u].w, generation) != generation;
}
#endif

Quad stand_in_for_piece(const Section from, const Section to) {
    Quad quad = Quad(
        0.5 * (from.center + to.center), 0.5 * (from.side + to.side), 0.5 * (to.center - from.center), FORM_RIBBON,
        0.5 * distance(from.side, to.side), false, uvec2(0u), to.style);
    quad.style.color.a = max(from.style.color.a, to.style.color.a);
    return quad;
}

#endif
