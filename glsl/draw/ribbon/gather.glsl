// Lists the pieces of one pool's ribbons that a view can see. Each invocation works out one point, and stores its section. Then it
// takes the point before from its neighbour, and lists the segment between them in as many pieces as it takes to look smooth.
// Where the points are crowded on the screen, up to three in four are skipped.
#define LINK_ACCESS readonly
#include "link.glsl"
#include "lengths.glsl"
#include "section.glsl"
#include "../list/visible.glsl"

// A smoothed segment is cut so that no piece turns by more than this, in radians, or spans more of the band's curves.
const float MOST_TURN = 0.1;
const float MOST_ALONG = 0.04;
// A point may be skipped if its two segments together are shorter than the first of these, in pixels, and if no edge then moves by more
// than the second. Triangles of a pixel or two cost far more than the pixels that they fill.
const float LONGEST_JOINED = 8.0;
const float MOST_SKIPPING_ERROR = 0.05;

// One end of a segment, before the curves along the band are applied.
struct Knot {
    vec3 center;
    float half_width;
    // These two are of unit length.
    vec3 side;
    float tiles;
    vec3 tangent;
    float along;
    uvec2 color;
    // The progress and the dissolve's threshold, in 16 bits each.
    uint shares;
    uint id;
    // Its section as it is drawn: the half width and the colour.
    float drawn_half_width;
    uvec2 drawn_color;
};

shared Knot knots[GROUP_SIZE];
// Whether each knot is skipped in the first round; and the handle of its section, or SKIPPED if it is in either round.
shared bool is_skipped_first[GROUP_SIZE];
shared uint handles[GROUP_SIZE];
const uint SKIPPED = ~0u;

// Halfway between two directions. A much shorter vector counts for less, so that a head that is only just leaving its
// point does not swing the band.
vec3 between(const vec3 first, const vec3 second) {
    vec2 lengths = vec2(length(first), length(second));
    vec2 weights = min(4.0 * lengths / max(max(lengths.x, lengths.y), 1e-20), 1.0);
    return direction_of(direction_of(first) * weights.x + direction_of(second) * weights.y);
}

// The segments into this invocation's point and onward from it, in eye space. They are zero where the strand ends.
mat2x3 ways_at(const Particle particle, const uint flags) {
    vec3 place = particle.position;
    uint point = own_point();
    uvec2 joins = uvec2(notEqual(flags & uvec2(LINK_HAS_OLDER, LINK_HAS_NEWER), uvec2(0u)));
    uvec2 neighbours = uvec2(link_of(point - joins.x), link_of(point + joins.y));
    mat2x3 ways = mat2x3(place - links[neighbours.x].place, links[neighbours.y].place - place);

    // An end of the band that is very near its neighbour takes that one's direction.
    bool is_tail = joins.x == 0u;
    uint further = links[mix(neighbours.x, neighbours.y, is_tail)].record_and_flags & mix(LINK_HAS_OLDER, LINK_HAS_NEWER, is_tail);
    if (all(bvec2(any(bvec2(is_tail, flags & LINK_IS_HEAD)), further))) {
        vec3 chord = ways[0] + ways[1];
        vec3 far = links[link_of(mix(point - 2u, point + 2u, is_tail))].place;
        vec3 outer = mix(place - far, far - place, bvec3(is_tail)) - chord;
        chord += outer * (1.0 - min(4.0 * length(chord) / max(length(outer), 1e-20), 1.0));
        ways = mat2x3(only_if(!is_tail, chord), only_if(is_tail, chord));
    }
    vec3 stretch = stretch_at(particle, 0.0);
    return eye_axes(particle) * mat2x3(ways[0] * stretch, ways[1] * stretch);
}

Knot knot_of(const Particle particle, const Quad quad, const mat2x3 ways, const vec2 lengths) {
    vec3 ray = ray_through(quad.center);
    vec3 before = cross(ways[0], ray);
    vec3 after = cross(ways[1], ray);
    vec3 side = between(before, after);
    // A mitre is wider than its band, by less the more pieces share the bend.
    float bend = acos(clamp(max(dot(side, direction_of(before)), dot(side, direction_of(after))), 0.0, 1.0));
    float widening = 1.0 / max(cos(bend / float(kinds[particle.kind].look.ribbon.subdivisions)), 0.5);
    if (kinds[particle.kind].look.facing > FACING_CAMERA) {
        side = eye_axes(particle) * point_of(particle).axis;
        widening = 1.0;
    }
    uint shares = packUnorm2x16(vec2(quad.style.progress, quad.style.dissolve.x));
    return Knot(
        quad.center, quad.right.x * widening, side, lengths.x, between(ways[0], ways[1]), lengths.y, pack_color(quad.style.color), shares,
        particle.id, 0.0, uvec2(0u));
}

