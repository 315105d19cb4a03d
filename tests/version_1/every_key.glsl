void birth(inout Particle particle) {
    particle.tint = vec4(parameters.tint, 0.5 + 0.5 * particle_random(particle.id, particle.kind));
    particle.position += emitter.position;
}

void update(inout Particle particle, float seconds) {
    particle.velocity += emitter.axes[1] * parameters.lift * seconds * cos(emitter.time) / emitter.scale;
    if (particle.age > 9.0) particle.life = 0.0;
}

void look(Particle particle, inout Look look) {
    look.color *= parameters.fade;
    look.size *= parameters.size;
    look.rotation += particle.age;
}

vec4 shade(Pixel pixel) {
    return pixel.color * vec4(pixel.uv.x, 1.0, pixel.progress * pixel.age * float(pixel.id + pixel.kind > 0u), 1.0);
}
