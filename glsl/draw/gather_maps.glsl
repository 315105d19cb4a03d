// Works out the rows that `maps.glsl` describes.
#include "atlas.glsl"
#define WRITES_MAPS
#include "maps.glsl"

// The frame of a map that goes with the quad's, and the next.
uvec2 frames_of(const uint first, const Quad quad) {
    return uvec2(frame_after(first, int(flipbook_frame)), frame_after(first, int(flipbook_frame) + quad.steps_to_next_frame));
}

Maps maps_of(const Particle particle, const Quad quad) {
    uint kind = particle.kind;
    MapCells cells = kinds[kind].maps;
    vec4 emission = vec4(kinds[kind].look.six_way.emission, 1.0) * CURVE_AT(kinds[kind].look.six_way.emission_over_life, progress_of(particle));
    return Maps(
        frames_of(cells.first, quad), frames_of(cells.second, quad), frames_of(cells.motion, quad), cells.channels, cells.flags,
        kinds[kind].look.motion_vectors.scale, emission.rgb * emission.a, DRAW(particle, look.distortion) * drawn_scale(particle.slot));
}

// How far it has come in this frame, in eye space.
vec3 travel_of(const Particle particle) {
    vec3 travel = particle.velocity * min(whole_age(particle), instances[particle.slot].seconds);
    if (IS_LOCAL(particle.slot)) {
        Frame now = instance_in_world(particle.slot);
        Frame before = instance_in_world_at(particle.slot, 1.0);
        travel = now.origin - before.origin + vector_out_of(now, particle.position) - vector_out_of(before, particle.position - travel);
    }
    return mat3(view.to_eye) * travel;
}

// `first` is the entry's first row.
void store_extras(const uint first, const Particle particle, const Quad quad) {
    if (HAS_FORM(FORM_MAPS)) {
        if (quad.has_maps) store_maps(first + FORM_ROWS, maps_of(particle, quad));
    }
    if (CONTENT == CONTENT_MOTION) quad_rows[first + FORM_ROWS + TRAVEL_ROW] = uvec4(floatBitsToUint(travel_of(particle)), 0u);
}
