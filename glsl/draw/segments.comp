#version 450
#extension GL_EXT_control_flow_attributes : require
// Lists the segments of one pool's ribbons that a view can see, or samples them. Each point makes the one to the next.
#include "gather.glsl"
#define LINK_ACCESS readonly
#include "link.glsl"
#define WRITES_FORMS
#include "forms.glsl"

// A smoothed segment is cut so that no piece turns by more than this, in radians, or spans more of the band's curves.
const float MOST_TURN = 0.1;
const float MOST_ALONG = 0.04;

// One end of a segment. The neighbouring segment works out just the same.
struct Knot {
    // With a side of unit length.
    Section section;
    float half_width;
    vec3 tangent;
};

// Halfway between two directions. A much shorter vector counts for less, so that a head that is only just leaving its
// point does not swing the band.
vec3 between(const vec3 first, const vec3 second) {
    vec2 lengths = vec2(length(first), length(second));
    vec2 weights = min(4.0 * lengths / max(max(lengths.x, lengths.y), 1e-20), 1.0);
    return direction_of(direction_of(first) * weights.x + direction_of(second) * weights.y);
}

// `into` and `onward` are the segments on either side of it, from the older points to the newer.
Knot knot_of(const Particle particle, const Quad quad, const vec3 place, const vec3 into, const vec3 onward) {
    vec3 ray = ray_through(place);
    vec3 before = cross(into, ray);
    vec3 after = cross(onward, ray);
    vec3 side = between(before, after);
    // A mitre is wider than its band, by less the more pieces share the bend.
    float bend = acos(clamp(max(dot(side, direction_of(before)), dot(side, direction_of(after))), 0.0, 1.0));
    float widening = 1.0 / max(cos(bend / float(kinds[particle.kind].look.ribbon.subdivisions)), 0.5);
    if (kinds[particle.kind].look.facing > FACING_CAMERA) {
        side = eye_axes(particle.slot) * point_of(particle).axis;
        widening = 1.0;
    }
    return Knot(Section(place, side, quad.color, 0.0, 0.0, quad.progress, quad.dissolve.x), quad.right.x * widening, between(into, onward));
}

// `share` of the way along the segment, on a Hermite curve.
Section section_at(const Knot ends[2], const uint kind, const float share) {
    Section from = ends[0].section;
    Section to = ends[1].section;
    vec3 chord = to.center - from.center;
    float rest = 1.0 - share;
    vec3 bulge = share * rest * (rest * (ends[0].tangent * length(chord) - chord) - share * (ends[1].tangent * length(chord) - chord));
    // Not `mix`, which need not give either end exactly.
    Section section = Section(
        from.center * rest + to.center * share + bulge, direction_of(from.side * rest + to.side * share),
        from.color * rest + to.color * share, from.tiles * rest + to.tiles * share, from.along * rest + to.along * share,
        from.progress * rest + to.progress * share, from.dissolve * rest + to.dissolve * share);
    float half_width = (ends[0].half_width * rest + ends[1].half_width * share) * CURVE_AT(kinds[kind].look.ribbon.width, section.along).x;
    // The direction must outlast a width of 0.
    section.side *= max(half_width, 1e-7);
    section.color *= CURVE_AT(kinds[kind].look.ribbon.color, section.along);
    return section;
}

// Makes the quad one that stands in for a piece.
void span(inout Quad quad, const uint kind, const Section from, const Section to) {
    quad.center = 0.5 * (from.center + to.center);
    quad.right = 0.5 * (from.side + to.side);
    quad.up = 0.5 * (to.center - from.center);
    quad.thickness = 0.5 * distance(from.side, to.side);
    quad.color.a = max(from.color.a, to.color.a);
    quad.shadow_lift = lift_of_flat(quad, vec3(0.0), quad.up, 0.0) * float(kinds[kind].look.facing <= FACING_CAMERA);
}

// For each end: how many of the sprite's tiles lie before it, and then its share of the way from the head.
vec4 lengths_of(const Particle particle, const uint record, const Link link) {
    RibbonKeys ribbon = kinds[particle.kind].look.ribbon;
    bool is_newest = !is_point(link.next);
    uint newest = is_newest ? record : link.jumps[0].end;
    Link head = links[newest];
    float stub = distance(head.place, head.next_place);
    vec2 from_head = vec2(is_newest ? stub : link.jumps[0].distance + stub, 0.0);
    if (!is_newest) from_head.y = stub + (link.next == newest ? 0.0 : links[link.next].jumps[0].distance);
    vec2 along = from_head / max(head.jumps[0].distance + stub, 1e-20);

    // Counted from where the emitter has come to, the tiles stay where they were laid.
    float travelled = head.next == THE_EMITTER ? band_of(particle).z : uintBitsToFloat(load_record(newest).state.z);
    vec2 tiles = ribbon.has_tile ? from_head / (ribbon.tile * drawn_scale(particle.slot)) - travelled : along;
    return vec4(tiles - fract(ribbon.scroll * instances[particle.slot].time), along);
}

