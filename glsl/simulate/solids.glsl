// Where a straight move first enters a solid. Testing the whole move is what rules out tunnelling.
#include "../view.glsl"
#include "fields.glsl"

// How far the scene was from the camera in the frame before, which is what `view` describes here.
layout(binding = BIND_LAST_DISTANCES) uniform sampler2D last_distances;

const float MISS = 2.0;

struct Hit {
    // The share of the move that comes before it; MISS if there is none. A move that starts inside has 0.
    float share;
    vec3 point;
    vec3 normal;
    bool ends_inside;
};

Hit enter_plane(const vec3 from, const vec3 to, const vec3 point, const vec3 normal) {
    float before = dot(from - point, normal);
    float after = dot(to - point, normal);
    float share = mix(mix(MISS, before / (before - after), after < 0.0), 0.0, before < 0.0);
    return Hit(share, point, normal, after < 0.0);
}

Hit enter_sphere(const vec3 from, const vec3 to, const vec3 center, const float radius) {
    vec3 start = from - center;
    vec3 move = to - from;
    float approach = -dot(start, move);
    float outside = dot(start, start) - radius * radius;
    float discriminant = approach * approach - dot(move, move) * outside;
    float share = mix(MISS, outside / (approach + sqrt(discriminant)), approach > 0.0 && discriminant >= 0.0);
    share = mix(mix(share, MISS, share > 1.0), 0.0, outside < 0.0);
    // The nudge gives a particle at the very centre a way out.
    vec3 normal = direction_of(start + move * min(share, 1.0) + vec3(0.0, 1e-9, 0.0));
    return Hit(share, center + normal * radius, normal, distance(to, center) < radius);
}

// A capsule along Y is entered where the sphere is whose centre is level with the entry into its endless cylinder.
Hit enter_capsule(const vec3 from, const vec3 to, const vec3 center, const float radius, const float half_length) {
    const vec3 LEVEL = vec3(1.0, 0.0, 1.0);
    float share = min(enter_sphere(from * LEVEL, to * LEVEL, center * LEVEL, radius).share, 1.0);
    vec2 heights = clamp(vec2(mix(from.y, to.y, share), to.y) - center.y, -half_length, half_length);
    Hit hit = enter_sphere(from, to, center + vec3(0.0, heights.x, 0.0), radius);
    hit.ends_inside = distance(to, center + vec3(0.0, heights.y, 0.0)) < radius;
    return hit;
}

// Never zero.
vec3 signs(const vec3 vector) {
    return step(0.0, vector) * 2.0 - 1.0;
}

Hit enter_box(const vec3 from, const vec3 to, const vec3 center, const vec3 half_size) {
    vec3 start = from - center;
    vec3 move = to - from;
    vec3 heading = signs(move);
    vec3 pace = 1.0 / max(abs(move), 1e-20);
    vec3 enters = (-half_size - start * heading) * pace;
    vec3 leaves = (half_size - start * heading) * pace;
    float share = max(enters.x, max(enters.y, enters.z));
    float last = min(1.0, min(leaves.x, min(leaves.y, leaves.z)));
    share = mix(share, MISS, share < 0.0 || share > last);

    // From outside it is the face entered last; from inside, the nearest one.
    bool starts_inside = all(lessThan(abs(start), half_size));
    vec3 rank = mix(enters, abs(start) - half_size, bvec3(starts_inside));
    vec3 level_axis = vec3(rank.x >= rank.z, 0.0, rank.x < rank.z);
    vec3 axis = mix(level_axis, vec3(0.0, 1.0, 0.0), bvec3(rank.y >= max(rank.x, rank.z)));
    vec3 normal = axis * mix(-heading, signs(start), bvec3(starts_inside));
    bool ends_inside = all(lessThan(abs(to - center), half_size));
    return Hit(mix(share, 0.0, starts_inside), center + normal * half_size, normal, ends_inside);
}

