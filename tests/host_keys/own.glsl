#include "parts/row.glsl"

void birth(inout Particle particle) {
    particle.position = place_in_row(particle_index);
    particle_data = particle_texture(textures.bumps, vec2(particle.position));
}

vec4 shade(Pixel pixel) {
    float rim = dot(particle_normal, particle_to_camera);
    return pixel.color * particle_texture(textures.sign, pixel.uv) * vec4(rim, particle_data.r, float(particle_index), 1.0);
}
