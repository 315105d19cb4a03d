// Grids of vectors and of distances. They are filtered here: a sampler's coarse weights would make a surface rough.
#ifndef FIELDS_GLSL
#define FIELDS_GLSL

#include "arrays.glsl"
#include "push.glsl"

// The entry of `grids` for a distance field: its own, or the level's.
uint distance_grid(const uint own, const uint anchor) {
    if (!USES(LEVEL)) return own;
    return mix(own, host_worlds[push.host_world].grid, anchor == ANCHOR_HOST);
}

// In cells from the first node.
vec3 point_in(const Grid grid, const vec3 point) {
    return clamp(rotate(conjugate(grid.rotation), point - grid.origin) / grid.cell, -1e9, 1e9);
}

// The numbers of the four nodes of a cell's face, at its `low` and `high` X and Y, with X running fastest.
uvec4 face_of(const Grid grid, const ivec3 low, const ivec3 high) {
    return uvec4(ivec4(low.x, high.x, low.x, high.x) + grid.size.x * ivec4(low.y, low.y, high.y, high.y));
}

ivec3 clamped_node(const Grid grid, const ivec3 node) {
    return max(min(node, grid.size - 1), 0);
}

// The vector in the anchor's space, and 1; or zeros beyond the box.
vec4 flow_at(const Grid grid, const vec3 point) {
    vec3 at = point_in(grid, point);
    vec3 size = vec3(grid.size);
    at = mix(at, mod(at, size), bvec3(grid.tiles));
    ivec3 low = ivec3(floor(at));
    ivec3 high = clamped_node(grid, mix(low + 1, ivec3(0), equal(low + 1, grid.size * int(grid.tiles))));
    low = clamped_node(grid, low);
    uvec4 face = face_of(grid, low, high);
    vec3 share = fract(at);
    vec4 weights = vec2(1.0 - share.x, share.x).xyxy * vec2(1.0 - share.y, share.y).xxyy;
    uvec4 near = first_word(grid.first_block) + 3u * (face + uint(low.z * grid.size.x * grid.size.y));
    uvec4 far = first_word(grid.first_block) + 3u * (face + uint(high.z * grid.size.x * grid.size.y));
    vec3 vector = mix(
        mat4x3(vector_at(near.x), vector_at(near.y), vector_at(near.z), vector_at(near.w)) * weights,
        mat4x3(vector_at(far.x), vector_at(far.y), vector_at(far.z), vector_at(far.w)) * weights, share.z);
    bool is_within = any(bvec2(grid.tiles, all(lessThanEqual(abs(at + 0.5 - 0.5 * size), 0.5 * size))));
    return vec4(rotate(grid.rotation, vector * sign(grid.cell)), 1.0) * float(is_within);
}

// In the grid's axes and cells.
struct Surface {
    float distance;
    vec3 normal;
    // How fast the distance grows along the normal.
    float slope;
};

// Beyond the grid, its box closes the solid.
Surface surface_near(const Grid grid, const vec3 at) {
    vec3 within = max(min(at, vec3(grid.size - 1)), 0.0);
    vec3 beyond = at - within;
    float beyond_squared = dot(beyond, beyond);
    ivec3 low = max(min(ivec3(within), grid.size - 2), 0);
    ivec3 high = clamped_node(grid, low + 1);
    vec3 share = within - vec3(low);
    uvec4 face = first_word(grid.first_block) + face_of(grid, low, high);
    uvec4 nodes = face + uint(low.z * grid.size.x * grid.size.y);
    vec4 near = vec4(float_at(nodes.x), float_at(nodes.y), float_at(nodes.z), float_at(nodes.w));
    nodes = face + uint(high.z * grid.size.x * grid.size.y);
    vec4 rises = vec4(float_at(nodes.x), float_at(nodes.y), float_at(nodes.z), float_at(nodes.w)) - near;

    vec4 square = near + rises * share.z;
    vec2 line = mix(square.xy, square.zw, share.y);
    vec2 rise = mix(rises.xy, rises.zw, share.y);
    vec3 gradient = vec3(line.y - line.x, mix(square.z - square.x, square.w - square.y, share.x), mix(rise.x, rise.y, share.x));
    float inner = mix(line.x, line.y, share.x);
    // The nudge gives a particle on level ground a way out.
    vec3 normal = direction_of(gradient + vec3(0.0, 1e-9, 0.0));

    bool is_beyond = beyond_squared > 0.0;
    float gap = mix(inner, sqrt(beyond_squared + max(inner, 0.0) * max(inner, 0.0)), is_beyond);
    normal = mix(normal, direction_of(beyond + normal * max(inner, 0.0)), bvec3(is_beyond));
    bool is_there = grid.size.x > 0;
    return Surface(mix(HUGE, gap, is_there), only_if(is_there, normal), mix(1.0, max(length(gradient), 0.5), all(bvec2(is_there, !is_beyond))));
}

#endif
