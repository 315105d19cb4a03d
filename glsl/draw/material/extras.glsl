// Works out the rows that only some entries have, and stores them. `list/rows.glsl` says where they lie.
#include "maps.glsl"

// The frame of a map that goes with the sprite's, and the next one.
uvec2 frames_of(const uint first, const Style style) {
    return uvec2(frame_after(first, int(flipbook_frame)), frame_after(first, int(flipbook_frame) + style.steps_to_next_frame));
}

Maps maps_of(const Particle particle, const Style style) {
    uint kind = particle.kind;
    MapCells cells = kinds[kind].maps;
    vec4 emission = vec4(kinds[kind].look.six_way.emission, 1.0) * CURVE_AT(kinds[kind].look.six_way.emission_over_life, style.progress);
    return Maps(
        frames_of(cells.first, style), frames_of(cells.second, style), frames_of(cells.motion, style), cells.channels, cells.flags,
        kinds[kind].look.motion_vectors.scale, emission.rgb * emission.a, DRAW(particle, look.distortion) * drawn_scale(particle.slot));
}

// How far the particle has come in this frame, in eye space.
vec3 travel_of(const Particle particle) {
    vec3 travel = particle.velocity * min(whole_age(particle), instances[particle.slot].seconds);
    if (IS_LOCAL(particle.slot)) {
        Frame now = instance_in_world(particle.slot);
        Frame before = instance_in_world_at(particle.slot, 1.0);
        travel = now.origin - before.origin + vector_out_of(now, particle.position) - vector_out_of(before, particle.position - travel);
    }
    return mat3(view.to_eye) * travel;
}

void store_extras(const uint row, const Particle particle, const Style style) {
    if (CONTENT == CONTENT_MOTION) rows[motion_row(row)].xyz = floatBitsToUint(travel_of(particle));
    if (SHADING == SHADING_CUSTOM) rows[hook_row(row)] = pack_identity(style);
    if (HAS_EXTRA(EXTRA_STYLED)) {
        uvec2 words = uvec2(packUnorm2x16(style.dissolve), style.pixels.x | style.pixels.y << 16);
        if ((style.extras & EXTRA_STYLED) != 0u) rows[styled_row(row, FORM)].xy = words;
    }
    if (HAS_EXTRA(EXTRA_MAPS)) {
        if ((style.extras & EXTRA_MAPS) != 0u) store_maps(maps_row(row, FORM, style.extras), maps_of(particle, style));
    }
}