// Steps along the move by the distance to the surface, but at least half a cell, which no baked wall is thinner than.
// One that grazes the surface for longer than the steps last meets it where they end, and goes on from there.
Hit enter_field(const vec3 from, const vec3 to, const Grid grid, float radius) {
    vec3 start = point_in(grid, from);
    vec3 move = point_in(grid, to) - start;
    float whole = max(length(move), 1e-20);
    radius /= grid.cell.x;
    // The share of the move and the gap to the surface: at the last point outside, and at the one after.
    vec2 outside = vec2(0.0);
    vec2 latest = vec2(0.0);
    for (uint steps = 0u; all(bvec3(steps < MAX_TRACE_STEPS, latest.y >= 0.0, latest.x < 1.0)); steps++) {
        outside = latest;
        latest.x = min(latest.x + max(latest.y * grid.rate, 0.5 * float(steps > 0u)) / whole, 1.0);
        latest.y = surface_near(grid, start + move * latest.x).distance - radius;
    }
    bool is_inside = latest.y < 0.0;
    float share = mix(latest.x, mix(outside.x, latest.x, outside.y / max(outside.y - latest.y, 1e-20)), is_inside);
    vec3 there = start + move * share;
    Surface surface = surface_near(grid, there);
    there -= only_if(is_inside, surface.normal * clamp((surface.distance - radius) / surface.slope, -1e9, 0.25));

    bool ends_inside = surface_near(grid, start + move).distance < radius;
    vec3 point = grid.origin + rotate(grid.rotation, there * grid.cell);
    bool is_hit = any(bvec2(is_inside, latest.x < 1.0));
    return Hit(mix(MISS, share, is_hit), point, rotate(grid.rotation, surface.normal), ends_inside);
}

// The point of the scene that a pixel showed, in eye space.
vec3 seen_at(ivec2 pixel) {
    pixel = clamp(pixel, ivec2(0), view.size - 1);
    return point_at(pixel, min(texelFetch(last_distances, pixel * view.has_depth, 0).x, 1e8));
}

// The step to the neighbouring pixel on whichever side is more likely the same surface.
vec3 surface_step(const ivec2 pixel, const ivec2 offset, const vec3 here) {
    vec3 ahead = seen_at(pixel + offset) - here;
    vec3 behind = here - seen_at(pixel - offset);
    bool has_ahead = all(lessThan(pixel + offset, view.size));
    bool has_behind = all(greaterThanEqual(pixel - offset, ivec2(0)));
    bool is_smoother = abs(ahead.z) < abs(behind.z);
    return mix(behind, ahead, bvec3(all(bvec2(has_ahead, !has_behind || is_smoother))));
}

// Takes the surface in front of the move's end as a plane. Places are in the world.
Hit enter_scene(const vec3 from, const vec3 to, const float thickness, const float radius) {
    vec3 start = (view.to_eye * vec4(from - view.origin, 1.0)).xyz;
    vec3 end = (view.to_eye * vec4(to - view.origin, 1.0)).xyz;
    vec4 clip = view.projection * vec4(end, 1.0);
    bool was_seen = all(bvec3(view.has_depth, lessThan(abs(clip.xy), vec2(clip.w))));

    ivec2 pixel = ivec2(mix(vec2(0.0), pixel_of(clip), bvec2(was_seen)));
    vec3 point = seen_at(pixel);
    vec3 across = direction_of(surface_step(pixel, ivec2(1, 0), point));
    vec3 normal = direction_of(cross(across, direction_of(surface_step(pixel, ivec2(0, 1), point))));
    normal = faceforward(normal, ray_through(point), normal);
    point += normal * radius;

    Hit hit = enter_plane(start, end, point, normal);
    float deepest = thickness + 8.0 * distance(start, end);
    bvec2 is_near = bvec2(dot(start - point, normal) > -thickness, end.z - point.z < deepest);
    hit.share = mix(MISS, hit.share, all(bvec4(was_seen, hit.ends_inside, all(is_near), point.z < 1e7)));
    mat3 to_world = transpose(mat3(view.to_eye));
    hit.point = view.origin + to_world * (point - view.to_eye[3].xyz);
    hit.normal = to_world * normal;
    return hit;
}

// A frame at the start of a move and at its end.
struct Sweep {
    Frame first;
    Frame last;
};

// A particle's move. What solids are anchored to is worked out anew for each solid, so that it holds no registers in between.
struct Move {
    vec3 from;
    vec3 to;
    // The seconds from its start and from its end to the end of the step.
    vec2 remaining;
    // Of what moves. Solids grow by it.
    float radius;
};

// `remaining` is the time from its start to the end of the step.
Move move_of(const vec3 from, const vec3 to, const float seconds, const float remaining) {
    return Move(from, to, vec2(remaining, remaining - seconds), 0.0);
}

// A hit, in the space in which particles move.
struct Contact {
    Hit hit;
    // How far the surface there goes during the whole move.
    vec3 travel;
    // Whether the surface is known only at the point of the hit.
    bool is_traced;
};

const Contact NO_CONTACT = Contact(Hit(MISS, vec3(0.0), vec3(0.0), false), vec3(0.0), false);

