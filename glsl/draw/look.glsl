// What a particle looks like from the camera, for both paths.
#include "../hooks.glsl"
#include "own_shadow.glsl"

struct Look {
    vec4 color;
    vec2 size;
    float rotation;
    // About its own axes.
    vec4 turn;
    float dissolve;
};

// A gather makes one form, so what the others need is compiled away.
const uint FORM = HAS_FORM(FORM_MESH) ? FORM_MESH : HAS_FORM(FORM_SEGMENT) ? FORM_SEGMENT : FORMS != 0u ? FORM_STYLED_QUAD : FORM_QUAD;

vec3 flicker(const Particle particle) {
    float rate = look_value(particle, ROW_FLICKER);
    uint key = derive(derive(particle.id, SALT_FLICKER), cycles_in_laps(particle, rate).whole + uint(phase_of(particle, rate)));
    vec4 noise = unpackUnorm4x8(key) * 2.0 - 1.0;
    float brightness = 1.0 + look_value(particle, ROW_FLICKER + 1u) * noise.w;
    return brightness * (1.0 + look_value(particle, ROW_FLICKER + 2u) * noise.xyz);
}

// How much of its opacity is left by its fades in and out.
float fading(const Particle particle) {
    vec2 seconds = row(particle.kind, ROW_FADES).xy;
    float left = mix(particle.life - particle.age, -since_immortal_end(particle), particle.life >= HUGE);
    vec2 shares = mix(clamp(vec2(whole_age(particle), left) / max(seconds, 1e-9), 0.0, 1.0), vec2(1.0), equal(seconds, vec2(0.0)));
    return shares.x * shares.y;
}

