#version 450
// The least that summing sparks in a buffer can be, for the scenario's camera. Each shares its light among the four pixels under it.
layout(local_size_x = 128) in;

layout(binding = 0, std430) readonly buffer Particles { vec4 rows[]; };
layout(binding = 2, std430) buffer Sums { uint sums[]; };

const ivec2 SIZE = ivec2(1280, 720);
// The pixels that a metre spans at a distance of 1.
const float FOCUS = 1.7320508 * 360.0;

void main() {
    vec4 position_age = rows[2u * gl_GlobalInvocationID.x];
    float pixels = FOCUS / (20.0 - position_age.z);
    float width = 0.03 * pixels;
    vec2 low = 0.5 * vec2(SIZE) + position_age.xy * vec2(pixels, -pixels) - 0.5 * min(width, 1.0);
    vec2 first_share = min((floor(low) + 1.0 - low) / min(width, 1.0), 1.0);
    vec3 light = vec3(1.0, 0.5, 0.1) * (16384.0 * width * width * (1.0 - 0.5 * position_age.w));
    for (int tap = 0; tap < 4; tap++) {
        ivec2 side = ivec2(tap & 1, tap >> 1);
        ivec2 pixel = ivec2(floor(low)) + side;
        vec2 shares = mix(first_share, 1.0 - first_share, bvec2(side));
        uvec3 amounts = uvec3(light * (shares.x * shares.y) + 0.5);
        if (amounts.r == 0u || clamp(pixel, ivec2(0), SIZE - 1) != pixel) continue;
        int first = 3 * (pixel.y * SIZE.x + pixel.x);
        for (int channel = 0; channel < 3; channel++) atomicAdd(sums[first + channel], amounts[channel]);
    }
}