void main() {
    Turn turn = take_turn();
    if (skips_sample(turn)) return;
    Particle particle = unpack_particle(load_record(turn.record));
    bool is_joined = all(bvec3(turn.is_real, particle.age >= 0.0, (class_of(particle) & push.classes) != 0u));
    if (is_joined) is_joined = links[turn.record].next != NO_POINT;
    if (!is_joined) {
        if (JOB == GATHER_COVERAGE) samples[gl_GlobalInvocationID.x].weight = 0.0;
        return;
    }

    Link link = links[turn.record];
    bool is_head = !is_point(link.next);
    Particle next = unpack_particle(load_record(is_head ? turn.record : link.next));
    vec3 places[4] = vec3[](link.place, link.place, link.next_place, link.next_place);
    if (link.previous != NO_POINT) places[0] = links[link.previous].place;
    if (is_head) {
        next.age = 0.0;
        next.laps = 0u;
        vec3 axis = rotate(instance_frame_at(particle.slot, 0.0).rotation, kinds[particle.kind].look.axis);
        if (kinds[particle.kind].look.facing == FACING_AXIS) next.state.w = pack_direction(axis);
    } else {
        places[2] = links[link.next].place;
        places[3] = links[link.next].next_place;
    }
    if (link.previous == NO_POINT) {
        // As the tail draws in, it turns to match the next point. Otherwise its edge would cross that point's.
        vec3 axis = mix(point_of(particle).axis, point_of(next).axis, drawn_in(particle, next));
        particle.state.w = pack_direction(axis);
    }
    vec4 lengths = vec4(0.0);
    if (kinds[particle.kind].needs_length) lengths = lengths_of(particle, turn.record, link);

    // An end of the band that is very near its neighbour takes that one's direction.
    vec3 chord = places[2] - places[1];
    vec3 outer[2] = vec3[](places[1] - places[0], places[3] - places[2]);
    vec2 closeness = 1.0 - min(4.0 * length(chord) / max(vec2(length(outer[0]), length(outer[1])), 1e-20), 1.0);
    vec3 ways[4] = vec3[](outer[0], chord, chord, outer[1]);
    if (link.previous == NO_POINT) ways[1] += closeness.y * outer[1];
    if (is_head) ways[2] += closeness.x * outer[0];

    Knot ends[2];
    Quad quad;
    // Unrolled, since arrays that are indexed at run time take twice the registers.
    [[unroll]] for (uint end = 0u; end < 2u; end++) {
        mat3 axes;
        Particle point = particle;
        if (end == 1u) point = next;
        quad = quad_of(point, lengths[2u + end], axes);
        ends[end] = knot_of(point, quad, places[1u + end], ways[2u * end], ways[2u * end + 1u]);
        ends[end].section.tiles = lengths[end];
        ends[end].section.along = lengths[2u + end];
    }
    quad.id = particle.id;

    vec3 heading = direction_of(chord);
    float straightness = min(dot(ends[0].tangent, heading), dot(ends[1].tangent, heading));
    float turned = max(2.0 * acos(clamp(straightness, -1.0, 1.0)), acos(clamp(dot(ends[0].section.side, ends[1].section.side), -1.0, 1.0)));
    float pieces = clamp(ceil(max(turned / MOST_TURN, (lengths.z - lengths.w) / MOST_ALONG)), 1.0, float(kinds[particle.kind].look.ribbon.subdivisions));
    // Between two points at one place, two sides that differ by rounding would span a whole star.
    bool has_length = length(chord) > 1e-4 * max(ends[0].half_width, ends[1].half_width);
    if (JOB == GATHER_COVERAGE) {
        span(quad, particle.kind, section_at(ends, particle.kind, 0.0), section_at(ends, particle.kind, 1.0));
        sample_coverage(particle, quad, has_length && is_drawn(particle, quad, push.classes) ? turn.weight : 0.0);
        return;
    }

    Section from = ends[0].section;
    for (float cut = 0.0; cut <= pieces && has_length; cut++) {
        Section to = section_at(ends, particle.kind, cut == pieces ? 1.0 : cut / pieces);
        span(quad, particle.kind, from, to);
        uint place = push.capacity;
        if (all(bvec2(cut > 0.0, is_drawn(particle, quad, push.classes)))) place = atomicAdd(listed, 1u);
        if (place < push.capacity) {
            uint extras = list_quad(place, particle, quad, uint(cut));
            store_section(extras, 0u, from);
            store_section(extras, 1u, to);
        }
        from = to;
    }
}
