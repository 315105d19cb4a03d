// Curves and gradients, as the segments between their keys. Even one with no keys has a segment.
#ifndef CURVE_GLSL
#define CURVE_GLSL

#include "table.glsl"

// A place along a curve, as a word that compares in the same order. Not even a NaN then passes the last segment.
uint place_bits(const float at) {
    return floatBitsToUint(max(at, 0.0)) & 0x7fffffffu;
}

// The first segment from `segment` on that does not end before `at`.
uint later_segment(uint segment, const float at) {
    while (curve_segments[segment].end < place_bits(at)) segment++;
    return segment;
}

// Glslang makes invalid code of a `?:` between two structs that are still in a buffer.
CurveSegment loaded(const CurveSegment segment) {
    return segment;
}

// These take a member of `kinds`. They are macros so that only the segment that `at` lies in is loaded.
#define SEGMENT_AT(curve, at) (curve.first.end < place_bits(at) ? loaded(curve_segments[later_segment(curve.second, at)]) : loaded(curve.first))
#define CURVE_AT(curve, at) value_in(SEGMENT_AT(curve, at), at)
#define CURVE_MEAN(curve, at) mean_up_to(SEGMENT_AT(curve, at), at)

vec4 value_in(const CurveSegment segment, const float at) {
    float share = clamp((at - segment.start) * segment.rate, 0.0, 1.0);
    float eased = share * (segment.linear + share * (segment.square + share * (1.0 - segment.linear - segment.square)));
    return mix(segment.from, segment.to, eased);
}

// A curve's mean from 0 to `at`, which lies in this segment. `integral` in `src/effect/curve.rs` is the twin.
float mean_up_to(const CurveSegment segment, const float at) {
    float passed = max((at - segment.start) * segment.rate, 0.0);
    float share = min(passed, 1.0);
    float cubic = 1.0 - segment.linear - segment.square;
    float eased = share * share * (segment.linear / 2.0 + share * (segment.square / 3.0 + share * cubic / 4.0));
    float rise = (segment.to.x - segment.from.x) * (eased + passed - share) / segment.rate;
    return segment.from.x + (segment.extra_area + rise) / max(at, 1e-9);
}

// How far `at` has come from the first of two values to the second, from 0 to 1.
float share_between(const vec2 ends, const float at) {
    return clamp((at - ends.x) / max(ends.y - ends.x, 1e-6), 0.0, 1.0);
}

#endif
