// The portal stands in the XY plane. Its kinds are numbered as in portal.toml.
const uint WHIRLPOOL = 0u;
const float TAU = 6.2831853;

// Sparks start on the rim, flying along it.
void birth(inout Particle particle) {
    if (particle.kind == WHIRLPOOL) return;
    float angle = TAU * particle_random(particle.id, 0u);
    vec3 outward = vec3(cos(angle), sin(angle), 0.0);
    float wobble = 1.0 + 0.03 * sin(5.0 * angle + 3.0 * emitter.time);
    particle.position = outward * parameters.radius * wobble;
    particle.velocity = vec3(-outward.y, outward.x, 0.3 * particle_random(particle.id, 1u)) * parameters.swirl;
    particle.tint.rgb = mix(parameters.outer_color, parameters.inner_color, particle_random(particle.id, 2u));
}

// Each is pulled in by its own amount: some fly off, some circle, and some fall through.
void update(inout Particle particle, float seconds) {
    if (particle.kind == WHIRLPOOL) return;
    float grip = 2.0 * particle_random(particle.id, 3u);
    float turning = parameters.swirl / parameters.radius;
    particle.velocity -= particle.position * (grip * turning * turning * seconds);
}

void look(Particle particle, inout Look look) {
    if (particle.kind == WHIRLPOOL) look.size = vec2(2.5 * parameters.radius);
}

vec4 shade(Pixel pixel) {
    if (pixel.kind != WHIRLPOOL) return pixel.color;
    vec2 point = (pixel.uv - 0.5) * 2.5;
    float reach = length(point);
    float phase = atan(point.y, point.x) + 3.0 * log(reach + 0.05) + TAU * fract(pixel.age / 4.0);
    float arms = 0.5 + 0.3 * sin(3.0 * phase) + 0.2 * sin(7.0 * phase + 9.0 * reach);
    float rim = exp(-14.0 * abs(reach - 1.0));
    vec3 color = mix(parameters.inner_color, parameters.outer_color, reach * reach * arms) * arms * arms * reach;
    float opacity = max(1.0 - smoothstep(0.96, 1.0, reach), rim * (1.0 - smoothstep(1.1, 1.25, reach)));
    return vec4(color + 1.5 * rim * parameters.outer_color, opacity);
}
