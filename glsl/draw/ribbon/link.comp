#version 450
// Makes links of the sorted points of one pool's ribbons. This is done once for each step, and all views share the result.
#define POOL_ACCESS readonly
#include "../../pool.glsl"
#define LINK_ACCESS writeonly
#include "link.glsl"
#include "point_key.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_LIST, std430) readonly buffer List { SortKey keys[]; };

shared vec3 places[GROUP_SIZE];
// The length of the segment that ends at each point, or −1 if none does.
shared float lengths[GROUP_SIZE];
// `Link.before` and `Link.after`, and `Link.ends`.
shared vec2 reaches[GROUP_SIZE];
shared uint ends[GROUP_SIZE];

// A ribbon's point at a key. A head takes all but its place, its age and its axis from the point before it.
Particle particle_at(const SortKey key, const SortKey older) {
    bool is_head = key.w >= AT_THE_PARENT;
    Particle particle = unpack_particle(load_record(mix(key.w, older.w, is_head) & RECORD_MASK));
    if (is_head) {
        // It is where the next point would be born, but for chance.
        Frame emitter = instance_frame_at(particle, 0.0);
        vec3 origin = mix(emitter.origin, uintBitsToFloat(records[(key.w & RECORD_MASK) * RECORD_ROWS].xyz), bvec3(key.w < AT_THE_EMITTER));
        vec3 offset = kinds[particle.kind].birth.offset.least.xyz + 0.5 * kinds[particle.kind].birth.offset.width.xyz;
        if (KIND_HAS(particle.kind, CHANGES_SPACE)) {
            if (key.w < AT_THE_EMITTER) origin = into_own_space(particle, Inheritance(origin, vec3(0.0), vec3(0.0)), 0.0).position;
        }
        emitter.rotation = with_own_rotation(particle, emitter.rotation);
        particle.position = origin + rotate(emitter.rotation, offset) * birth_scale_of(particle);
        particle.age = 0.0;
        particle.laps = 0u;
        if (kinds[particle.kind].look.facing == FACING_AXIS) particle.state.w = pack_direction(rotate(emitter.rotation, kinds[particle.kind].look.axis));
    }
    return particle;
}

// The share of the way to the next point that a band's tail has drawn in. It has come all the way when it dies.
float drawn_in(const Particle tail, const Particle next) {
    return clamp(1.0 - (tail.life - tail.age) / max(whole_age(tail) - whole_age(next), 1e-9), 0.0, 1.0);
}

// Sums the lengths of the workgroup's strands, from each end. One invocation does that in about the time of a parallel scan.
void measure() {
    vec2 sums = vec2(0.0);
    uvec2 run = uvec2(0u, GROUP_SIZE - 1u);
    for (uint point = 0u; point < GROUP_SIZE; point++) {
        uint mirrored = GROUP_SIZE - 1u - point;
        vec2 steps = vec2(lengths[point], lengths[(mirrored + 1u) % GROUP_SIZE]);
        bvec2 is_break = lessThan(steps, vec2(0.0));
        sums = mix(sums + steps, vec2(0.0), is_break);
        run = mix(run, uvec2(point, mirrored), is_break);
        reaches[point].x = sums.x;
        reaches[mirrored].y = sums.y;
        ends[point] |= run.x;
        ends[mirrored] |= run.y << 16;
    }
}

void main() {
    uint own = gl_LocalInvocationID.x;
    uint last = points.count - 1u;
    uint point = min(own_point(), last);
    SortKey older = keys[max(point, 1u) - 1u];
    SortKey key = keys[point];
    SortKey newer = keys[min(point + 1u, last)];
    bvec2 joins = bvec2(uvec2(are_joined(older, key), are_joined(key, newer)) * uint(own_point() <= last));
    bool is_head = key.w >= AT_THE_PARENT;

    Particle particle = particle_at(key, older);
    if (joins == bvec2(false, true)) {
        // As the tail draws in, it also turns to match the next point. Otherwise its edge would cross that point's.
        Particle next = particle_at(newer, key);
        float share = drawn_in(particle, next);
        particle.position += (next.position - particle.position) * share;
        particle.state.w = pack_direction(mix(point_of(particle).axis, point_of(next).axis, share));
    }
    uint flags = uint(is_head) * LINK_IS_HEAD | uint(joins.x) * LINK_HAS_OLDER | uint(joins.y) * LINK_HAS_NEWER;
    flags |= LINK_IS_OPTIONAL * uint(all(bvec2(all(joins), newer.z == key.z + 1u)));
    uint index = gl_GlobalInvocationID.x;
    links[index].place = particle.position;
    links[index].record_and_flags = mix(key.w, older.w, is_head) & RECORD_MASK | flags;
    links[index].axis = particle.state.w;
    if (JOB != LINK_AND_MEASURE) return;

    vec3 place = particle.position * stretch_at(particle, 0.0);
    places[own] = place;
    ends[own] = 0u;
    barrier();
    float scale = IS_LOCAL(particle) ? instances[particle.slot].scale : 1.0;
    // A NaN must not reach the other strands, or pass for a break.
    float step = min(max(distance(places[max(own, 1u) - 1u], place) * scale, 0.0), HUGE);
    lengths[own] = mix(-1.0, step, all(bvec2(joins.x, own > 0u)));
    barrier();
    if (own == 0u) measure();
    barrier();
    links[index].before = reaches[own].x;
    links[index].after = reaches[own].y;
    links[index].ends = ends[own];
}
