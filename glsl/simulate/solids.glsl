// Where a straight move first enters a solid. Testing the whole move is what rules out tunnelling.
#extension GL_EXT_control_flow_attributes : require
#include "../view.glsl"
#include "fields.glsl"

// How far the scene was from the camera in the frame before, which is what `view` describes here.
layout(binding = BIND_LAST_DISTANCES) uniform sampler2D last_distances;

const float MISS = 2.0;

struct Hit {
    // The share of the move that comes before it; MISS if there is none. A move that starts inside has 0.
    float share;
    vec3 normal;
    // How far above the surface the move is at that share. It is negative for a move that starts inside.
    float height;
    bool ends_inside;
};

const Hit NO_HIT = Hit(MISS, vec3(0.0), 0.0, false);

// The hit of a move on a surface that has this normal at this point.
Hit hit_on(const vec3 from, const vec3 to, const float share, const vec3 point, const vec3 normal, const bool ends_inside) {
    return Hit(share, normal, dot(mix(from, to, min(share, 1.0)) - point, normal), ends_inside);
}

Hit enter_plane(const vec3 from, const vec3 to, const vec3 point, const vec3 normal) {
    float before = dot(from - point, normal);
    float after = dot(to - point, normal);
    float share = mix(mix(MISS, before / (before - after), after < 0.0), 0.0, before < 0.0);
    return hit_on(from, to, share, point, normal, after < 0.0);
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
    return hit_on(from, to, share, center + normal * radius, normal, distance(to, center) < radius);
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
    return hit_on(from, to, mix(share, 0.0, starts_inside), center + normal * half_size, normal, ends_inside);
}

// Steps along the move by the distance to the surface, but at least half a cell, which no baked wall is thinner than.
// One that grazes the surface for longer than the steps last meets it where they end, and goes on from there.
Hit enter_field(const vec3 from, const vec3 to, const uint index, float radius) {
    Grid grid = grids[index];
    vec3 start = point_in(grid, from);
    vec3 move = point_in(grid, to) - start;
    float whole = max(length(move), 1e-20);
    radius /= grid.cell.x;
    // The share of the move and the gap to the surface: at the last point outside, and at the one after.
    vec2 outside = vec2(0.0);
    vec2 latest = vec2(0.0);
    uint steps = 0u;
    for (; all(bvec3(steps < MAX_TRACE_STEPS, latest.y >= 0.0, latest.x < 1.0)); steps++) {
        outside = latest;
        latest.x = min(latest.x + max(latest.y * grid.rate, 0.5 * float(steps > 0u)) / whole, 1.0);
        latest.y = surface_near(grids[afresh(index, steps)], start + move * latest.x).distance - radius;
    }
    grid = grids[afresh(index, steps)];
    bool is_inside = latest.y < 0.0;
    float share = mix(latest.x, mix(outside.x, latest.x, outside.y / max(outside.y - latest.y, 1e-20)), is_inside);
    Surface surface = surface_near(grid, start + move * share);
    float height = float(is_inside) * clamp((surface.distance - radius) / surface.slope, -1e9, 0.25) * grid.cell.x;

    bool ends_inside = surface_near(grid, start + move).distance < radius;
    bool is_hit = any(bvec2(is_inside, latest.x < 1.0));
    return Hit(mix(MISS, share, is_hit), rotate(grid.rotation, surface.normal), height, ends_inside);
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
    vec3 end = (view.to_eye * vec4(to - view.origin, 1.0)).xyz;
    vec4 clip = view.projection * vec4(end, 1.0);
    bool was_seen = all(bvec3(view.has_depth, lessThan(abs(clip.xy), vec2(clip.w))));

    ivec2 pixel = ivec2(mix(vec2(0.0), pixel_of(clip), bvec2(was_seen)));
    vec3 point = seen_at(pixel);
    // The second round crosses the step down with the step across. A loop, unlike two calls, keeps few pixels in registers at once.
    vec3 normal = vec3(0.0);
    [[dont_unroll]] for (int axis = 0; axis < 2; axis++) {
        vec3 along = direction_of(surface_step(pixel, ivec2(1 - axis, axis), point));
        normal = mix(along, direction_of(cross(normal, along)), bvec3(axis == 1));
    }
    normal = faceforward(normal, ray_through(point), normal);
    point += normal * radius;

    vec3 start = (view.to_eye * vec4(from - view.origin, 1.0)).xyz;
    Hit hit = enter_plane(start, end, point, normal);
    float deepest = thickness + 8.0 * distance(start, end);
    bvec2 is_near = bvec2(dot(start - point, normal) > -thickness, end.z - point.z < deepest);
    hit.share = mix(MISS, hit.share, all(bvec4(was_seen, hit.ends_inside, all(is_near), point.z < 1e7)));
    hit.normal = transpose(mat3(view.to_eye)) * normal;
    return hit;
}

// Tests a move in the solid's own space. The solid grows by `radius`, which is that of what moves.
Hit enter_solid(const vec3 from, const vec3 to, const Solid solid, const float radius) {
    uint type = solid.type;
    vec3 place = solid.place;
    vec3 extent = solid.extent;
    if (USES(RADIUS)) {
        place += only_if(type == SOLID_PLANE, extent * radius);
        extent += radius * vec3(type != SOLID_PLANE, type == SOLID_BOX, type == SOLID_BOX);
    }
    Hit hit = NO_HIT;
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
        if (type == SOLID_FIELD) hit = enter_field(from, to, distance_grid(solid.grid, solid.anchor), radius);
    }
    if (USES(DEPTH_COLLISION)) {
        if (type == SOLID_DEPTH) hit = enter_scene(from, to, extent.x, radius);
    }
    return hit;
}
