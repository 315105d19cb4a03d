// Comes after an effect's own code, and calls one of its functions. The linker makes this `main` the body of
// the library's empty function for that hook.

void main() {
#ifdef HOOK_SHADE
    hook_color = shade(Pixel(hook_uv, hook_color, hook_age, hook_progress, hook_id, hook_kind));
#else
    vec4 hook_q = hook_emitter_rotation;
    mat3 hook_cross = mat3(0.0, hook_q.z, -hook_q.y, -hook_q.z, 0.0, hook_q.x, hook_q.y, -hook_q.x, 0.0);
    mat3 hook_axes = mat3(1.0) + 2.0 * (hook_q.w * hook_cross + hook_cross * hook_cross);
    emitter = Emitter(hook_emitter_position, hook_axes * hook_emitter_scale, hook_emitter_scale, hook_emitter_time);
    Particle hook_particle = Particle(hook_position, hook_velocity, hook_age, hook_life, hook_tint, hook_id, hook_kind);
#if defined(HOOK_BIRTH)
    birth(hook_particle);
#elif defined(HOOK_UPDATE)
    update(hook_particle, hook_seconds);
#else
    Look hook_look = Look(hook_color, hook_size, hook_rotation);
    look(hook_particle, hook_look);
    hook_color = hook_look.color;
    hook_size = hook_look.size;
    hook_rotation = hook_look.rotation;
#endif
    hook_position = hook_particle.position;
    hook_velocity = hook_particle.velocity;
    hook_life = hook_particle.life;
    hook_tint = hook_particle.tint;
#endif
}
