// What the shaders share that make the entries of a list, or sample them.
#include "source.glsl"
#include "list.glsl"
#include "look.glsl"

// `src/draw/coverage.rs` says what these mean.
struct CoverageSample {
    vec4 pixel_box;
    float weight;
    float area;
    float narrow_side;
    uint class_and_size;
};

layout(binding = BIND_LIST, std430) buffer List {
    uint listed;
    // What drawing the quads as octagons would save, in CORNER_AREA_UNIT pixels.
    uint corner_area;
    // How many of the rows after the entries have been taken.
    uint extra_rows;
    SortKey keys[];
};
layout(binding = BIND_QUADS, std430) writeonly buffer Quads { uvec4 quad_rows[]; };
layout(binding = BIND_COVERAGE, std430) writeonly buffer Coverage { CoverageSample samples[]; };

#include "gather_push.glsl"
#include "gather_maps.glsl"

// An invocation's particle, and how many it stands for in a sample.
struct Turn {
    uint record;
    bool is_real;
    float weight;
};

Turn take_turn() {
    uint index = gl_GlobalInvocationID.x;
    float weight = max(float(source.points.x) / float(COVERAGE_SAMPLES), 1.0);
    if (JOB == GATHER_COVERAGE) index = uint(float(index) * weight);
    return Turn(record_of(index, push.is_selected), index < source.points.x, weight);
}

// Whether there is nothing to sample, so that not even the first record can be read.
bool skips_sample(const Turn turn) {
    if (JOB != GATHER_COVERAGE) return false;
    if (!turn.is_real) samples[gl_GlobalInvocationID.x].weight = 0.0;
    return !turn.is_real;
}

const bool MAY_HAVE_EXTRAS = (uint(HAS_LEADING_ROW) | uint(FORM >= FORM_SEGMENT) | FORMS & 1u << FORM_MAPS) != 0u;

// Returns the entry's `extras`. An entry that is not seen only keeps its place, and gets none.
uint store_quad(const uint place, const Particle particle, Quad quad, const bool is_seen) {
    if (MAY_HAVE_EXTRAS) {
        quad.has_maps = all(bvec2(quad.has_maps, is_seen));
        if (is_seen) quad.extras = store_extras(particle, quad);
    }
    PackedQuad words = pack_quad(quad);
    uint first = place * push.quad_rows;
    quad_rows[first] = words.center;
    quad_rows[first + 1u] = words.right;
    quad_rows[first + 2u] = words.up;
    quad_rows[first + 3u] = words.rest;
    if (HAS_STYLE_ROW) quad_rows[first + 4u] = words.style;
    if (IS_TRIMMED) {
        float area = 4.0 * abs(determinant(pixel_axes(quad, view.projection * vec4(quad.center, 1.0))));
        uint saved = uint(min(area, float(view.size.x * view.size.y)) * share_of_corners(quad.outline) / float(CORNER_AREA_UNIT));
        if (saved > 0u) atomicAdd(corner_area, saved);
    }
    return quad.extras;
}

// `piece` orders the entries of one particle. Returns the entry's `extras`.
uint list_quad(const uint place, const Particle particle, const Quad quad, const uint piece) {
    // At one distance the later kind is on top, and then the younger particle. The id settles the rest, so the order
    // does not depend on the pool's.
    uint kind_and_youth = quad.kind << 26 | ~floatBitsToUint(quad.age) >> 5 & 0x3ffffffu;
    uint id = FORM < FORM_SEGMENT ? quad.id : quad.id << 16 | piece;
    uvec2 leading = mix(uvec2(nearness(quad), kind_and_youth), uvec2(kind_and_youth, quad.id), bvec2(push.ignores_distance));
    keys[place] = SortKey(leading.x, leading.y, id);
    return store_quad(place, particle, quad, true);
}

void sample_coverage(const Particle particle, const Quad quad, const float weight) {
    vec4 clip = view.projection * vec4(quad.center, 1.0);
    mat2 axes = pixel_axes(quad, clip);
    vec4 box = pixel_box(quad);
    float area = min(4.0 * abs(determinant(axes)), (box.z - box.x) * (box.w - box.y));
    // A segment's ends are no edges, however short it is.
    float narrow_side = 2.0 * min(length(axes[0]), FORM == FORM_SEGMENT ? HUGE : length(axes[1]));
    uint class_and_size = 2u * class_of(particle) + uint(is_speck(quad, clip, axes));
    samples[gl_GlobalInvocationID.x] = CoverageSample(box, weight, area, narrow_side, class_and_size);
}
