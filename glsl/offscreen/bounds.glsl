// The pixels and the distances that a view's soft particles span. The off-screen stages work only within
// the first, and see no depth edge outside the second.
//
// Every word grows by `atomicMax`, so all zeros is nothing and all ones is everything.
#include "../view.glsl"

struct Bounds {
    // How far it reaches from the bottom right toward the top left, and then the other way.
    uvec4 reach;
    uint inverted_near;
    uint far;
    // What the probe found; see `probe.comp`.
    uint thin_error;
    uint detail_error;
    uint covered_probes;
    uint edge_probes;
};

// With a margin all round: the least corner, then the greatest.
ivec4 pixels_of(const Bounds bounds, const int margin) {
    ivec4 size = ivec4(view.size, view.size);
    ivec4 reach = ivec4(min(bounds.reach, uvec4(size)));
    if (bounds.far == 0u) return ivec4(0);
    return clamp(ivec4(view.size - reach.xy - margin, reach.zw + margin), ivec4(0), size);
}

vec2 distances_of(const Bounds bounds) {
    return vec2(from_ordered(max(~bounds.inverted_near, ordered(-HUGE))), from_ordered(min(bounds.far, ordered(HUGE))));
}
