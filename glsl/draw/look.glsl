// What a particle looks like from the camera, for both paths.
#include "../hooks.glsl"
#include "quad.glsl"

// Below this speed a streak shrinks to a square, and its direction settles instead of trembling.
const float RESTING_SPEED = 0.02;

struct Look {
    vec4 color;
    vec2 size;
    float rotation;
};

float look_value(Particle particle, uint number) {
    return random_value_if(USES_RANDOM_LOOK, particle, number);
}

// How far a curve has come toward a key, from the key's start, inverse length and easing.
float toward_key(vec3 timing, float progress) {
    float share = clamp((progress - timing.x) * timing.y, 0.0, 1.0);
    return mix(share, share * share * (3.0 - 2.0 * share), timing.z);
}

vec3 flicker(Particle particle) {
    float rate = look_value(particle, ROW_FLICKER);
    uint key = derive(derive(particle.id, SALT_FLICKER), cycles_in_laps(particle, rate).whole + uint(phase_of(particle, rate)));
    vec4 noise = unpackUnorm4x8(key) * 2.0 - 1.0;
    float brightness = 1.0 + look_value(particle, ROW_FLICKER + 1u) * noise.w;
    return brightness * (1.0 + look_value(particle, ROW_FLICKER + 2u) * noise.xyz);
}

Look look_of(Particle particle, float progress) {
    vec4 gradient = COLOR_KEYS > 0u ? row(particle.kind, LIST_COLOR_KEYS) : vec4(1.0);
    for (uint key = 1u; key < COLOR_KEYS; key++) {
        uint first = LIST_COLOR_KEYS + key * COLOR_KEY_ROWS;
        gradient = mix(gradient, row(particle.kind, first), toward_key(row(particle.kind, first + 1u).xyz, progress));
    }
    float growth = SIZE_KEYS > 0u ? row(particle.kind, LIST_SIZE_KEYS).w : 1.0;
    for (uint key = 1u; key < SIZE_KEYS; key++) {
        vec4 timing_value = row(particle.kind, LIST_SIZE_KEYS + key);
        growth = mix(growth, timing_value.w, toward_key(timing_value.xyz, progress));
    }

    Look look = Look(base_color(particle) * gradient, vec2(look_value(particle, ROW_SIZE) * growth), 0.0);
    look.size *= scaled_by(particle, SCALED_SIZE).x;
    look.size.y *= look_value(particle, ROW_ASPECT);
    if (USES(USES_FLICKER)) look.color.rgb *= flicker(particle);
    if (USES(USES_ROTATION)) {
        float angle = look_value(particle, ROW_ROTATION) + TAU * phase_of(particle, look_value(particle, ROW_SPIN) / TAU);
        look.rotation = mod(angle, TAU);
    }
    if (USES(USES_LOOK_HOOK)) {
        export_to_hook(particle, 0.0);
        hook_color = look.color;
        hook_size = look.size;
        hook_rotation = look.rotation;
        run_look();
        look = Look(hook_color, hook_size, hook_rotation);
    }
    return look;
}

// Sets unit axes for a quad whose centre is known. A streak's height changes too.
void face(inout Quad quad, inout vec2 size, Particle particle, uint facing, Frame instance) {
    vec3 ray = ray_through(quad.center);
    vec3 axis = row(particle.kind, ROW_AXIS).xyz;
    if (facing == FACING_CAMERA) {
        quad.up = direction_of(quad.up - ray * ray.y);
        quad.right = cross(quad.up, ray);
    } else if (facing == FACING_AXIS) {
        quad.up = mat3(view.to_eye) * rotate(instance.rotation, axis);
        // Seen along its axis, it settles on the screen's right.
        quad.right = direction_of(cross(quad.up, ray) + 1e-3 * (quad.right - quad.up * quad.up.x));
    } else if (facing == FACING_VELOCITY) {
        vec3 velocity = USES(USES_LOCAL_SPACE) ? vector_out_of(instance, particle.velocity) : particle.velocity;
        velocity = mat3(view.to_eye) * velocity / instance.scale;
        vec3 across = velocity - ray * dot(velocity, ray);
        quad.up = direction_of(across + RESTING_SPEED * (quad.up - ray * ray.y));
        quad.right = cross(quad.up, ray);
        float side_on = length(across) / (length(velocity) + RESTING_SPEED);
        size.y = mix(size.x, size.y, side_on) + look_value(particle, ROW_STRETCH) * length(across);
    } else if (facing == FACING_FIXED) {
        vec3 right = abs(axis.y) > 0.999 ? vec3(1.0, 0.0, 0.0) : direction_of(vec3(axis.z, 0.0, -axis.x));
        quad.right = mat3(view.to_eye) * rotate(instance.rotation, right);
        quad.up = mat3(view.to_eye) * rotate(instance.rotation, cross(axis, right));
    }
}

