// One edge of a ribbon's section.
#include "../material/corner.glsl"
#include "section.glsl"

// The band reaches the samples of every pixel that it touches, and each takes the share that it covers. So its edges are
// smooth, and it keeps its light however thin it is. `edge` is 0 or 1. `scale` is how many of the view's pixels lie along one of the
// target's, and `margin` is how far from a pixel's middle its samples lie.
Corner ribbon_corner(const Section section, const uint edge, const float scale, const float margin, out Style style) {
    vec3 across = direction_of(section.side);
    vec3 ray = ray_through(section.center);
    float half_width = dot(section.side, across);
    float cosine = dot(across, ray);
    // How much of the band's width one of the target's pixels spans: at a distance of 1, and where the band is.
    float near_pixel = view.pixel_size * scale * inversesqrt(max(1.0 - cosine * cosine, 1.0 / 16.0));
    float pixel = near_pixel * abs(mix(1.0, section.center.z, view.perspective));
    float offset = (float(edge) * 2.0 - 1.0) * (half_width + (0.5 + margin) * pixel * float(section.style.blend != BLEND_OPAQUE));

    Corner corner = corner_at(section.center + across * offset);
    if (!HAS_ATLAS_PLACE) corner.place.x = section.tiles;
    corner.is_filtered = section.style.blend != BLEND_OPAQUE;
    // W and the width of a pixel grow alike with distance, so their ratio is the one at a distance of 1.
    float to_footprint = (view.projection[2].w + view.projection[3].w) / near_pixel;
    corner.footprint = vec4(0.0, offset * to_footprint, corner.position.w, half_width * to_footprint);
    corner.along = section.along;
    corner.cosine = abs(dot(direction_of(cross(across, section.heading)), ray));
    // A sprite's left is toward the head.
    vec3 front = direction_of(across * cosine - ray);
    corner.frame = mat3(faceforward(cross(across, front), section.heading, cross(across, front)), -across, front);
    corner.lit_at = section.center + across * (0.5 * offset);
    corner.radius = half_width;
    style = section.style;
    return corner;
}