// The move is tested as the solid sees it, so a solid that moves passes over nothing either.
Contact enter_moving(const Move move, const Sweep sweep, const Solid solid) {
    vec3 from = point_into(sweep.first, move.from);
    vec3 to = point_into(sweep.last, move.to);
    uint type = solid.type;
    vec3 place = solid.place;
    vec3 extent = solid.extent;
    float radius = USES(RADIUS) ? move.radius / sweep.first.scale : 0.0;
    if (USES(RADIUS)) {
        place += only_if(type == SOLID_PLANE, extent * radius);
        extent += radius * vec3(type != SOLID_PLANE, type == SOLID_BOX, type == SOLID_BOX);
    }
    Hit hit = NO_CONTACT.hit;
    if (type == SOLID_PLANE) hit = enter_plane(from, to, place, extent);
    if (type == SOLID_SPHERE) {
        if (USES(CAPSULES)) {
            hit = enter_capsule(from, to, place, extent.x, extent.y);
        } else {
            hit = enter_sphere(from, to, place, extent.x);
        }
    }
    if (type == SOLID_BOX) hit = enter_box(from, to, place, extent);
    if (USES(FIELD_SOLIDS)) {
        if (type == SOLID_FIELD) hit = enter_field(from, to, grids[distance_grid(solid.grid, solid.anchor)], radius);
    }
    if (USES(DEPTH_COLLISION)) {
        if (type == SOLID_DEPTH) hit = enter_scene(from, to, extent.x, radius);
    }
    vec3 travel = vec3(0.0);
    if (hit.share != MISS) {
        float share = min(hit.share, 1.0);
        vec3 touched = mix(from, to, share);
        touched -= hit.normal * dot(touched - hit.point, hit.normal);
        hit.point = point_out_of(sweep.first, touched);
        hit.normal = rotate(frame_between(sweep.first, sweep.last, 1.0 - share).rotation, hit.normal);
        travel = point_out_of(sweep.last, touched) - hit.point;
    }
    return Contact(hit, travel, type == SOLID_FIELD);
}

Frame frame_of(const HostPose pose) {
    return Frame(pose.origin, pose.rotation, pose.scale);
}

// The frame of a solid in the space in which a particle moves, `remaining` seconds before the end of the step. If it is one of the
// host's, `host_solid` says which.
Frame solid_frame_at(const Particle particle, const uint anchor, const bool is_hosts, const uint host_solid, const float remaining) {
    Frame instance = instance_in_world_at(particle.slot, share_left(particle.slot, remaining));
    Frame frame = select_frame(SAME_SPACE, Frame(vec3(0.0), up_rotation(), 1.0), anchor == ANCHOR_WORLD);
    frame = select_frame(frame, instance, any(bvec2(anchor == ANCHOR_INSTANCE, all(bvec2(USES(TARGET), anchor == ANCHOR_TARGET)))));
    if (KIND_HAS(particle.kind, TARGET)) frame.origin += only_if(anchor == ANCHOR_TARGET, way_to_target(particle.slot, remaining));
    if (USES(HOST_SOLIDS)) {
        if (is_hosts) frame = frame_between(frame_of(host_solids[host_solid].from), frame_of(host_solids[host_solid].to), frame_left(particle.slot, remaining));
    }
    // In local space, what is anchored to the instance stands exactly still.
    if (IS_LOCAL(particle)) frame = select_frame(frame_into(instance, frame), SAME_SPACE, all(bvec2(anchor == ANCHOR_INSTANCE, !is_hosts)));
    return frame;
}

Contact enter_one(const Particle particle, const Move move, const Solid solid, const bool is_hosts, const uint host_solid) {
    Frame first = solid_frame_at(particle, solid.anchor, is_hosts, host_solid, move.remaining.x);
    return enter_moving(move, Sweep(first, solid_frame_at(particle, solid.anchor, is_hosts, host_solid, move.remaining.y)), solid);
}

// Tests a move against one of a kind's solids, which may stand for all the host's in the kind's layers.
Contact enter_solid(const Particle particle, const Move move, const Solid own) {
    if (!USES(HOST_SOLIDS)) return enter_one(particle, move, own, false, 0u);

    // One loop for both sorts, so that the tests are compiled only once.
    bool is_hosts = own.type == SOLID_HOST;
    Entries hosts = host_worlds[push.host_world].solids;
    Contact nearest = NO_CONTACT;
    uint end = mix(hosts.first + 1u, hosts.end, is_hosts);
    for (uint each = hosts.first; each < end; each++) {
        bool is_in_layers = true;
        Solid solid = own;
        if (is_hosts) {
            is_in_layers = (host_solids[each].layers & kinds[particle.kind].motion.host_layers) != 0u;
            solid = host_solids[each].solid;
        }
        Contact contact = enter_one(particle, move, solid, is_hosts, each);
        if (any(bvec2(all(bvec2(is_in_layers, contact.hit.share < nearest.hit.share)), !is_hosts))) nearest = contact;
    }
    return nearest;
}