// The first row of the particle's sprite: its cell and that cell's level. The next row is its mean colour.
uint sprite_rows(Particle particle) {
    if (SPRITES == 1u) return LIST_SPRITES;
    float count = row(particle.kind, ROW_STYLE).z;
    return LIST_SPRITES + SPRITE_ROWS * uint(unit(derive(particle.id, SALT_SPRITE)) * count);
}

void animate_flipbook(inout Quad quad, Particle particle) {
    vec4 book = row(particle.kind, ROW_FLIPBOOK);
    float frames = book.x;
    bool crossfades = book.y != 0.0;
    bool loops = book.z != 0.0;
    // Played once, a crossfade reaches the last frame at death; without one, each frame gets its share.
    float once = quad.progress * (frames - (crossfades ? 1.0 : 1e-3));
    float fps = look_value(particle, ROW_FPS);
    float turned = look_value(particle, ROW_FIRST_FRAME) + (loops ? phase_of(particle, fps) : once);
    uint frame = (cycles_in_laps(particle, fps).whole + uint(turned)) % uint(frames);
    quad.cell += frame;
    quad.next_cell_step = int((frame + 1u) % uint(frames)) - int(frame);
    quad.crossfade = crossfades ? fract(turned) : 0.0;
}

Quad quad_of(Particle particle) {
    Frame instance = instance_in_world(particle.slot);
    // The large coordinates cancel first, so that local space is steady far from the origin.
    vec3 near = USES(USES_LOCAL_SPACE) ? vector_out_of(instance, particle.position) : vec3(0.0);
    precise vec3 offset = ((USES(USES_LOCAL_SPACE) ? instance.origin : particle.position) - view.origin) + near;
    // A particle that has left its instance keeps the scale that it was born with.
    if (!USES(USES_LOCAL_SPACE)) instance.scale = instances[particle.slot].birth_scale;
    vec4 style = row(particle.kind, ROW_STYLE);
    float progress = clamp(particle.age / particle.life, 0.0, 1.0);
    Look look = look_of(particle, progress);

    Quad quad = Quad(
        (view.to_eye * vec4(offset, 1.0)).xyz, vec3(1.0, 0.0, 0.0), vec3(0.0, 1.0, 0.0),
        look.color * instances[particle.slot].tint, uint(style.x), 0u, 0u, 0, 0.0,
        look_value(particle, ROW_SOFTNESS) * instance.scale, look_value(particle, ROW_LIT),
        whole_age(particle), progress, particle.id, particle.kind, 0u);
    if (SHADING == SHADING_CUSTOM) quad.parameter_row = instances[particle.slot].parameter_row;
    if (USES(USES_FACING)) face(quad, look.size, particle, uint(style.y), instance);
    vec2 turn = USES(USES_ROTATION) ? vec2(cos(look.rotation), sin(look.rotation)) : vec2(1.0, 0.0);
    vec2 half_size = 0.5 * instance.scale * look.size;
    vec3 right = (quad.right * turn.x + quad.up * turn.y) * half_size.x;
    quad.up = (quad.up * turn.x - quad.right * turn.y) * half_size.y;
    quad.right = right;

    vec2 cell = row(particle.kind, sprite_rows(particle)).xy;
    quad.cell = uint(cell.x);
    quad.cell_level = uint(cell.y);
    if (USES(USES_FLIPBOOK)) animate_flipbook(quad, particle);
    if (USES(USES_NEAR_FADE)) {
        float away = dot(quad.center, ray_through(quad.center));
        quad.color.a *= toward_key(row(particle.kind, ROW_NEAR_FADE).xyz, away);
    }
    quad.color = max(quad.color, 0.0);
    return quad;
}

uint class_of(Particle particle) {
    return uint(row(particle.kind, ROW_STYLE).w);
}

// Whether the particle lives, is of one of the `classes`, and can be seen.
bool is_drawn(Particle particle, Quad quad, uint classes) {
    return all(bvec4(particle.age >= 0.0, (class_of(particle) & classes) != 0u, quad.color.a > 0.0, is_in_view(quad)));
}
