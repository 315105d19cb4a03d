// Works out the rows that `maps.glsl` describes.
#include "atlas.glsl"
#define WRITES_MAPS
#include "maps.glsl"

// `cell_level` is that of a map's first frame.
uvec2 middles_of(const vec2 cell_level, const Quad quad) {
    uint cell = uint(cell_level.x) + flipbook_frame;
    uint level = max(uint(cell_level.y), 1u);
    return uvec2(middle_of_cell(cell, level), middle_of_cell(cell + uint(quad.next_cell_step), level));
}

// `src/shaders/map_rows.rs` writes its rows in the table.
Maps maps_of(const Particle particle, const Quad quad) {
    uint first = uint(row(particle.kind, ROW_MESHES).w);
    vec4 cells = effect_row(first);
    vec4 motion = effect_row(first + 1u);
    uvec4 words = uvec4(effect_row(first + 2u));
    vec4 emission = effect_row(first + 3u) * curve_at(particle.kind, CURVE_EMISSION, progress_of(particle));
    float scale = USES(USES_LOCAL_SPACE) ? instances[particle.slot].scale : instances[particle.slot].birth_scale;
    return Maps(
        middles_of(cells.xy, quad), middles_of(cells.zw, quad), middles_of(motion.xy, quad), words.x | words.y << 16, words.z,
        motion.zw, emission.rgb * emission.a, pick(effect_row(first + 4u), derive(particle.id, SALT_DISTORTION)) * scale);
}

// How far it has come in this frame, in eye space.
vec3 travel_of(const Particle particle) {
    vec3 travel = particle.velocity * min(whole_age(particle), instances[particle.slot].seconds);
    if (USES(USES_LOCAL_SPACE)) {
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