// `along` is for the point of a ribbon.
Look look_of(const Particle particle, const float along) {
    uint kind = particle.kind;
    float progress = progress_of(particle);
    Look look = Look(base_color(particle) * color_over_life(kind, progress), vec2(size_of(particle)), 0.0, NO_TURN, 0.0);
    look.size.y *= look_value(particle, ROW_ASPECT);
    if (USES(USES_SIDE_CURVES)) look.size *= vec2(curve_at(kind, CURVE_WIDTH, progress).x, curve_at(kind, CURVE_HEIGHT, progress).x);
    if (USES(USES_BY_SPEED)) {
        float speed = toward_key(row(kind, ROW_SPEED_RANGE).xyz, length(particle.velocity) / instances[particle.slot].birth_scale);
        look.size *= curve_at(kind, CURVE_SIZE_BY_SPEED, speed).x;
        look.color *= curve_at(kind, CURVE_COLOR_BY_SPEED, speed);
    }
    if (USES(USES_FLICKER)) look.color.rgb *= flicker(particle);
    if (USES(USES_FADES)) look.color.a *= fading(particle);
    if (USES(USES_DISSOLVE)) look.dissolve = curve_at(kind, CURVE_DISSOLVE, progress).x * row(kind, ROW_MIRROR).w;
    if (USES(USES_ROTATION)) look.rotation = mod(look_value(particle, ROW_ROTATION) + turned_angle(particle, ROW_SPIN), TAU);
    if (USES(USES_TUMBLE)) look.turn = tumble_of(particle);
    if (USES(USES_LOOK_HOOK)) {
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

// The first row of the particle's sprite: its cell and that cell's level. Then come its mean colour and its outlines.
uint sprite_rows(const Particle particle) {
    uint sprites = START_OF_KIND(ALL_SPRITES, particle.kind, SPRITES * SPRITE_ROWS);
    if (SPRITES == 1u) return sprites;
    float count = row(particle.kind, ROW_STYLE).z;
    return sprites + SPRITE_ROWS * uint(unit(derive(particle.id, SALT_SPRITE)) * count);
}

const bool IS_TRIMMED = (uint(SHADING >= SHADING_TEXTURED) & uint(SHADING < SHADING_CUSTOM) & uint(FORM < FORM_SEGMENT)) != 0u;

uvec2 outline_of(const Particle particle, const Quad quad) {
    vec3 light = quad.color.rgb * mix(vec3(1.0), view.ambient + view.light, quad.lit) * max(view.scene.exposure, 1.0);
    float brightness = quad.color.a * max(max(light.r, light.g), max(light.b, float(quad.blend != BLEND_ADDITIVE)));
    uint first = sprite_rows(particle) + 2u;
    uvec2 outline = uvec2(faintest_outline(effect_row(first), brightness), faintest_outline(effect_row(first + 1u), brightness));
    // Maps have an opacity of their own, and move the sprite's.
    return outline * uint(!quad.has_maps);
}

// The frame that `animate_flipbook` chose for the latest quad.
uint flipbook_frame;

void animate_flipbook(inout Quad quad, const Particle particle) {
    vec4 book = row(particle.kind, ROW_FLIPBOOK);
    float frames = book.x;
    bool crossfades = book.y != 0.0;
    bool loops = book.z != 0.0;
    // Played once, a crossfade reaches the last frame at death; without one, each frame gets its share.
    float once = quad.progress * (frames - (crossfades ? 1.0 : 1e-3));
    float fps = look_value(particle, ROW_FPS);
    float turned = look_value(particle, ROW_FIRST_FRAME) + (loops ? phase_of(particle, fps) : once);
    uint frame = (cycles_in_laps(particle, fps).whole + uint(turned)) % uint(frames);
    flipbook_frame = frame;
    quad.cell += frame;
    quad.next_cell_step = int((frame + 1u) % uint(frames)) - int(frame);
    quad.crossfade = crossfades ? fract(turned) : 0.0;
}

// The first row of the particle's mesh: the middle of its box and its first patch; then half that box and its patches.
uint mesh_rows(const Particle particle) {
    vec4 meshes = row(particle.kind, ROW_MESHES);
    return uint(meshes.x) + MESH_ROWS * uint(unit(derive(particle.id, SALT_MESH)) * meshes.y);
}

// Opaque quads need this level of shading.
const bool MAY_SHADOW_ITSELF = (uint(SHADING >= SHADING_ALL) & uint(FORM < FORM_SEGMENT)) != 0u;

// Gives the quad its place and its sides. Returns its axes, each as long as the particle is along it.
mat3 shape_quad(inout Quad quad, const Particle particle, Look look, const Frame instance) {
    vec3 place = quad.center;
    vec3 span;
    mat3 facing = facing_axes(particle, place, look.size, span, instance, FORM == FORM_MESH);
    span *= instance.scale;
    vec3 sides = instance.scale * look.size.xyx;
    vec3 extent = vec3(1.0, 1.0, 0.0);
    if (FORM == FORM_MESH) {
        sides *= RANDOM_VECTOR_IF(USES_RANDOM_LOOK, particle, ROW_SCALE);
        // A normal needs all three axes.
        sides += 1e-4 * length(sides) * vec3(equal(sides, vec3(0.0)));
        extent = effect_row(mesh_rows(particle) + 1u).xyz;
    }
    mat3 axes = turned_axes(facing, look.rotation, look.turn, FORM == FORM_MESH);
    if (USES(USES_LANDING)) axes = settled_axes(axes, particle, abs(sides) * extent, instance);

    float unturned = dot(axes[1], facing[1]);
    axes = mat3(axes[0] * sides.x, axes[1] * sides.y, axes[2] * sides.z);
    if (USES(USES_FACING)) {
        // A streak also reaches along the line of sight, so that its ends are those of its path.
        axes[1] += ray_through(place) * (dot(span, ray_through(place)) * unturned);
        quad.is_streak = span != vec3(0.0);
    }
    if (USES(USES_MIRROR)) {
        vec2 signs = 1.0 - 2.0 * vec2(lessThan(unit_pair(particle.id, SALT_MIRROR), row(particle.kind, ROW_MIRROR).xy));
        axes = mat3(axes[0] * signs.x, axes[1] * signs.y, axes[2]);
    }
    if (USES(USES_PIVOT)) quad.center -= axes * row(particle.kind, ROW_PIVOT).xyz;
    quad.right = 0.5 * axes[0];
    quad.up = 0.5 * axes[1];
    if (MAY_SHADOW_ITSELF) {
        bool is_axial = uint(row(particle.kind, ROW_STYLE).y) == FACING_AXIS;
        float lift = lift_of_flat(quad, quad.center - place, mix(span, facing[1], bvec3(is_axial)), sides.x * float(!is_axial));
        lift = mix(lift, lift_of_ball(distance(quad.center, place) + length(quad.right) + length(quad.up)), look.turn != NO_TURN);
        quad.shadow_lift = lift * float(all(bvec2(turns_to_camera(particle.kind, false), !lies_flat(particle))));
    }
    return axes;
}

// For a mesh, `axes` are its own and the centre is its origin. For the point of a ribbon, `right` is only half its width.
Quad quad_of(Particle particle, const float along, out mat3 axes) {
    Frame instance = instance_in_world(particle.slot);
    vec3 center = eye_place(particle.position, instance);
    // A particle that has left its instance keeps the scale that it was born with.
    if (!USES(USES_LOCAL_SPACE)) instance.scale = instances[particle.slot].birth_scale;
    Look look = look_of(particle, along);

    Quad quad = Quad(
        center, vec3(0.5 * instance.scale * look.size.x, 0.0, 0.0), vec3(0.0),
        look.color * instances[particle.slot].tint, uint(row(particle.kind, ROW_STYLE).x), 0u, 0u, 0, 0.0,
        look_value(particle, ROW_SOFTNESS) * instance.scale, 0.0, look_value(particle, ROW_LIT), false,
        uvec2(0u), whole_age(particle), particle.id, progress_of(particle), particle.kind, FORM, 0u, 0.0, 0.0, vec2(0.0), uvec2(0u), false);
    if (SHADING == SHADING_CUSTOM) quad.parameter_row = instances[particle.slot].parameter_row;
    if (FORM != FORM_SEGMENT) axes = shape_quad(quad, particle, look, instance);

    // All of a strand has one sprite.
    if (FORM == FORM_SEGMENT) particle.id = derive(point_of(particle).strand, floatBitsToUint(instances[particle.slot].noise_offset.x));
    vec4 cell = effect_row(sprite_rows(particle));
    quad.cell = uint(cell.x);
    quad.cell_level = uint(cell.y);
    if (FORM != FORM_QUAD) {
        quad.pixels = uvec2(cell.zw);
        quad.dissolve = vec2(look.dissolve, row(particle.kind, ROW_MIRROR).z);
        quad.sort_bias = row(particle.kind, ROW_PIVOT).w * instance.scale;
    }
    if (HAS_FORM(FORM_MAPS)) quad.has_maps = row(particle.kind, ROW_MESHES).w != 0.0;
    flipbook_frame = 0u;
    if (USES(USES_FLIPBOOK)) animate_flipbook(quad, particle);
    if (USES(USES_NEAR_FADE)) {
        float away = dot(quad.center, ray_through(quad.center));
        quad.color.a *= toward_key(row(particle.kind, ROW_NEAR_FADE).xyz, away);
    }
    quad.color = max(quad.color, 0.0);
    if (IS_TRIMMED) quad.outline = outline_of(particle, quad);
    return quad;
}

Quad quad_of(const Particle particle) {
    mat3 axes;
    return quad_of(particle, 0.0, axes);
}

uint class_of(const Particle particle) {
    return uint(row(particle.kind, ROW_STYLE).w);
}

// Whether the particle lives, is of one of the `classes`, and can be seen.
bool is_drawn(const Particle particle, const Quad quad, const uint classes) {
    return all(bvec4(particle.age >= 0.0, (class_of(particle) & classes) != 0u, quad.color.a > 0.0, is_in_view(quad)));
}
