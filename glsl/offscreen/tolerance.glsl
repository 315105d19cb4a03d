// When two distances count as one surface.
#include "../scene_depth.glsl"

// Two distances are of one surface if a slope this steep joins them over one small pixel.
const float STEEPEST_SLOPE = 8.0;

float greatest(const vec4 values) {
    return max(max(values.x, values.y), max(values.z, values.w));
}

// Never so wide that most of the particles could lie between two distances that it calls alike.
float depth_tolerance(const float ahead, const int scale, const vec2 distances) {
    return min(STEEPEST_SLOPE * float(scale) * abs(pixel_at(ahead)), 0.25 * (distances.y - distances.x));
}
