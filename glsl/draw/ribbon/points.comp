#version 450
// Lists the points of one pool's ribbons, so that a sort puts each beside its neighbours. An attached ribbon gets one more for its head.
#include "../list/source.glsl"
#include "../../simulate/birth_request.glsl"
#include "../../state.glsl"
#include "../list/list.glsl"
#include "../list/visible.glsl"
#include "point_key.glsl"

layout(binding = BIND_LIST, std430) buffer List {
    ListCounts counts;
    SortKey keys[];
};
// A bit for each kind of each slot, which is set once that kind's ribbon has been given its head.
layout(binding = BIND_HEADS, std430) buffer Heads { uint heads[]; };

layout(push_constant) uniform PointsPush {
    uint capacity;
    // Whether only the points of some instances are to be listed.
    uint is_selected;
} push;

void append(const SortKey key) {
    uint place = atomicAdd(counts.entries, 1u);
    if (place < push.capacity) keys[place] = key;
}

void list_point(const Particle particle, const uint record) {
    RibbonPoint point = point_of(particle);
    SortKey key = point_key(particle.slot, particle.kind_number, point.strand, point.order, record);
    append(key);

    // Any point that is near enough to the emitter may be the newest that lives, so the first of them to come here lists the head.
    vec4 band = band_of(particle);
    uint gap = uint(band.y) - point.order & ORDER_MASK;
    if (all(bvec3(band.x == float(point.strand), gap <= MAX_GAP, is_attached(particle.kind)))) {
        uint bit = 1u << key.x % 32u;
        if ((atomicOr(heads[key.x / 32u], bit) & bit) == 0u) append(key + SortKey(0u, 0u, gap, AT_THE_EMITTER));
    }
}

// A parent is the head of each attached trail that it leaves.
void list_heads(const Particle parent, const uint record) {
    FOR_EACH(child, kinds[parent.kind].children) {
        uint kind_number = child_kinds[child].number;
        uint kind = sibling_kind(parent, kind_number);
        if (all(bvec2(kinds[kind].birth.parent.on == EVENT_LIFE, is_attached(kind)))) {
            uint strand = derive(parent.id, SALT_CHILDREN + kind_number);
            float interval = kinds[kind].trail_interval;
            Cycles pairs = cycles_in_laps(parent, 0.5 / interval);
            float age = 2.0 * interval * pairs.rest + parent.age;
            uint born = 2u * pairs.whole + trail_length(age, pairs.whole, strand, interval, kinds[kind].trail_jitter);
            // There is one order to spare, since the step may have rounded the other way.
            append(point_key(parent.slot, kind_number, strand, born + 1u, record | AT_THE_PARENT));
        }
    }
}

void main() {
    uint record = gl_GlobalInvocationID.x;
    if (record >= source.points.x) return;
    Particle particle = unpack_particle(load_record(record));
    if (any(bvec2(particle.age < 0.0, !is_visible(particle.slot, push.is_selected)))) return;
    if (is_ribbon(particle.kind)) list_point(particle, record);
    list_heads(particle, record);
}
