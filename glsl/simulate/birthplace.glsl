// A place on a mesh, in an image or among the host's points. `src/asset/birthplaces.rs` lists them.
#include "arrays.glsl"
#include "spacing.glsl"

struct Birthplace {
    // Along the instance's axes.
    vec3 position;
    vec3 velocity;
    // Zero where there is none.
    vec3 normal;
    vec4 color;
};

const Birthplace AT_ORIGIN = Birthplace(vec3(0.0), vec3(0.0), vec3(0.0), vec4(1.0));

mat3 vectors_at(const uvec3 starts) {
    return mat3(vector_at(starts.x), vector_at(starts.y), vector_at(starts.z));
}

// Zero for a triangle with no area.
vec3 face_normal(const mat3 corners) {
    return direction_of(cross(direction_of(corners[1] - corners[0]), direction_of(corners[2] - corners[0])));
}

// The vertices of an entry, which is drawn by its weight or taken in turn.
uvec3 pick_entry(const Particle particle, const uint list, const Rank rank) {
    uint count = words[list];
    uint places = mix(count, kinds[particle.kind].birth.places, kinds[particle.kind].birth.has_places);
    uint entry, ignored;
    umulExtended(derive(particle.id, SALT_BIRTHPLACE), count, entry, ignored);
    entry = mix(entry, place_in_turn(rank, places, false) % count, kinds[particle.kind].birth.spacing == SPACING_EVEN);
    uint first = list + HEADER_WORDS + entry * ENTRY_WORDS;
    entry = mix(words[first + 1u], entry, unit(derive(particle.id, SALT_BIRTHPLACE + 1u)) < float_at(first));
    first = list + HEADER_WORDS + entry * ENTRY_WORDS;
    return uvec3(words[first + 2u], words[first + 3u], words[first + 4u]);
}

// Even over a point, a segment or a triangle.
vec3 corner_weights(const uint corners, const vec2 shares) {
    float reach = mix(mix(sqrt(shares.x), shares.x, corners == 2u), 0.0, corners == 1u);
    return vec3(1.0 - reach, reach * (1.0 - shares.y), reach * shares.y);
}

// Takes the place from the host's vertices. `poses` has their blocks at either end of the frame, their stride, and one
// over the seconds between. `left` is the share of those that is still to come.
void follow_vertices(inout Birthplace place, const vec4 poses, const uvec3 vertices, const vec3 weights, const float left) {
    mat3 before = vectors_at(first_word(uint(poses.x)) + vertices * uint(poses.z));
    mat3 after = vectors_at(first_word(uint(poses.y)) + vertices * uint(poses.z));
    mat3 corners = after + (before - after) * left;
    vec3 normal = face_normal(corners);
    // By its bits, since a compiler may assume that no comparison meets a NaN.
    uint size = floatBitsToUint(dot(abs(before[0]) + abs(before[1]) + abs(before[2]) + abs(after[0]) + abs(after[1]) + abs(after[2]), vec3(1.0)));
    bvec3 is_sane = bvec3((size & 0x7fffffffu) < floatBitsToUint(1e9));
    place.position = mix(place.position, corners * weights, is_sane);
    place.velocity = mix(vec3(0.0), (after - before) * weights * poses.w, is_sane);
    place.normal = mix(place.normal, normal, bvec3(all(bvec2(is_sane.x, vertices.x != vertices.y))));
}

Birthplace listed_birthplace(const Particle particle, const uint list, const vec4 poses, const Rank rank, const float remaining) {
    uvec3 vertices = pick_entry(particle, list, rank);
    vec2 shares = unit_pair(particle.id, SALT_SHAPE);
    vec3 weights = corner_weights(words[list + 2u], shares);
    uint first_vertex = list + HEADER_WORDS + words[list] * ENTRY_WORDS;
    uvec3 starts = first_vertex + vertices * VERTEX_WORDS;

    Birthplace place = AT_ORIGIN;
    mat3 corners = vectors_at(starts);
    place.position = corners * weights + vec3((shares - 0.5) * vec2(float_at(list + 5u), float_at(list + 6u)), 0.0);
    place.normal = vectors_at(starts + 4u) * weights;
    place.normal = mix(direction_of(place.normal), face_normal(corners), bvec3(place.normal == vec3(0.0)));
    place.color = mat3x4(color_at(starts.x + 8u), color_at(starts.y + 8u), color_at(starts.z + 8u)) * weights;

    uvec2 size = uvec2(words[list + 3u], words[list + 4u]);
    if (size.x > 0u) {
        vec2 uv = weights * mat2x3(
            float_at(starts.x + 3u), float_at(starts.y + 3u), float_at(starts.z + 3u),
            float_at(starts.x + 7u), float_at(starts.y + 7u), float_at(starts.z + 7u));
        uvec2 pixel = min(uvec2(mix(fract(uv), uv, equal(uv, vec2(1.0))) * vec2(size)), size - 1u);
        place.color *= color_at(first_vertex + words[list + 1u] * VERTEX_WORDS + 4u * (pixel.y * size.x + pixel.x));
    }
    if (USES(HOST_SHAPE)) {
        if (poses.z > 0.0) follow_vertices(place, poses, vertices, weights, frame_left(particle.slot, remaining));
    }
    return place;
}

// The place of a birth that comes `remaining` seconds before the end of the step.
Birthplace birthplace_of(const Particle particle, const Rank rank, const float remaining) {
    uint kind = particle.kind;
    bool is_hosts = kinds[kind].shape.type == SHAPE_HOST;
    uvec2 listed_block = uvec2(kinds[kind].shape.type == SHAPE_LISTED, kinds[kind].shape.first_block);
    vec4 poses = vec4(0.0);
    if (KIND_HAS(kind, HOST_SHAPE)) {
        uint rows = instances[particle.slot].ribbon_row - HOST_SHAPE_ROWS;
        listed_block = uvec2(instance_rows[rows].xy);
        poses = instance_rows[rows + 1u];
    }
    Birthplace place = AT_ORIGIN;
    if (listed_block.x != 0u) place = listed_birthplace(particle, first_word(listed_block.y), poses, rank, remaining);

    vec4 turn = mix(NO_TURN, conjugate(up_rotation()), bvec4(is_hosts));
    return Birthplace(
        rotate(turn, place.position * kinds[kind].shape.scale), rotate(turn, place.velocity), rotate(turn, place.normal),
        mix(vec4(1.0), place.color, bvec4(kinds[kind].shape.is_colored)));
}
