#version 450
// Adds a pixel's sums from `splat.comp` to the screen.
layout(binding = 2, std430) readonly buffer Sums { uint sums[]; };
layout(location = 0) out vec4 result;

void main() {
    int first = 3 * (int(gl_FragCoord.y) * 1280 + int(gl_FragCoord.x));
    result = vec4(vec3(sums[first], sums[first + 1], sums[first + 2]) / 16384.0, 0.0);
}
