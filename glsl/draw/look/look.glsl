// What a particle looks like from the camera, for both paths.
#include "../../hooks.glsl"
#include "own_shadow.glsl"

struct Look {
    vec4 color;
    vec2 size;
    float rotation;
    // About its own axes.
    vec4 turn;
    float dissolve;
};

vec3 flicker(const Particle particle) {
    float rate = DRAW_LOOK(particle, flicker.rate);
    uint key = derive(derive(particle.id, SALT_FLICKER), cycles_in_laps(particle, rate).whole + uint(phase_of(particle, rate)));
    vec4 noise = unpackUnorm4x8(key) * 2.0 - 1.0;
    float brightness = 1.0 + DRAW_LOOK(particle, flicker.brightness) * noise.w;
    return brightness * (1.0 + DRAW_LOOK(particle, flicker.color) * noise.xyz);
}

// How much of its opacity is left by its fades in and out.
float fading(const Particle particle) {
    vec2 seconds = vec2(kinds[particle.kind].look.fade_in, kinds[particle.kind].look.fade_out);
    float left = mix(particle.life - particle.age, -since_immortal_end(particle), particle.life >= HUGE);
    vec2 shares = mix(clamp(vec2(whole_age(particle), left) / max(seconds, 1e-9), 0.0, 1.0), vec2(1.0), equal(seconds, vec2(0.0)));
    return shares.x * shares.y;
}

// `along` is for the point of a ribbon.
Look look_of(const Particle particle, const float along) {
    uint kind = particle.kind;
    float progress = progress_of(particle);
    Look look = Look(base_color(particle), vec2(size_of(particle)), 0.0, NO_TURN, 0.0);
    look.size.y *= DRAW_PLAIN(particle, aspect);
    if (KIND_HAS(kind, COLOR_CURVE)) look.color *= CURVE_AT(kinds[kind].look.color_over_life, progress);
    if (KIND_HAS(kind, SIDE_CURVES)) {
        look.size *= vec2(CURVE_AT(kinds[kind].look.width_over_life, progress).x, CURVE_AT(kinds[kind].look.height_over_life, progress).x);
    }
    if (KIND_HAS(kind, BY_SPEED)) {
        float speed = share_between(kinds[kind].look.speed_range, length(drawn_velocity(particle)) / birth_scale_of(particle));
        look.size *= CURVE_AT(kinds[kind].look.size_by_speed, speed).x;
        look.color *= CURVE_AT(kinds[kind].look.color_by_speed, speed);
    }
    if (KIND_HAS(kind, FLICKER)) look.color.rgb *= flicker(particle);
    if (KIND_HAS(kind, FADES)) look.color.a *= fading(particle);
    if (KIND_HAS(kind, DISSOLVE)) look.dissolve = CURVE_AT(kinds[kind].look.dissolve.threshold, progress).x;
    if (KIND_HAS(kind, ROTATION)) look.rotation = mod(DRAW_LOOK(particle, rotation) + turned_angle(particle, DRAW_LOOK(particle, spin)), TAU);
    if (KIND_HAS(kind, TUMBLE)) look.turn = tumble_of(particle);
    if (USES(LOOK_HOOK)) {
        export_to_hook(particle, 0.0);
        hook_color = look.color;
        hook_size = look.size;
        hook_rotation = look.rotation;
        hook_turn = look.turn;
        hook_dissolve = look.dissolve;
        hook_along = along;
        run_look();
        look = Look(hook_color, hook_size, hook_rotation, hook_turn * inversesqrt(max(dot(hook_turn, hook_turn), 1e-20)), hook_dissolve);
    }
    return look;
}

// The id from which a particle's sprite, and its place on the particle, are drawn. All of a ribbon's strand has the same.
uint id_for_sprite(const Particle particle) {
    return FORM == FORM_RIBBON ? derive(point_of(particle).strand, floatBitsToUint(instances[particle.slot].noise_offset.x)) : particle.id;
}

