// Which of its kind's colliders or kills a particle meets first, and where. Each move is tested as the solid sees it, so a solid
// that moves passes over nothing either.
//
// The search is where a step needs the most registers. So it keeps little of each solid, and `contact_of` works the rest out
// again for the one that was met.
#include "../space.glsl"
#include "solids.glsl"

// A particle's move.
struct Move {
    vec3 from;
    vec3 to;
    // The seconds from its start and from its end to the end of the step.
    vec2 remaining;
};

// `remaining` is the time from its start to the end of the step.
Move move_of(const vec3 from, const vec3 to, const float seconds, const float remaining) {
    return Move(from, to, vec2(remaining, remaining - seconds));
}

// In place of an entry of `host_solids`, for a solid of the effect's own.
const uint NOT_HOSTS = ~0u;

Frame frame_of(const HostPose pose) {
    return Frame(pose.origin, pose.rotation, pose.scale);
}

// The frame of a solid in the space in which a particle moves, `remaining` seconds before the end of the step.
Frame solid_frame_at(const Particle particle, const uint anchor, const uint host_solid, const float remaining) {
    bool is_hosts = all(bvec2(USES(HOST_SOLIDS), host_solid != NOT_HOSTS));
    Frame frame = select_frame(SAME_SPACE, Frame(vec3(0.0), up_rotation(), 1.0), anchor == ANCHOR_WORLD);
    if (USES(HOST_SOLIDS)) {
        if (is_hosts) frame = frame_between(frame_of(host_solids[host_solid].from), frame_of(host_solids[host_solid].to), frame_left(particle.slot, remaining));
    }
    bool is_on_instance = all(bvec2(anchor == ANCHOR_INSTANCE, !is_hosts));
    bool is_on_target = all(bvec2(USES(TARGET), anchor == ANCHOR_TARGET));
    // In local space, what is anchored to the instance stands exactly still, and all else moves.
    if (any(bvec2(is_on_instance != IS_LOCAL(particle), is_on_target))) {
        Frame instance = instance_in_world_at(particle.slot, remaining);
        frame = select_frame(frame, instance, any(bvec2(is_on_instance, is_on_target)));
        if (KIND_HAS(particle.kind, TARGET)) frame.origin += only_if(is_on_target, way_to_target(particle.slot, remaining));
        if (IS_LOCAL(particle)) frame = frame_into(instance, frame);
    }
    return frame;
}

// The first solid that a move meets.
struct Nearest {
    // Its normal and its height are in the solid's own space.
    Hit hit;
    // Its entry in `colliders` or `kills`, and in `host_solids`.
    uint entry;
    uint host_solid;
    // The share of the move at which the next solid would be met, or 1.
    float next_share;
};

// An entry of `colliders` or of `kills`, or the host's solid that it stands for.
Solid solid_of(const uint entry, const uint host_solid, const bool is_kill) {
    Solid solid = colliders[entry].solid;
    if (is_kill) solid = kills[entry].solid;
    if (USES(HOST_SOLIDS)) {
        if (host_solid != NOT_HOSTS) solid = host_solids[host_solid].solid;
    }
    return solid;
}

// Tests a move against an entry of `colliders` or of `kills`, or against one of the host's solids that it stands for.
Hit hit_of(const Particle particle, const Move move, const float radius, const uint entry, const uint host_solid, const bool is_kill) {
    uint anchor = solid_of(entry, NOT_HOSTS, is_kill).anchor;
    Frame first = solid_frame_at(particle, anchor, host_solid, move.remaining.x);
    vec3 from = point_into(first, move.from);
    vec3 to = point_into(solid_frame_at(particle, anchor, host_solid, move.remaining.y), move.to);
    Solid solid = solid_of(afresh(entry, anchor), host_solid, is_kill);
    if (USES(HOST_SOLIDS)) {
        if (host_solid != NOT_HOSTS) solid.type *= uint((host_solids[host_solid].layers & kinds[particle.kind].motion.host_layers) != 0u);
    }
    Hit hit = enter_solid(from, to, solid, radius / first.scale);
    if (is_kill) hit.share = mix(hit.share, mix(1.0, MISS, hit.ends_inside), kills[entry].side == SIDE_OUTSIDE);
    return hit;
}

// Searches the colliders of a particle's kind, or else its kills. It must have at least one. Any of them may stand for all the host's
// solids in the kind's layers.
Nearest nearest_solid(const Particle particle, const Move move, const float radius, const bool are_kills) {
    Entries list = kinds[particle.kind].colliders;
    if (are_kills) list = kinds[particle.kind].kills;
    if (!USES(SEVERAL_SOLIDS)) return Nearest(hit_of(particle, move, radius, list.first, NOT_HOSTS, are_kills), list.first, NOT_HOSTS, 1.0);

    // There is one loop for both sorts of solid, so that the tests are compiled only once.
    Nearest nearest = Nearest(NO_HIT, 0u, NOT_HOSTS, 1.0);
    Entries hosts = Entries(0u, 0u);
    if (USES(HOST_SOLIDS)) hosts = host_worlds[push.host_world].solids;
    for (uint entry = list.first, next_host = hosts.first; entry < list.end;) {
        bool is_hosts = all(bvec2(solid_of(entry, NOT_HOSTS, are_kills).type == SOLID_HOST, next_host < hosts.end));
        uint host_solid = mix(NOT_HOSTS, next_host, is_hosts);
        Hit hit = hit_of(particle, move, radius, entry, host_solid, are_kills);
        nearest.next_share = min(nearest.next_share, max(hit.share, nearest.hit.share));
        if (hit.share < nearest.hit.share) nearest = Nearest(hit, entry, host_solid, nearest.next_share);

        bool has_more_hosts = all(bvec2(is_hosts, next_host + 1u < hosts.end));
        next_host = mix(hosts.first, next_host + 1u, has_more_hosts);
        entry += uint(!has_more_hosts);
    }
    return nearest;
}

// A hit, in the space in which particles move.
struct Contact {
    vec3 point;
    vec3 normal;
    // How far the surface there goes during the whole move.
    vec3 travel;
    // Whether the surface is known only at the point of the hit.
    bool is_traced;
};

// Where a move meets its nearest collider.
Contact contact_of(const Particle particle, const Move move, const Nearest nearest) {
    Solid solid = solid_of(nearest.entry, nearest.host_solid, false);
    Frame first = solid_frame_at(particle, solid.anchor, nearest.host_solid, move.remaining.x);
    Hit hit = nearest.hit;
    float share = min(hit.share, 1.0);
    vec3 normal = rotate(first.rotation, hit.normal);
    Contact contact = Contact(mix(move.from, move.to, share) - normal * (hit.height * first.scale), normal, vec3(0.0), solid.type == SOLID_FIELD);
    if (any(bvec3(is_travelling(particle.slot), nearest.host_solid != NOT_HOSTS, solid.anchor == ANCHOR_TARGET))) {
        Frame last = solid_frame_at(particle, solid.anchor, nearest.host_solid, move.remaining.y);
        vec3 touched = mix(point_into(first, move.from), point_into(last, move.to), share) - hit.normal * hit.height;
        contact.point = point_out_of(first, touched);
        contact.normal = rotate(frame_between(first, last, 1.0 - share).rotation, hit.normal);
        contact.travel = point_out_of(last, touched) - contact.point;
    }
    return contact;
}