// The section that lies `share` of the way along a segment, on a Hermite curve. `style` is that of its newer end.
Section section_at(const Knot from, const Knot to, const float share, const uint kind, Style style) {
    vec3 chord = to.center - from.center;
    float rest = 1.0 - share;
    vec3 bulge = share * rest * (rest * (from.tangent * length(chord) - chord) - share * (to.tangent * length(chord) - chord));
    // Not `mix`, which need not give either end exactly.
    vec3 numbers = vec3(from.half_width, from.tiles, from.along) * rest + vec3(to.half_width, to.tiles, to.along) * share;
    vec2 shares = unpackUnorm2x16(from.shares) * rest + unpackUnorm2x16(to.shares) * share;
    style.color = unpack_color(from.color) * rest + unpack_color(to.color) * share;
    style.progress = shares.x;
    style.dissolve.x = shares.y;
    if (kinds[kind].needs_length) {
        numbers.x *= CURVE_AT(kinds[kind].look.ribbon.width, numbers.z).x;
        style.color *= CURVE_AT(kinds[kind].look.ribbon.color, numbers.z);
    }
    // The direction must outlast a width of 0.
    vec3 side = direction_of(from.side * rest + to.side * share) * max(numbers.x, 1e-7);
    return Section(from.center * rest + to.center * share + bulge, side, chord + to.tangent * 1e-9, numbers.y, numbers.z, style);
}

// Whether the band looks the same without this invocation's knot, if it is joined straight from the knot that is `reach` before it
// to the one that is as far after it.
bool is_needless(const Knot knot, const uint reach) {
    Knot from = knots[gl_LocalInvocationID.x - reach];
    Knot to = knots[gl_LocalInvocationID.x + reach];
    vec2 lengths = vec2(distance(from.center, knot.center), distance(knot.center, to.center));
    float share = lengths.x / max(lengths.x + lengths.y, 1e-20);
    float error = distance(mix(from.center, to.center, share), knot.center)
        + distance(mix(from.side * from.drawn_half_width, to.side * to.drawn_half_width, share), knot.side * knot.drawn_half_width);
    bvec2 is_small = lessThan(vec2(lengths.x + lengths.y, error), vec2(LONGEST_JOINED, MOST_SKIPPING_ERROR) * pixel_at(knot.center.z));

    vec4 color = unpack_color(knot.drawn_color);
    vec4 color_error = abs(mix(unpack_color(from.drawn_color), unpack_color(to.drawn_color), share) - color);
    vec2 share_error = abs(mix(unpackUnorm2x16(from.shares), unpackUnorm2x16(to.shares), share) - unpackUnorm2x16(knot.shares));
    return all(bvec3(all(is_small), all(lessThanEqual(color_error, 0.01 * color + 1e-3)), all(lessThan(share_error, vec2(0.01)))));
}

// Into how many pieces a segment is cut.
float pieces_of(const Knot from, const Knot to, const uint kind) {
    vec3 heading = direction_of(to.center - from.center);
    float straightness = min(dot(from.tangent, heading), dot(to.tangent, heading));
    float turned = max(2.0 * acos(clamp(straightness, -1.0, 1.0)), acos(clamp(dot(from.side, to.side), -1.0, 1.0)));
    return clamp(ceil(max(turned / MOST_TURN, (from.along - to.along) / MOST_ALONG)), 1.0, float(kinds[kind].look.ribbon.subdivisions));
}

// Stores the section at the newer end of a piece. Returns the quad that stands in for the piece.
Quad store_piece(const uint handle, const Particle particle, const Section from, Section to, const uint previous) {
    Quad quad = stand_in_for_piece(from, to);
    to.style.shadow_lift = lift_of_flat(quad, vec3(0.0), quad.up, 0.0) * float(kinds[particle.kind].look.facing <= FACING_CAMERA);
    store_head(row_of(handle), head_of(to, previous));
    store_extras(row_of(handle), particle, to.style);
    return quad;
}

