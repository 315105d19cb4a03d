#version 450
// Joins the points of one pool's ribbons, with no sort: each enters a hash table under its strand and its order, and then
// looks for its neighbours there. A parent enters as the head of its trails. Lengths are summed by pointer jumping.
#include "source.glsl"
#include "../simulate/birth_request.glsl"
#include "eye.glsl"
#define LINK_ACCESS
#include "link.glsl"

// Each cell is a tag that is not zero, and a record's index.
layout(binding = BIND_POINT_TABLE, std430) buffer PointTable { uint cells[]; };

layout(push_constant) uniform LinkPush {
    uint is_selected;
    uint cell_mask;
    // Which of each link's two jumps is written.
    uint side;
    // How many of the jumps so far a pass joins into one.
    uint jumps;
} push;

// A band is joined over up to this many points that have died.
const uint MAX_GAP = 32u;
const uint MAX_PROBES = 32u;

// An instance is known by its first slot.
uint strand_key(const uint slot, const uint kind_number, const uint strand) {
    return derive(strand, owner_of(instances[slot].counter, kind_number));
}

// The points of a strand lie side by side, as far as they can.
uint cell_of(const uint key, const uint order, const uint probe) {
    return 2u * (derive(key, probe) + order & push.cell_mask);
}

uint tag_of(const uint key, const uint order) {
    return max(derive(~key, order), 1u);
}

void insert(const uint key, const uint order, const uint record) {
    for (uint probe = 0u; probe < MAX_PROBES; probe++) {
        uint cell = cell_of(key, order, probe);
        if (atomicCompSwap(cells[cell], 0u, tag_of(key, order)) == 0u) {
            cells[cell + 1u] = record;
            break;
        }
    }
}

void enter(const Particle particle, const uint record) {
    RibbonPoint point = point_of(particle);
    if (is_ribbon(particle.kind)) insert(strand_key(particle.slot, particle.kind_number, point.strand), point.order, record);
    FOR_EACH(child, kinds[particle.kind].children) {
        uint kind_number = child_kinds[child].number;
        uint kind = sibling_kind(particle, kind_number);
        if (all(bvec2(kinds[kind].birth.parent.on == EVENT_LIFE, is_attached(kind)))) {
            uint strand = derive(particle.id, SALT_CHILDREN + kind_number);
            float interval = kinds[kind].trail_interval;
            Cycles pairs = cycles_in_laps(particle, 0.5 / interval);
            float age = 2.0 * interval * pairs.rest + particle.age;
            uint born = 2u * pairs.whole + trail_length(age, pairs.whole, strand, interval, kinds[kind].trail_jitter);
            // One to spare, since the step may have rounded the other way.
            insert(strand_key(particle.slot, kind_number, strand), born + 1u, record);
        }
    }
}

// The nearest point with a higher order, or with a `step` of −1 a lower one.
uint neighbour(const Particle particle, const int step) {
    RibbonPoint point = point_of(particle);
    uint key = strand_key(particle.slot, particle.kind_number, point.strand);
    uint gap = 1u;
    uint probe = 0u;
    while (gap <= MAX_GAP) {
        uint order = point.order + uint(step) * gap;
        uint cell = cell_of(key, order, probe);
        uint tag = cells[cell];
        if (tag == tag_of(key, order)) {
            uint record = cells[cell + 1u];
            if (instances[load_owner(record) >> KIND_BITS].counter == instances[particle.slot].counter) return record;
        }
        bool is_absent = any(bvec2(tag == 0u, probe + 1u == MAX_PROBES));
        gap += uint(is_absent);
        probe = (probe + 1u) * uint(!is_absent);
    }
    return NO_POINT;
}

void join(const Particle particle, const uint record) {
    uint next = neighbour(particle, 1);
    uint previous = neighbour(particle, -1);
    Particle ahead = unpack_particle(load_record(next == NO_POINT ? record : next));
    vec4 band = band_of(particle);
    bool is_newest = all(bvec2(band.x == float(point_of(particle).strand), (uint(band.y) - point_of(particle).order & ORDER_MASK) <= MAX_GAP));
    if (all(bvec3(next == NO_POINT, is_newest, is_attached(particle.kind)))) next = THE_EMITTER;
    if (ahead.kind != particle.kind) next = THE_PARENT;

    if (!is_point(next) && next != NO_POINT) {
        // Where the next point would be born, but for chance.
        Frame emitter = instance_frame_at(particle.slot, 0.0);
        vec3 offset = kinds[particle.kind].birth.offset.least.xyz + 0.5 * kinds[particle.kind].birth.offset.width.xyz;
        offset = rotate(emitter.rotation, offset) * instances[particle.slot].birth_scale;
        ahead.position = (next == THE_EMITTER ? emitter.origin : ahead.position) + offset;
        ahead.age = 0.0;
        ahead.laps = 0u;
    }
    vec3 place = eye_place(particle.position, particle.slot);
    vec3 next_place = eye_place(ahead.position, particle.slot);
    if (previous == NO_POINT) place = mix(place, next_place, drawn_in(particle, ahead));
    Jump first = is_point(next) ? Jump(next, distance(place, next_place)) : Jump(record, 0.0);
    links[record] = Link(place, next, next_place, previous, Jump[](first, first));
}

void measure(const uint record) {
    if (!is_point(links[record].next)) return;
    Jump jump = links[record].jumps[1u - push.side];
    for (uint taken = 1u; taken < push.jumps && is_point(links[jump.end].next); taken++) {
        Jump further = links[jump.end].jumps[1u - push.side];
        jump = Jump(further.end, jump.distance + further.distance);
    }
    links[record].jumps[push.side] = jump;
    if (all(bvec2(links[record].previous == NO_POINT, !is_point(links[jump.end].next)))) links[jump.end].jumps[0].distance = jump.distance;
}

void main() {
    if (gl_GlobalInvocationID.x >= source.points.x) return;
    uint record = record_of(gl_GlobalInvocationID.x, push.is_selected);
    Particle particle = unpack_particle(load_record(record));
    if (particle.age < 0.0) return;
    if (JOB == LINK_INSERT) {
        enter(particle, record);
    } else if (is_ribbon(particle.kind)) {
        if (JOB == LINK_JOIN) join(particle, record);
        if (JOB == LINK_MEASURE) measure(record);
    }
}
