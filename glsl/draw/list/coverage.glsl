// Estimates how many pixels a particle shades, for the choice of resolution.
#include "../../scene_depth.glsl"
#include "../quad/filter.glsl"

// `src/draw/list/coverage.rs` says what these mean.
struct CoverageSample {
    vec4 pixel_box;
    float weight;
    float area;
    float narrow_side;
    float specks;
};

layout(binding = BIND_COVERAGE, std430) writeonly buffer Coverage { CoverageSample samples[]; };

const uint PROBES = 16u;

// Of so many things, the one that this invocation samples, and how many that stands for.
uint sampled_index(const uint count, out float weight) {
    weight = max(float(count) / float(COVERAGE_SAMPLES), 1.0);
    return uint(float(gl_GlobalInvocationID.x) * weight);
}

// The pixels of a quad that are on the screen, within its outline and not behind the scene. A few points are tried. They are spread
// over the quad, unless much of that is off the screen: then they are spread over its `box` there.
float shaded_area(const Quad quad, const mat2 axes, const vec4 box, const bool has_octagons, const bool tests_depth) {
    mat3 to_clip = mat3((view.projection * vec4(quad.right, 0.0)).xyw, (view.projection * vec4(quad.up, 0.0)).xyw, (view.projection * vec4(quad.center, 1.0)).xyw);
    mat3 to_quad = inverse(to_clip);
    vec2 areas = vec2(4.0 * abs(determinant(axes)), (box.z - box.x) * (box.w - box.y));
    bool is_within = all(bvec3(to_clip[2].z > 0.0, near_share(quad) > 0.5, areas.x <= areas.y));
    uint hits = 0u;
    for (uint probe = 0u; probe < PROBES; probe++) {
        // The R2 sequence, which each invocation takes up where the one before left off.
        vec2 share = vec2((gl_GlobalInvocationID.x * PROBES + probe) * uvec2(3242174889u, 2447445413u) >> 8) / 16777216.0;
        vec3 hit = to_quad * vec3(2.0 * mix(box.xy, box.zw, share) / vec2(view.size) - 1.0, 1.0);
        vec2 place = mix(hit.xy / hit.z, 2.0 * share - 1.0, bvec2(is_within));
        vec3 point = quad.center + quad.right * place.x + quad.up * place.y;
        vec4 clip = view.projection * vec4(point, 1.0);
        bool is_on_screen = all(bvec3(all(lessThan(abs(clip.xy), clip.ww)), clip.z >= 0.0, clip.z <= clip.w));
        ivec2 pixel = clamp(ivec2(pixel_of(clip)), ivec2(0), view.size - 1);
        // With no depth bound, there is only one blank texel to read.
        bool is_hidden = all(bvec2(tests_depth, point.z > scene_distance(pixel * int(tests_depth) - view.corner * int(!tests_depth), 0)));
        hits += uint(all(bvec3(is_on_screen, is_in_outline(quad.outline, place, has_octagons), !is_hidden)));
    }
    return mix(areas.y, areas.x, is_within) * float(hits) / float(PROBES);
}

// `splatted` is a count of particles that are not sampled, since they are not rasterized.
void sample_coverage(const Quad quad, const float weight, const bool has_octagons, const bool tests_depth, const float splatted) {
    vec4 clip = view.projection * vec4(quad.center, 1.0);
    mat2 axes = pixel_axes(quad, clip);
    vec4 box = pixel_box(quad);
    // The ends of a ribbon's piece are no edges, however short it is.
    vec2 sides = 2.0 * vec2(length(axes[0]), length(axes[1]));
    float narrow_side = quad.form == FORM_RIBBON ? sides.x : min(sides.x, sides.y);
    float area = shaded_area(quad, axes, box, has_octagons, tests_depth);
    // What is filtered also shades a border of half a pixel.
    if (any(bvec2(quad.form == FORM_RIBBON, is_thin(quad, clip, axes)))) area *= 1.0 + 1.0 / max(narrow_side, 1e-3);
    float specks = splatted + weight * float(is_speck(quad, clip, axes));
    samples[gl_GlobalInvocationID.x] = CoverageSample(box, weight, area, narrow_side, specks);
}
