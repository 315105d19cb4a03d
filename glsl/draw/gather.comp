#version 450
// Makes quads of the particles of one pool that a view can see, in the way that JOB names.
#define POOL_ACCESS readonly
#include "../pool.glsl"
#include "../scene_depth.glsl"
#include "../indirect.glsl"
#include "look.glsl"
#include "splat.glsl"

layout(local_size_x = GROUP_SIZE) in;

// `src/draw/coverage.rs` says what these mean.
struct CoverageSample {
    vec4 pixel_box;
    float weight;
    float area;
    float narrow_side;
    uint kind_and_size;
};

layout(binding = BIND_SOURCE, std430) readonly buffer Source { IndirectCount pool; };
layout(binding = BIND_LIST, std430) buffer List { uint listed; };
layout(binding = BIND_QUADS, std430) writeonly buffer Quads { PackedQuad quads[]; };
// Each job uses at most one of these.
layout(binding = BIND_ENTRIES, std430) writeonly buffer Entries { uvec4 entries[]; };
layout(binding = BIND_SPLATS, std430) buffer Splats { uint sums[]; };
layout(binding = BIND_COVERAGE, std430) writeonly buffer Coverage { CoverageSample samples[]; };

layout(push_constant) uniform GatherPush {
    uvec2 kinds;
    uint capacity;
} push;

// Half the quad's sides on the screen, in pixels, if it is small.
mat2 pixel_axes(Quad quad, vec4 clip) {
    vec4 right = view.projection * vec4(quad.right, 0.0);
    vec4 up = view.projection * vec4(quad.up, 0.0);
    vec2 to_pixels = 0.5 * vec2(view.size) / clip.w;
    vec2 device = clip.xy / clip.w;
    return mat2((right.xy - device * right.w) * to_pixels, (up.xy - device * up.w) * to_pixels);
}

vec2 pixel_extent(mat2 axes) {
    return 2.0 * (abs(axes[0]) + abs(axes[1]));
}

bool can_splat(Quad quad, vec4 clip, mat2 axes) {
    bool is_small = clip.w > 0.0 && all(lessThanEqual(pixel_extent(axes), vec2(SPLAT_SIZE)));
    return is_small && quad.blend == BLEND_ADDITIVE && quad.lit == 0.0;
}

// Shares a particle's light among the pixels under a box at most one pixel wide.
void splat(Quad quad, vec4 clip, mat2 axes, vec3 mean_color, bool is_wanted) {
    vec2 size = clamp(pixel_extent(axes), 1e-3, 1.0);
    vec2 low = pixel_of(clip) - 0.5 * size;
    vec2 first_share = min((floor(low) + 1.0 - low) / size, 1.0);
    vec3 light = quad.color.rgb * mean_color * (quad.color.a * 4.0 * abs(determinant(axes)) * SPLAT_UNIT);
    for (uint tap = 0u; tap < 4u; tap++) {
        bvec2 is_second = bvec2(tap & 1u, tap >> 1);
        ivec2 wanted = ivec2(floor(low)) + ivec2(is_second);
        ivec2 pixel = clamp(wanted, ivec2(0), view.size - 1);
        vec2 shares = mix(first_share, 1.0 - first_share, is_second);
        float clear = clamp((scene_distance(pixel, 0) - quad.center.z) / max(quad.softness, 1e-6), 0.0, 1.0);
        uvec3 amounts = uvec3(min(light * (shares.x * shares.y * clear), 1e9) + 0.5);
        uint first = first_sum(pixel);
        uint tile = uint(pixel.y) / SPLAT_TILE * splat_tiles().x + uint(pixel.x) / SPLAT_TILE;
        if (is_wanted && pixel == wanted && amounts != uvec3(0u)) {
            if (sums[tile] == 0u) sums[tile] = 1u;
            atomicAdd(sums[first], amounts.r);
            atomicAdd(sums[first + 1u], amounts.g);
            atomicAdd(sums[first + 2u], amounts.b);
        }
    }
}

void sample_coverage(Quad quad, vec4 clip, mat2 axes, float weight) {
    vec4 box = pixel_box(quad);
    float area = min(4.0 * abs(determinant(axes)), (box.z - box.x) * (box.w - box.y));
    float narrow_side = 2.0 * min(length(axes[0]), length(axes[1]));
    uint kind_and_size = 2u * quad.kind + uint(can_splat(quad, clip, axes));
    samples[gl_GlobalInvocationID.x] = CoverageSample(box, weight, area, narrow_side, kind_and_size);
}

// As in `step.comp`, spare invocations repeat the last one's work rather than leave early.
void main() {
    uint count = pool.points.x;
    uint index = gl_GlobalInvocationID.x;
    float weight = max(float(count) / float(COVERAGE_SAMPLES), 1.0);
    if (JOB == GATHER_COVERAGE) {
        index = uint(float(index) * weight);
        if (index >= count) {
            samples[gl_GlobalInvocationID.x].weight = 0.0;
            return;
        }
    }
    Particle particle = unpack_particle(load_record(min(index, count - 1u)));
    Quad quad = quad_of(particle);
    bool is_seen = is_drawn(particle, quad, push.kinds) && index < count;
    vec4 clip = view.projection * vec4(quad.center, 1.0);
    mat2 axes = pixel_axes(quad, clip);

    if (JOB == GATHER_COVERAGE) {
        sample_coverage(quad, clip, axes, is_seen ? weight : 0.0);
    } else if (JOB == GATHER_IN_ORDER) {
        // Each keeps its place, so that a paused effect is drawn the same way every frame.
        if (!is_seen) quad.center = quad.right = quad.up = vec3(0.0);
        if (index < count) quads[index] = pack_quad(quad);
        if (index == 0u) listed = count;
    } else {
        if (JOB == GATHER_SPLATTING) {
            bool is_splatted = is_seen && can_splat(quad, clip, axes);
            splat(quad, clip, axes, row(particle.kind, sprite_rows(particle) + 1u).rgb, is_splatted);
            is_seen = is_seen && !is_splatted;
        }
        uint place = push.capacity;
        if (is_seen) place = atomicAdd(listed, 1u);
        if (place < push.capacity) {
            quads[place] = pack_quad(quad);
            // Farthest first. The id settles ties, so the order does not depend on the pool's.
            uint key = ~ordered(dot(quad.center, ray_through(quad.center)));
            if (JOB == GATHER_FOR_SORT) entries[place] = uvec4(key, quad.id, place, 0u);
        }
    }
}
