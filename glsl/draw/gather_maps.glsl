// Works out the maps and the motion of an entry, and stores them among its extras.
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

// Takes the extra rows that the quad needs, and fills all but those of its form. Returns its `extras`.
uint store_extras(const Particle particle, const Quad quad) {
    uint rows = uint(HAS_LEADING_ROW) + rows_of_form(FORM) + uint(quad.has_maps) * MAP_ROWS;
    if (rows == 0u) return NO_EXTRAS;
    // There is room for all that the pools can hold, so the limit is only a safeguard.
    uint first = min(push.capacity * push.quad_rows + atomicAdd(extra_rows, rows), uint(quad_rows.length()) - rows);
    if (HAS_LEADING_ROW) {
        vec3 travel = vec3(0.0);
        if (CONTENT == CONTENT_MOTION) travel = travel_of(particle);
        quad_rows[first++] = uvec4(floatBitsToUint(travel), quad.parameter_row);
    }
    if (HAS_FORM(FORM_MAPS)) {
        if (quad.has_maps) store_maps(first + rows_of_form(FORM), maps_of(particle, quad));
    }
    return first;
}