// The particle's entry in `sprite_cells`.
uint sprite_of(const Particle particle) {
    if (!USES(SPRITES)) return kinds[particle.kind].sprites.first;
    return one_of(kinds[particle.kind].sprites, particle.id, SALT_SPRITE);
}

// An effect's own shading may paint all of a quad, and the other forms have no outline.
const bool IS_TRIMMED = (uint(USES(SPRITES)) & uint(SHADING < SHADING_CUSTOM) & uint(FORM == FORM_QUAD)) != 0u;

uvec2 outline_of(const Particle particle, const Style style) {
    vec3 light = style.color.rgb * mix(vec3(1.0), view.ambient + view.light, style.lit) * max(view.scene.exposure, 1.0);
    float brightness = style.color.a * max(max(light.r, light.g), max(light.b, float(style.blend != BLEND_ADDITIVE)));
    uint sprite = sprite_of(particle);
    uvec2 outline = uvec2(faintest_outline(sprite_cells[sprite].insets, brightness), faintest_outline(sprite_cells[sprite].cuts, brightness));
    // Maps and layers have an opacity of their own, and move the sprite's.
    return outline * uint((style.extras & (EXTRA_MAPS | EXTRA_LAYERS)) == 0u);
}

// The frame that `animate_flipbook` chose for the latest quad.
uint flipbook_frame;

void animate_flipbook(inout Style style, const Particle particle) {
    float frames = float(kinds[particle.kind].look.flipbook.columns * kinds[particle.kind].look.flipbook.rows);
    bool crossfades = kinds[particle.kind].look.flipbook.crossfade;
    bool loops = kinds[particle.kind].look.flipbook.has_fps;
    // Played once, a crossfade reaches the last frame at death; without one, each frame gets its share.
    float once = style.progress * (frames - (crossfades ? 1.0 : 1e-3));
    float fps = DRAW_LOOK(particle, flipbook.fps);
    float turned = DRAW_LOOK(particle, flipbook.start) + (loops ? phase_of(particle, fps) : once);
    uint frame = (cycles_in_laps(particle, fps).whole + uint(turned)) % uint(frames);
    flipbook_frame = frame;
    style.frame = frame_after(style.frame, int(frame));
    style.steps_to_next_frame = int((frame + 1u) % uint(frames)) - int(frame);
    style.crossfade = crossfades ? fract(turned) : 0.0;
}

// The particle's entry in `mesh_entries`.
uint mesh_of(const Particle particle) {
    return one_of(kinds[particle.kind].meshes, particle.id, SALT_MESH);
}

// Gives the quad its place and its sides. Returns its axes, each as long as the particle is along it.
mat3 shape_quad(inout Quad quad, const Particle particle, Look look, const float scale) {
    vec3 place = quad.center;
    vec3 span;
    mat3 facing = facing_axes(particle, place, look.size, span, FORM == FORM_MESH);
    span *= scale;
    vec3 sides = scale * look.size.xyx;
    vec3 extent = vec3(1.0, 1.0, 0.0);
    if (FORM == FORM_DECAL) sides.z = scale * kinds[particle.kind].look.decal.depth;
    if (FORM == FORM_MESH) {
        sides *= DRAW_LOOK(particle, scale).xyz;
        // A normal needs all three axes.
        sides += 1e-4 * length(sides) * vec3(equal(sides, vec3(0.0)));
        extent = mesh_entries[mesh_of(particle)].half_size;
    }
    mat3 axes = turned_axes(facing, particle.kind, look.rotation, look.turn, FORM == FORM_MESH);
    if (KIND_HAS(particle.kind, LANDING)) axes = settled_axes(axes, particle, abs(sides) * extent);

    float unturned = dot(axes[1], facing[1]);
    axes = mat3(axes[0] * sides.x, axes[1] * sides.y, axes[2] * sides.z);
    if (USES(FACING)) {
        // A streak also reaches along the line of sight, so that its ends are those of its path.
        axes[1] += ray_through(place) * (dot(span, ray_through(place)) * unturned);
        quad.is_streak = span != vec3(0.0);
    }
    if (KIND_HAS(particle.kind, MIRROR)) {
        vec2 signs = 1.0 - 2.0 * vec2(lessThan(unit_pair(particle.id, SALT_MIRROR), kinds[particle.kind].look.mirror));
        axes = mat3(axes[0] * signs.x, axes[1] * signs.y, axes[2]);
    }
    if (KIND_HAS(particle.kind, PIVOT)) quad.center -= axes * kinds[particle.kind].look.pivot;
    quad.right = 0.5 * axes[0];
    quad.up = 0.5 * axes[1];
    if (FORM == FORM_QUAD && KIND_HAS(particle.kind, OPAQUE)) {
        bool is_axial = kinds[particle.kind].look.facing == FACING_AXIS;
        float lift = lift_of_flat(quad, quad.center - place, mix(span, facing[1], bvec3(is_axial)), sides.x * float(!is_axial));
        lift = mix(lift, lift_of_ball(distance(quad.center, place) + length(quad.right) + length(quad.up)), look.turn != NO_TURN);
        quad.style.shadow_lift = lift * float(all(bvec2(turns_to_camera(particle.kind, false), !lies_flat(particle))));
    }
    return axes;
}

