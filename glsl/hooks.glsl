// The library's side of the calls into an effect's own code.
#ifndef HOOKS_GLSL
#define HOOKS_GLSL

#include "sample_texture.glsl"
#include "space.glsl"

// `src/shaders/link.rs` finds these by name and gives them bodies, so their calls must not be inlined.
// The calls only keep the compiler from dropping the functions that the linker needs.
void run_birth() { hook_parameter(0u); hook_sample(); }
void run_update() { hook_parameter(0u); hook_sample(); }
void run_look() { hook_parameter(0u); hook_sample(); }

// `remaining` is the time to the end of the step.
void export_to_hook(const Particle particle, const float remaining) {
    Frame frame = instance_frame_at(particle, remaining);
    parameter_row = instances[particle.slot].parameter_row;
    hook_position = particle.position;
    hook_velocity = particle.velocity;
    hook_age = whole_age(particle);
    hook_life = particle.life;
    hook_tint = tint_of(particle);
    hook_id = particle.id;
    hook_kind = particle.kind_number;
    if (USES(OWN_DATA)) {
        hook_data = particle.own_data;
        hook_index = particle.birth_index;
    }
    hook_emitter_position = frame.origin;
    hook_emitter_rotation = frame.rotation;
    hook_emitter_scale = frame.scale;
    hook_emitter_time = instances[particle.slot].time - remaining;
}

void import_from_hook(inout Particle particle) {
    float longest = kinds[particle.kind].life.least + kinds[particle.kind].life.width;
    particle.position = hook_position;
    particle.velocity = hook_velocity;
    particle.tint = pack_color(hook_tint);
    if (USES(OWN_DATA)) particle.own_data = hook_data;
    // Pools are sized, and instances called finished, by the longest life in the effect's file.
    particle.life = mix(0.0, min(hook_life, longest * SCALED_BY(particle, life).x), hook_life > 0.0);
    // An immortal that is given an end counts toward it from its birth.
    if (USES(IMMORTALS)) {
        bool is_mortal = particle.life < HUGE;
        particle.life = max(particle.life - float(is_mortal) * AGE_WRAP * float(particle.laps), 0.0);
        particle.laps *= uint(!is_mortal);
    }
}

#endif