void list_piece(const Particle particle, const Quad quad, const uint number, const uint previous, const uint handle) {
    uint place = atomicAdd(counts.entries, 1u);
    if (place >= push.capacity) return;
    // The test is not of the push constant alone, for which old lavapipe would compile the shader again each time.
    if (all(bvec2(push.drawn_as == DRAWN_AS_STRIPS, handle != previous))) {
        // Each triangle starts at the newer section, since its first vertex gives it all that is not interpolated.
        uvec2 firsts = 2u * uvec2(row_of(previous), row_of(handle));
        uint first = 6u * place;
        words[first] = words[first + 3u] = firsts.y;
        words[first + 1u] = firsts.x;
        words[first + 2u] = words[first + 4u] = firsts.x + 1u;
        words[first + 5u] = firsts.y + 1u;
    } else {
        keys[place] = key_of(particle, quad, number, handle);
    }
}

uint take_section(const Style style) {
    uint row = take_rows(style);
    return row == NO_ROW ? NO_ENTRY : handle_of(FORM_RIBBON, row);
}

void gather_ribbons() {
    uint own = gl_LocalInvocationID.x;
    if (all(bvec2(own == 0u, push.has_lengths))) look_beyond();
    barrier();

    uint flags = links[gl_GlobalInvocationID.x].record_and_flags;
    Particle particle = unpack_particle(load_record(flags & RECORD_MASK));
    bool is_wanted = all(bvec3(flags & (LINK_HAS_OLDER | LINK_HAS_NEWER), class_of(particle) & push.classes, is_visible(particle.slot, push.is_selected)));
    Knot knot;
    Section section;
    if (is_wanted) {
        Particle point = particle;
        point.position = links[gl_GlobalInvocationID.x].place;
        point.state.w = links[gl_GlobalInvocationID.x].axis;
        if ((flags & LINK_IS_HEAD) != 0u) {
            point.age = 0.0;
            point.laps = 0u;
        }
        vec2 lengths = vec2(0.0);
        if (all(bvec2(kinds[point.kind].needs_length, push.has_lengths))) lengths = tiles_and_share(point);
        mat3 axes;
        Quad quad = quad_of(point, lengths.y, axes);
        knot = knot_of(point, quad, ways_at(point, flags), lengths);
        section = section_at(knot, knot, 1.0, point.kind, quad.style);
        knot.drawn_half_width = length(section.side);
        knot.drawn_color = pack_color(section.style.color);
        knots[own] = knot;
    }
    barrier();
    // The points with odd orders may be skipped first, and then every other one of the rest. Going by the order keeps that choice steady.
    bool is_optional = all(bvec3(is_wanted, flags & LINK_IS_OPTIONAL, own - 1u < GROUP_SIZE - 2u));
    uint order = point_of(particle).order;
    bool is_skipped = false;
    if (all(bvec2(is_optional, order % 2u))) is_skipped = is_needless(knot, 1u);
    is_skipped_first[own] = is_skipped;
    barrier();
    if (all(bvec2(is_optional, order % 4u == 2u))) {
        if (all(bvec2(is_skipped_first[own - 1u], is_skipped_first[own + 1u]))) is_skipped = is_needless(knot, 2u);
    }
    uint own_handle = mix(NO_ENTRY, SKIPPED, is_skipped);
    if (all(bvec2(is_wanted, !is_skipped))) own_handle = take_section(section.style);
    handles[own] = own_handle;
    barrier();
    if (any(equal(uvec2(own_handle), uvec2(NO_ENTRY, SKIPPED)))) return;

    // A strand's first point, and a workgroup's, has a section but no segment.
    bool has_segment = all(bvec2(flags & LINK_HAS_OLDER, own));
    uint before = own - uint(has_segment);
    while (handles[before] == SKIPPED) before--;
    Knot older = knots[before];
    uint previous = handles[before];
    // Between two points at one place, two sides that differ by rounding would span a whole star.
    has_segment = distance(older.center, knot.center) > 1e-4 * max(older.half_width, knot.half_width) && previous != NO_ENTRY;
    float pieces = has_segment ? pieces_of(older, knot, particle.kind) : 1.0;
    section.style.id = older.id;

    Section from = section;
    from.center = older.center;
    from.side = older.side * older.drawn_half_width;
    from.style.color.a = unpack_color(older.drawn_color).a;
    for (float cut = 1.0; cut <= pieces; cut++) {
        Section to = section;
        uint handle = own_handle;
        if (cut < pieces) {
            to = section_at(older, knot, cut / pieces, particle.kind, section.style);
            handle = take_section(section.style);
            if (handle == NO_ENTRY) continue;
        }
        Quad quad = store_piece(handle, particle, from, to, previous);
        if (all(bvec3(has_segment, quad.style.color.a > 0.0, is_in_view(quad)))) list_piece(particle, quad, uint(cut), previous, handle);
        from = to;
        previous = handle;
    }
}
