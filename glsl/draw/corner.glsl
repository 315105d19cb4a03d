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

// `corner` is 0 to 3. `scale` is how many of the view's pixels lie along one of the target's. `margin` is how far
// from a pixel's middle its samples lie.
void set_corner(Quad quad, uint corner, float scale, float margin) {
    vec2 side = vec2(corner & 1u, corner >> 1) * 2.0 - 1.0;
    vec3 point = quad.center + quad.right * side.x + quad.up * side.y;
    gl_Position = view.projection * vec4(point, 1.0);
    place_distance_hardness = vec4(side, point.z, 1.0 / max(quad.softness, 1e-6));
    color = quad.color;
    uint blend_kind_progress = quad.blend | quad.kind << 8 | packUnorm2x16(vec2(0.0, quad.progress));
    identity = uvec4(blend_kind_progress, quad.id, floatBitsToUint(quad.age), quad.parameter_row);
    frames = sampling = to_light_lit = vec4(0.0);
    footprint = vec4(0.0, 0.0, 1.0, 1.0);

    vec4 clip = view.projection * vec4(quad.center, 1.0);
    mat2 axes = pixel_axes(quad, clip) / scale;
    float area = 4.0 * abs(determinant(axes));
    bool is_box = all(bvec2(is_speck(quad, clip, axes), area > 0.0));
    if (is_box) {
        // It reaches the middle of every pixel that the box touches, and each takes the share that it covers.
        vec2 size = speck_size(axes);
        footprint = vec4(side * (0.5 * size + 0.5 + margin), 0.5 * size);
        gl_Position = clip + vec4(footprint.xy * scale * 2.0 / vec2(view.size) * clip.w, 0.0, 0.0);
        place_distance_hardness.xyz = vec3(0.0, 0.0, quad.center.z);
        color.a *= area / (size.x * size.y);
    }

    if (SHADING >= SHADING_TEXTURED) {
        float texels = float(1u << quad.cell_level);
        // One level for the whole quad, so that its border can be kept clear of the neighbouring cells.
        float pixels = 2.0 * sqrt(length(quad.right) * length(quad.up)) / (scale * pixel_at(max(quad.center.z, 1e-6)));
        float level = clamp(log2(texels / max(pixels * float(!is_box), 1e-6)), 0.0, float(quad.cell_level));
        // Two levels are mixed only near the change from one to the next, which saves most pixels a sample.
        level = floor(level) + smoothstep(0.4, 0.6, fract(level));
        frames = vec4(middle_of_cell(quad.cell), middle_of_cell(quad.cell + uint(quad.next_cell_step))) * texels;
        sampling = vec4(0.5 * texels, 0.5 * (texels - exp2(ceil(level))), level, quad.crossfade);
    }
    if (SHADING >= SHADING_LIT) {
        vec3 right = direction_of(quad.right);
        vec3 up = direction_of(quad.up);
        vec3 front = faceforward(cross(up, right), ray_through(quad.center), cross(up, right));
        to_light_lit = vec4(view.to_light * mat3(right, up, front), quad.lit);
    }
}
