// Reading the small target: where it can be trusted, and what it says of a full-resolution pixel.
#include "tolerance.glsl"

layout(binding = BIND_SMALL_COLOR) uniform sampler2D small_color;
layout(binding = BIND_SMALL_DEPTH) uniform sampler2D small_depth;

// The change from one small pixel to the next, in perceived brightness or in alpha, that makes an edge.
const float EDGE_CONTRAST = 0.07;
// An even ramp is enlarged correctly however steep it is, so an edge must also bend by this much.
const float EDGE_BEND = 0.025;

ivec2 last_small_pixel(const int scale) {
    return ivec2((vec2(view.size) - 0.5) / float(scale));
}

vec4 perceived(const vec4 color) {
    return vec4(sqrt(min(color.rgb, 1.0) + 0.02), color.a);
}

struct Contrast {
    // By a Sobel filter.
    float slope;
    // How far the pixel is from the mean of its neighbours.
    float bend;
    // How far it is from the most different of them, if none lies far the other way.
    float jump;
};

// Over colour and alpha. It looks only at the pixel's own surface: the jump at a silhouette is one that
// `upsample` reproduces from the full-resolution depth.
Contrast contrast_at(const ivec2 small, const int scale, const vec2 distances) {
    vec4 center = perceived(texelFetch(small_color, small, 0));
    float ahead = texelFetch(small_depth, small, 0).x;
    float tolerance = depth_tolerance(ahead, scale, distances);
    vec4 across = vec4(0.0), down = vec4(0.0), around = vec4(0.0), rise = vec4(0.0), fall = vec4(0.0);
    for (int index = 0; index < 9; index++) {
        if (index == 4) continue;
        ivec2 offset = ivec2(index % 3, index / 3) - 1;
        ivec2 neighbour = clamp(small + offset, ivec2(0), last_small_pixel(scale));
        bool is_same_surface = abs(texelFetch(small_depth, neighbour, 0).x - ahead) <= tolerance;
        vec4 change = (perceived(texelFetch(small_color, neighbour, 0)) - center) * float(is_same_surface);
        across += change * float(offset.x * (2 - abs(offset.y)));
        down += change * float(offset.y * (2 - abs(offset.x)));
        around += change;
        rise = max(rise, change);
        fall = max(fall, -change);
    }
    vec4 jumps = max(rise, fall) * step(min(rise, fall), 0.05 * max(rise, fall));
    return Contrast(sqrt(greatest(across * across + down * down)) / 8.0, greatest(abs(around)) / 8.0, greatest(jumps));
}

bool is_edge(const Contrast contrast) {
    // Sobel is blind to a lone bright pixel. All round it must be drawn again too, or some of its light would count twice.
    return contrast.jump > EDGE_CONTRAST || (contrast.bend > EDGE_BEND && contrast.slope > EDGE_CONTRAST);
}

vec4 reds_at(const sampler2D image, const ivec4 corners) {
    return vec4(
        texelFetch(image, corners.xy, 0).x, texelFetch(image, corners.zy, 0).x,
        texelFetch(image, corners.xw, 0).x, texelFetch(image, corners.zw, 0).x);
}

struct Upsampled {
    vec4 color;
    // No small pixel nearby shows this pixel's surface: it is thinner than one of them.
    bool is_unmatched;
    // The small pixels that it came from: the least and the greatest, and the weights of the four.
    ivec4 corners;
    vec4 weights;
};

// Interpolates the four nearest small pixels. `by_depth` leaves out those that show another surface, and
// falls back on the one nearest in depth.
Upsampled upsample(const ivec2 pixel, const int scale, const vec2 distances, const bool by_depth) {
    ivec2 last = last_small_pixel(scale);
    vec2 place = clamp((vec2(pixel) + 0.5) / float(scale) - 0.5, vec2(0.0), vec2(last));
    ivec4 corners = ivec4(ivec2(place), min(ivec2(place) + 1, last));
    vec2 share = place - vec2(corners.xy);
    vec4 weights = vec4(1.0 - share.x, share.x, 1.0 - share.x, share.x) * vec4(vec2(1.0 - share.y), vec2(share.y));

    if (!by_depth) {
        return Upsampled(textureLod(small_color, (place + 0.5) / vec2(textureSize(small_color, 0)), 0.0), false, corners, weights);
    }

    float ahead = clamp(scene_distance(pixel, 0), distances.x, distances.y);
    float tolerance = depth_tolerance(ahead, scale, distances);
    vec4 gaps = abs(ahead - reds_at(small_depth, corners));
    float least = -greatest(-gaps);
    weights = (weights + 1e-5) * vec4(lessThanEqual(gaps, vec4(max(tolerance, least))));
    weights /= max(dot(weights, vec4(1.0)), 1e-9);
    bool is_unmatched = least > tolerance;
    for (int index = 1; index < SAMPLES; index++) {
        float other = clamp(scene_distance(pixel, index), distances.x, distances.y);
        is_unmatched = is_unmatched || abs(other - ahead) > tolerance;
    }
    vec4 color = weights.x * texelFetch(small_color, corners.xy, 0) + weights.y * texelFetch(small_color, corners.zy, 0)
        + weights.z * texelFetch(small_color, corners.xw, 0) + weights.w * texelFetch(small_color, corners.zw, 0);
    return Upsampled(color, is_unmatched, corners, weights);
}
