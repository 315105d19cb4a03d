// A corner of a quad, for the vertex shader and the geometry shader alike.
#include "../material/corner.glsl"
#include "fit.glsl"

// `number` is 0 to 3, and `end` is as in `outline.glsl`. `pixel_in_clip` is the size of one of the target's pixels in clip
// space. `margin` is how far from a pixel's middle its samples lie.
Corner quad_corner(const Quad quad, const Fit fit, const uint number, const float end, const vec2 pixel_in_clip, const float margin) {
    vec2 side = vec2(number & 1u, number >> 1) * 2.0 - 1.0;
    vec2 place = side;
    if (SHADING != SHADING_PLAIN) place = place_on_outline(fit.shape, number, side, end);
    place = mix(place, to_quad(fit.box, side), bvec2(fit.is_thin));
    Corner corner = corner_at(quad.center + quad.right * place.x + quad.up * place.y);
    corner.place = place;
    corner.is_filtered = fit.is_thin;
    corner.taps = fit.taps;
    corner.pixels = pixels_of(fit);
    if (fit.is_thin) {
        // It reaches the samples of every pixel that the box touches, and each takes the share that it covers.
        vec2 distances = vec2((view.projection * vec4(quad.center, 1.0)).w, corner.position.w);
        vec2 border = (0.5 + margin * vec2(1.0, 1.0 + abs(fit.box.slope))) * distances.y;
        vec2 half_size = fit.box.half_size * distances.yx;
        vec2 shift = mat2(unpackHalf2x16(fit.shape.x), unpackHalf2x16(fit.shape.y)) * side;
        corner.position.xy += (shift * distances.x + screen_axes(fit.box) * (side * border)) * pixel_in_clip;
        corner.footprint = vec4(side * (half_size + border), half_size);
        corner.place = to_quad(fit.box, corner.footprint.xy / half_size);
    }

    vec3 right = direction_of(quad.right);
    vec3 ray = ray_through(quad.center);
    vec3 up = direction_of(quad.up - only_if(quad.is_streak, ray * dot(quad.up, ray)));
    corner.frame = mat3(right, up, faceforward(cross(up, right), ray, cross(up, right)));
    corner.cosine = dot(direction_of(cross(quad.right, quad.up)), ray_through(corner.point));
    // It is lit halfway to the middle, where most of a sprite is.
    corner.lit_at = 0.5 * (corner.point + quad.center);
    corner.radius = min(length(quad.right), length(quad.up));
    return corner;
}
