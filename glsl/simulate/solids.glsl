// Where a straight move first enters a solid. Testing the whole move is what rules out tunnelling.
#include "../particle.glsl"
#include "../view.glsl"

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

Hit enter_plane(vec3 from, vec3 to, vec3 point, vec3 normal) {
    float before = dot(from - point, normal);
    float after = dot(to - point, normal);
    float share = mix(mix(MISS, before / (before - after), after < 0.0), 0.0, before < 0.0);
    return Hit(share, point, normal, after < 0.0);
}

Hit enter_sphere(vec3 from, vec3 to, vec3 center, float radius) {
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

// Never zero.
vec3 signs(vec3 vector) {
    return step(0.0, vector) * 2.0 - 1.0;
}

Hit enter_box(vec3 from, vec3 to, vec3 center, vec3 half_size) {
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

// The point of the scene that a pixel showed, in eye space.
vec3 seen_at(ivec2 pixel) {
    pixel = clamp(pixel, ivec2(0), view.size - 1);
    vec2 device = (vec2(pixel) + 0.5) / vec2(view.size) * 2.0 - 1.0;
    vec4 near = view.unprojection * vec4(device, 0.25, 1.0);
    vec4 far = view.unprojection * vec4(device, 0.75, 1.0);
    vec3 along = far.xyz / far.w - near.xyz / near.w;
    float ahead = min(texelFetch(last_distances, pixel * view.has_depth, 0).x, 1e8);
    return near.xyz / near.w + along * ((ahead - near.z / near.w) / along.z);
}

// The step to the neighbouring pixel on whichever side is more likely the same surface.
vec3 surface_step(ivec2 pixel, ivec2 offset, vec3 here) {
    vec3 ahead = seen_at(pixel + offset) - here;
    vec3 behind = here - seen_at(pixel - offset);
    bool has_ahead = all(lessThan(pixel + offset, view.size));
    bool has_behind = all(greaterThanEqual(pixel - offset, ivec2(0)));
    bool is_smoother = abs(ahead.z) < abs(behind.z);
    return mix(behind, ahead, bvec3(all(bvec2(has_ahead, !has_behind || is_smoother))));
}

// Takes the surface in front of the move's end as a plane. Places are in the world.
Hit enter_scene(vec3 from, vec3 to, float thickness) {
    vec3 start = (view.to_eye * vec4(from - view.origin, 1.0)).xyz;
    vec3 end = (view.to_eye * vec4(to - view.origin, 1.0)).xyz;
    vec4 clip = view.projection * vec4(end, 1.0);
    bool was_seen = all(bvec3(view.has_depth, lessThan(abs(clip.xy), vec2(clip.w))));

    ivec2 pixel = ivec2(mix(vec2(0.0), pixel_of(clip), bvec2(was_seen)));
    vec3 point = seen_at(pixel);
    vec3 across = direction_of(surface_step(pixel, ivec2(1, 0), point));
    vec3 normal = direction_of(cross(across, direction_of(surface_step(pixel, ivec2(0, 1), point))));
    normal = faceforward(normal, ray_through(point), normal);

    Hit hit = enter_plane(start, end, point, normal);
    float deepest = thickness + 8.0 * distance(start, end);
    bvec2 is_near = bvec2(dot(start - point, normal) > -thickness, end.z - point.z < deepest);
    hit.share = mix(MISS, hit.share, all(bvec4(was_seen, hit.ends_inside, all(is_near), point.z < 1e7)));
    mat3 to_world = transpose(mat3(view.to_eye));
    hit.point = view.origin + to_world * (point - view.to_eye[3].xyz);
    hit.normal = to_world * normal;
    return hit;
}

// The move against the solid whose rows start at `first`.
Hit enter_solid(Particle particle, uint first, vec3 from, vec3 to) {
    vec4 place_type = row(particle.kind, first);
    vec4 extent_anchor = row(particle.kind, first + 1u);
    Frame frame = extent_anchor.w != 0.0 ? world_frame(particle.slot) : instance_frame(particle.slot);
    from = point_into(frame, from);
    to = point_into(frame, to);

    uint type = uint(place_type.w);
    Hit hit = Hit(MISS, vec3(0.0), vec3(0.0), false);
    if (type == SOLID_PLANE) hit = enter_plane(from, to, place_type.xyz, extent_anchor.xyz);
    if (type == SOLID_SPHERE) hit = enter_sphere(from, to, place_type.xyz, extent_anchor.x);
    if (type == SOLID_BOX) hit = enter_box(from, to, place_type.xyz, extent_anchor.xyz);
    if (USES(USES_DEPTH_COLLISION)) {
        if (type == SOLID_DEPTH) hit = enter_scene(from, to, extent_anchor.x);
    }
    hit.point = point_out_of(frame, hit.point);
    hit.normal = rotate(frame.rotation, hit.normal);
    return hit;
}
