// What a particle's layers and gradients do to one of its pixels.
#include "coordinates.glsl"
#include "layers.glsl"

// What `read_layers` has found for this pixel.
struct Layers {
    // LAYERING_ bits, or 0 for a particle that has no layers.
    uint flags;
    // The frame that has a row for each gradient.
    uint gradients;
    LayerNumbers numbers;
    // The products of the masks, and of the sources of erosion.
    float mask;
    float erosion;
};

Layers layers = Layers(0u, 0u, LayerNumbers(vec4(1.0), vec3(0.0), 1.0), 1.0, 1.0);

bool has_layering(const uint flag) {
    return (layers.flags & flag) != 0u;
}

// From coordinates on the particle to those in one of its pictures.
Coordinates placed(const Coordinates at, const Placing placing) {
    vec2 uv = at.uv * placing.repeat - placing.shift;
    return Coordinates(mix(uv, fract(uv), placing.wraps), at.dx * placing.repeat, at.dy * placing.repeat);
}

vec4 layer_at(const Coordinates on_particle, const Placing placing) {
    Coordinates at = placed(on_particle, placing);
    vec2 size = 2.0 * half_size_of(placing.frame);
    // One tap must serve, so the level lies between those that suit the two axes.
    vec2 levels = log2(size / pixels_of(at));
    float level = clamp(max(0.5 * (levels.x + levels.y), max(levels.x, levels.y) - 1.0), 0.0, log2(min(size.x, size.y)));
    level = without_coarse_mix(level, level, size);
    return frame_within(placing.frame, (at.uv - 0.5) * size, level, border_at(level), placing.wraps);
}

// Samples the layers of this pixel's entry, if it has any. If they move the sprite, this takes `at` to the coordinates in that.
void read_layers(inout Coordinates at, const uint form) {
    uint extras = v_entry >> 30;
    if ((extras & EXTRA_STYLED) == 0u) return;
    uvec2 words = rows[styled_row(row_of(v_entry), form)].zw;
    if (words.x == 0u) return;
    uint first = layers_row(row_of(v_entry), form, extras);
    layers = Layers(words.x, words.y, unpack_numbers(rows[first + LAYER_ROWS - 1u]), 1.0, 1.0);

    // The warps come first.
    vec2 shift = vec2(0.0);
    for (uint number = 0u; number < words.x >> LAYERING_COUNT_SHIFT; number++) {
        Placing placing = unpack_placing(rows[first + 1u + number]);
        bool is_warp = placing.role == ROLE_WARP;
        vec4 texel = layer_at(Coordinates(at.uv - shift * float(!is_warp), at.dx, at.dy), placing);
        float strength = dot(layers.numbers.strengths, vec3(equal(uvec3(number), uvec3(0u, 1u, 2u))));
        float value = mix(1.0, texel.r * texel.a, strength);
        shift += (2.0 * texel.rg - 1.0) * vec2(strength, -strength) * float(is_warp);
        layers.mask *= mix(1.0, value, placing.role == ROLE_MASK);
        layers.erosion *= mix(1.0, value, placing.role == ROLE_EROSION);
    }
    if (has_layering(LAYERING_MOVES_SPRITE)) {
        Placing placing = unpack_placing(rows[first]);
        at = placed(Coordinates(at.uv - shift, at.dx, at.dy), placing);
        sprite_wraps = placing.wraps;
    }
}

// One of the gradients as a premultiplied colour, before `LayerNumbers.scale`. Its texels lie at equal steps from 0 to 1.
vec4 gradient_at(const uint row, const float at) {
    vec2 half_size = half_size_of(layers.gradients);
    vec2 offset = vec2((2.0 * clamp(at, 0.0, 1.0) - 1.0) * (half_size.x - 0.5), float(row) + 0.5 - half_size.y);
    return textureLod(atlas, (vec2(middle_of(layers.gradients)) + offset) / atlas_span(layers.gradients, 0.0), 0.0);
}

// A texel of the sprite with the masks and the gradients. `kept` is the share of it that the dissolve leaves, `cosine` is that
// between the normal and the way to the camera, and `gap` is how far behind the pixel the scene is.
vec4 with_layers(const vec4 texel, const float kept, const float cosine, const float gap) {
    vec4 result = texel * (layers.mask * kept);
    if (has_layering(LAYERING_RAMP)) {
        // Where nothing is left, nothing is drawn, whatever the ramp starts with.
        result = vec4(texel.rgb / max(texel.a, 1e-3), 1.0) * gradient_at(GRADIENT_RAMP, result.a) * min(32.0 * result.a, 1.0);
    }
    if (has_layering(LAYERING_BY_ANGLE)) result *= gradient_at(GRADIENT_BY_ANGLE, abs(cosine));
    if (has_layering(LAYERING_BY_DEPTH)) result *= gradient_at(GRADIENT_BY_DEPTH, gap / layers.numbers.depth_range);
    return result * layers.numbers.scale;
}
