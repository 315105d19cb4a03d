// A corner of a quad, for the vertex shader and the geometry shader alike.
#include "quad.glsl"
#define VARYING out
#include "varyings.glsl"

// Every other bit of a word. Cells are numbered along a Z-order curve.
uint even_bits(uint word) {
    word &= 0x55555555u;
    word = (word | word >> 1) & 0x33333333u;
    word = (word | word >> 2) & 0x0f0f0f0fu;
    word = (word | word >> 4) & 0x00ff00ffu;
    return (word | word >> 8) & 0xffffu;
}

vec2 middle_of_cell(uint cell) {
    return vec2(even_bits(cell), even_bits(cell >> 1)) + 0.5;
}

// `corner` is 0 to 3. `scale` is how many of the view's pixels lie along one of the target's.
void set_corner(Quad quad, uint corner, float scale) {
    vec2 side = vec2(corner & 1u, corner >> 1) * 2.0 - 1.0;
    vec3 point = quad.center + quad.right * side.x + quad.up * side.y;
    gl_Position = view.projection * vec4(point, 1.0);
    place_distance_hardness = vec4(side, point.z, 1.0 / max(quad.softness, 1e-6));
    color = quad.color;
    uint blend_kind_progress = quad.blend | quad.kind << 8 | packUnorm2x16(vec2(0.0, quad.progress));
    identity = uvec3(blend_kind_progress, quad.id, floatBitsToUint(quad.age));
    frames = sampling = to_light_lit = vec4(0.0);

    if (SHADING >= SHADING_TEXTURED) {
        float texels = float(1u << quad.cell_level);
        float cell_side = texels / view.atlas_side;
        // One level for the whole quad, so that its border can be kept clear of the neighbouring cells.
        float pixels = 2.0 * sqrt(length(quad.right) * length(quad.up)) / (scale * pixel_at(max(quad.center.z, 1e-6)));
        float level = clamp(log2(texels / max(pixels, 1e-6)), 0.0, float(quad.cell_level));
        // Two levels are mixed only near the change from one to the next, which saves most pixels a sample.
        level = floor(level) + smoothstep(0.4, 0.6, fract(level));
        frames = vec4(middle_of_cell(quad.cell), middle_of_cell(quad.cell + uint(quad.next_cell_step))) * cell_side;
        sampling = vec4(0.5 * cell_side, 0.5 * (texels - exp2(ceil(level))) / view.atlas_side, level, quad.crossfade);
    }
    if (SHADING >= SHADING_LIT) {
        vec3 right = direction_of(quad.right);
        vec3 up = direction_of(quad.up);
        vec3 front = faceforward(cross(up, right), ray_through(quad.center), cross(up, right));
        to_light_lit = vec4(view.to_light * mat3(right, up, front), quad.lit);
    }
}
