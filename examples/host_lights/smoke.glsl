#include "clusters.glsl"

vec4 shade(Pixel pixel) {
    // Light wraps round a puff of smoke, so even its far side gets some.
    const float WRAP = 0.6;
    vec3 light = clustered_light(particle_world_position, particle_normal, WRAP, particle_screen_uv, particle_depth);
    float grain = particle_texture(textures.grain, pixel.uv + 0.04 * pixel.age).r;
    return vec4(pixel.color.rgb * light * (0.6 + 0.8 * grain), pixel.color.a);
}
