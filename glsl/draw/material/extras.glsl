// Works out the rows that only some entries have, and stores them. `list/rows.glsl` says where they lie.
#include "layers.glsl"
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
        kinds[kind].look.motion_vectors.scale, emission.rgb * emission.a, DRAW(particle, look.distortion) * drawn_scale(particle));
}

// How far the particle has come in this frame, in eye space.
vec3 travel_of(const Particle particle) {
    float seconds = instances[particle.slot].seconds;
    vec3 travel = drawn_velocity(particle) * min(whole_age(particle), seconds);
    if (IS_LOCAL(particle)) {
        Frame now = instance_of(particle);
        Frame before = own_space_at(particle, seconds);
        vec3 stretch = stretch_at(particle, 0.0);
        vec3 was = (particle.position - travel / stretch) * stretch_at(particle, seconds);
        travel = now.origin - before.origin + vector_out_of(now, particle.position * stretch) - vector_out_of(before, was);
    }
    return mat3(view.to_eye) * travel;
}

// How far one of a particle's `tilings` has moved. All of a ribbon must move as one, so that goes by its instance's time.
vec2 shift_of(Particle particle, const uint tiling, const float progress) {
    uint id = id_for_sprite(particle);
    vec2 speeds = draw(tilings[tiling].keys.scroll, id).xy * CURVE_MEAN(tilings[tiling].keys.scroll_over_life, progress);
    if (FORM == FORM_RIBBON) {
        particle.age = instances[particle.slot].time;
        particle.laps = 0u;
    }
    vec2 in_cycle = fract(vec2(phase_of(particle, speeds.x), phase_of(particle, speeds.y)));
    return draw(tilings[tiling].keys.offset, id).xy + mix(speeds * whole_age(particle), in_cycle, wraps_of(tilings[tiling].picture));
}

void store_layers(const uint first, const Particle particle, const Style style) {
    Layering layering = kinds[particle.kind].layering;
    FOR_EACH(tiling, layering.tilings) {
        vec2 shift = shift_of(particle, tiling, style.progress);
        rows[first + tiling - layering.tilings.first] = pack_placing(tilings[tiling].picture, tilings[tiling].keys.repeat, shift);
    }
    vec4 tint = SCALED_BY(particle, ramp);
    vec4 scale = layering.scale * vec4(tint.rgb, 1.0) * tint.a;
    rows[first + LAYER_ROWS - 1u] = pack_numbers(LayerNumbers(scale, layering.strengths, kinds[particle.kind].look.depth_range));
}

void store_extras(const uint row, const Particle particle, const Style style) {
    if (CONTENT == CONTENT_MOTION) rows[motion_row(row)].xyz = floatBitsToUint(travel_of(particle));
    if (SHADING == SHADING_CUSTOM) {
        rows[hook_row(row)] = pack_identity(style);
        if (USES(OWN_DATA)) {
            rows[own_data_row(row)] = floatBitsToUint(particle.own_data);
            rows[own_data_row(row) + 1u].x = particle.birth_index;
        }
    }
    if (HAS_EXTRA(EXTRA_STYLED)) {
        uvec4 words = uvec4(packUnorm2x16(style.dissolve), style.pixels.x | style.pixels.y << 16, 0u, 0u);
        if (HAS_EXTRA(EXTRA_LAYERS)) words.zw = uvec2(kinds[particle.kind].layering.flags, kinds[particle.kind].layering.gradients);
        if ((style.extras & EXTRA_STYLED) != 0u) rows[styled_row(row, FORM)] = words;
    }
    if (HAS_EXTRA(EXTRA_MAPS)) {
        if ((style.extras & EXTRA_MAPS) != 0u) store_maps(maps_row(row, FORM, style.extras), maps_of(particle, style));
    }
    if (HAS_EXTRA(EXTRA_LAYERS)) {
        if ((style.extras & EXTRA_LAYERS) != 0u) store_layers(layers_row(row, FORM, style.extras), particle, style);
    }
}
