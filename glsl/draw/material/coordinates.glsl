// A pixel's texture coordinates, which run right and down from 0 to 1.
#ifndef COORDINATES_GLSL
#define COORDINATES_GLSL

struct Coordinates {
    vec2 uv;
    // How they change to the next pixel, and to the one below.
    vec2 dx;
    vec2 dy;
};

// How many pixels a whole picture spans, across and down.
vec2 pixels_of(const Coordinates at) {
    return inversesqrt(max(at.dx * at.dx + at.dy * at.dy, 1e-12));
}

// From texture coordinates to a place in a sprite, which runs right and up from −1 to 1.
vec2 place_of(const vec2 uv) {
    return vec2(2.0, -2.0) * (uv - 0.5);
}

vec2 uv_of(const vec2 place) {
    return 0.5 + vec2(0.5, -0.5) * place;
}

#endif
