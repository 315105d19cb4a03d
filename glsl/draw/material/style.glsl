// What shades a particle, whatever its form.
#ifndef STYLE_GLSL
#define STYLE_GLSL

#include "atlas.glsl"

struct Style {
    // It is not premultiplied.
    vec4 color;
    // A BLEND_ constant.
    uint blend;
    // Its frame, as in `atlas.glsl`, and how many frames from there is the one that it fades into.
    uint frame;
    int steps_to_next_frame;
    float crossfade;
    // The distance over which it fades into the scene. An opaque particle has none.
    float softness;
    // How far toward the sun an opaque particle looks up its shadow. `look/own_shadow.glsl` explains why.
    float shadow_lift;
    float lit;

    // EXTRA_STYLED if it has the next two; EXTRA_MAPS and EXTRA_LAYERS if it has what `maps.glsl` and `layers.glsl` describe.
    uint extras;
    // The threshold and the edge of its dissolve.
    vec2 dissolve;
    // The pixels across and down a frame that is drawn unfiltered, or zeros.
    uvec2 pixels;

    // A list keeps the rest only for an effect's own `shade` function.
    float age;
    uint id;
    float progress;
    uint kind_number;
    uint parameter_row;
};

// A particle with no sprite has a white frame of the least size.
bool has_sprite(const Style style) {
    return any(greaterThan(half_size_of(style.frame), vec2(2.0)));
}

// Whether a particle shows its sprite just as that is, with no dissolve and no layers.
bool is_whole(const Style style) {
    return all(bvec2(style.dissolve.x == 0.0, (style.extras & EXTRA_LAYERS) == 0u));
}

#endif