// For a mesh or a decal, `axes` are its own and the centre is its origin. For the point of a ribbon, `right` is only half its width.
Quad quad_of(Particle particle, const float along, out mat3 axes) {
    vec3 center = eye_place(particle);
    float scale = drawn_scale(particle);
    Look look = look_of(particle, along);

    Style style = Style(
        look.color * instances[particle.slot].tint, kinds[particle.kind].blend, 0u, 0, 0.0, DRAW_PLAIN(particle, softness) * scale, 0.0,
        DRAW_PLAIN(particle, lit), 0u, vec2(0.0), uvec2(0u), whole_age(particle), particle.id, progress_of(particle), particle.kind_number, 0u);
    if (SHADING == SHADING_CUSTOM) style.parameter_row = instances[particle.slot].parameter_row;
    Quad quad = Quad(center, vec3(0.5 * scale * look.size.x, 0.0, 0.0), vec3(0.0), FORM, 0.0, false, uvec2(0u), style);
    if (FORM != FORM_RIBBON) axes = shape_quad(quad, particle, look, scale);

    particle.id = id_for_sprite(particle);
    uint sprite = sprite_of(particle);
    quad.style.frame = sprite_cells[sprite].frame;
    if (HAS_EXTRA(EXTRA_STYLED)) {
        quad.style.extras = kinds[particle.kind].extras & EXTRAS;
        quad.style.pixels = sprite_cells[sprite].pixels;
        quad.style.dissolve = vec2(look.dissolve * float((quad.style.extras & EXTRA_STYLED) != 0u), kinds[particle.kind].look.dissolve.edge);
    }
    flipbook_frame = 0u;
    if (KIND_HAS(particle.kind, FLIPBOOK)) animate_flipbook(quad.style, particle);
    if (KIND_HAS(particle.kind, NEAR_FADE)) {
        float away = dot(quad.center, ray_through(quad.center));
        quad.style.color.a *= share_between(kinds[particle.kind].look.near_fade, away);
    }
    quad.style.color = max(quad.style.color, 0.0);
    if (IS_TRIMMED && KIND_HAS(particle.kind, SPRITES)) quad.outline = outline_of(particle, quad.style);
    return quad;
}

Quad quad_of(const Particle particle) {
    mat3 axes;
    return quad_of(particle, 0.0, axes);
}

uint class_of(const Particle particle) {
    return kinds[particle.kind].draw_class;
}

// Whether the particle lives, is of one of the `classes`, and can be seen.
bool is_drawn(const Particle particle, const Quad quad, const uint classes) {
    return all(bvec4(particle.age >= 0.0, (class_of(particle) & classes) != 0u, quad.style.color.a > 0.0, is_in_view(quad)));
}
