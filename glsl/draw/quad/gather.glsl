// Makes quads of the particles of one pool that a view can see, in the way that JOB names.
#include "../list/coverage.glsl"
#include "../splat/add.glsl"
#include "fit.glsl"

// Returns the handle of the quad's entry, which is NO_ENTRY if the list is full.
uint store_quad(const Particle particle, const Quad quad) {
    uint row = take_rows(quad.style);
    if (row == NO_ROW) return NO_ENTRY;
    store_fitted(row, quad, push.scale);
    store_extras(row, particle, quad.style);
    if (IS_TRIMMED) {
        float area = 4.0 * abs(determinant(pixel_axes(quad, view.projection * vec4(quad.center, 1.0))));
        uint saved = uint(min(area, float(view.size.x * view.size.y)) * share_of_corners(quad.outline) / float(CORNER_AREA_UNIT) + unit(particle.id));
        if (saved > 0u) atomicAdd(counts.corner_area, saved);
    }
    return handle_of(FORM_QUAD, row);
}

void gather_quads() {
    uint index = gl_GlobalInvocationID.x;
    float weight = 1.0;
    if (JOB == GATHER_COVERAGE) {
        index = sampled_index(source.points.x, weight);
        // Not even the first record of an empty pool can be trusted.
        samples[gl_GlobalInvocationID.x] = CoverageSample(vec4(0.0), 0.0, 0.0, 0.0, 0.0);
        if (index >= source.points.x) return;
    }
    Particle particle = unpack_particle(load_record(record_of(index, push.is_selected)));
    Quad quad = quad_of(particle);
    bool is_seen = is_drawn(particle, quad, push.classes) && index < source.points.x;
    if (JOB == GATHER_COVERAGE) {
        sample_coverage(quad, weight * float(is_seen), false, false, 0.0);
        return;
    }

    if (JOB == GATHER_SPLATTING) is_seen = !try_to_splat(particle, quad, is_seen) && is_seen;
    if (JOB == GATHER_IN_ORDER) is_seen = is_seen && index < push.capacity;
    uint handle = NO_ENTRY;
    if (is_seen) handle = store_quad(particle, quad);
    if (JOB == GATHER_IN_ORDER) {
        // Each keeps its place, so that a paused effect is drawn the same way every frame.
        if (index < min(source.points.x, push.capacity)) words[index] = handle;
        if (index == 0u) counts.entries = source.points.x;
    } else if (handle != NO_ENTRY) {
        append(key_of(particle, quad, 0u, handle));
    }
}
