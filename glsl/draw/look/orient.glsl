// Which way a particle is turned. Axes are in eye space, and of unit length: its right, its up and its front.
#include "../../drift.glsl"
#include "../../state.glsl"
#include "eye.glsl"

// Below this speed a streak shrinks to a square, and its direction settles instead of trembling.
const float RESTING_SPEED = 0.02;
// How long what has landed takes to tip over.
const float TIPPING_SECONDS = 0.15;

// A particle's velocity along the axes of its space, with its drift and that space's stretch. A view does not know the centre of a
// follower's drift, and leaves that drift out.
vec3 drawn_velocity(const Particle particle) {
    vec3 velocity = particle.velocity;
    if (KIND_HAS(particle.kind, DRIFT)) velocity += only_if(!KIND_HAS(particle.kind, FOLLOWS), velocity_of(drift_of(particle, 0.0, 0.0), 0.0));
    return velocity * stretch_at(particle, 0.0);
}

// How far it has turned at a rate in radians a second, but for whole turns.
float turned_angle(Particle particle, float rate) {
    if (KIND_HAS(particle.kind, LANDING)) {
        bool has_landed = pose_of(particle).landed_at < HUGE;
        particle.age = mix(particle.age, pose_of(particle).landed_at, has_landed);
        particle.laps *= uint(!has_landed);
    }
    if (KIND_HAS(particle.kind, SPIN_CURVE)) rate *= CURVE_MEAN(kinds[particle.kind].look.spin_over_life, progress_of(particle));
    return TAU * phase_of(particle, rate / TAU);
}

vec4 tumble_of(const Particle particle) {
    // Vulkan bounds the error of a sine only from −π to π.
    float half_angle = 0.5 * mod(turned_angle(particle, DRAW_LOOK(particle, tumble)), TAU);
    return normalize(vec4(on_zone(unit_pair(particle.id, SALT_TUMBLE), 1.0, -1.0) * sin(half_angle), cos(half_angle)));
}

// Uniform over all rotations: any up, and any turn round it.
vec4 random_rotation(const Particle particle) {
    float half_angle = 0.5 * TAU * unit(derive(particle.id, SALT_ORIENTATION + 2u));
    vec4 round_up = normalize(vec4(UP * sin(half_angle), cos(half_angle)));
    vec4 rotation = compose(turn_from_up(on_zone(unit_pair(particle.id, SALT_ORIENTATION), 1.0, -1.0)), round_up);
    // So that a seed looks the same whichever way is up.
    return compose(upright_rotation(particle), rotation);
}

// Eye space may be a mirror image of the world, and a mesh must not be.
mat3 with_front(const vec3 right, const vec3 up) {
    return mat3(right, up, cross(right, up) * sign(determinant(mat3(view.to_eye))));
}

// Axes whose front is `axis`; or for a mesh, whose up is.
mat3 across_axis(const mat3 outer, const vec3 axis, const bool is_mesh) {
    vec3 right = abs(axis.y) > 0.999 ? vec3(1.0, 0.0, 0.0) : direction_of(vec3(axis.z, 0.0, -axis.x));
    return with_front(outer * right, outer * mix(cross(axis, right), axis, bvec3(is_mesh)));
}

mat3 facing_ray(const vec3 ray, vec3 up) {
    up = direction_of(up - ray * dot(up, ray));
    return with_front(cross(up, ray), up);
}

bool lies_flat(const Particle particle) {
    if (!USES(LANDING)) return false;
    return all(bvec3(KIND_HAS(particle.kind, LANDING), kinds[particle.kind].motion.landing == LANDING_FLAT, pose_of(particle).landed_at < HUGE));
}

// The axes of a particle that faces its velocity. A streak is a square that faces the camera, drawn out along `span`. The part of
// that which lies across the line of sight is added to its height.
mat3 velocity_axes(const Particle particle, const vec3 ray, inout vec2 size, out vec3 span, const bool is_mesh) {
    vec3 velocity = eye_axes(particle) * drawn_velocity(particle) / birth_scale_of(particle);
    float stretch = DRAW_LOOK(particle, stretch) * length(velocity);
    vec3 heading = velocity / (length(velocity) + RESTING_SPEED);
    vec3 up = velocity + RESTING_SPEED * UP;
    span = vec3(0.0);
    if (KIND_HAS(particle.kind, HEADINGS)) {
        if (is_mesh || lies_flat(particle)) {
            size.y += stretch;
            return eye_axes(particle) * axes_of(aimed_level(upright_rotation(particle), heading_of(particle)));
        }
        heading = eye_axes(particle) * heading_of(particle);
        up = heading + 1e-3 * UP;
    }
    vec3 stretched = direction_of(heading) * stretch;
    span = heading * max(size.y - size.x, 0.0) + stretched;
    size.y = mix(size.x, size.y, length(cross(heading, ray))) + length(cross(stretched, ray));
    return facing_ray(ray, up);
}

// A particle's axes before it spins or tumbles. For a streak it also gives `span` and changes the height: see `velocity_axes`.
mat3 facing_axes(const Particle particle, const vec3 center, inout vec2 size, out vec3 span, const bool is_mesh) {
    span = vec3(0.0);
    const vec3 RIGHT = vec3(1.0, 0.0, 0.0);
    vec3 ray = ray_through(center);
    mat3 axes = with_front(RIGHT, UP);
    // Seen from straight above, it settles on the screen's up.
    vec3 worlds_up = mat3(view.to_eye) * rotate(up_rotation(), UP) + 1e-3 * UP;
    // What swings with the head makes people ill.
    if (SCENE_HAS(SCENE_STEREO)) axes = facing_ray(ray, worlds_up);
    if (!KIND_HAS(particle.kind, FACING)) return axes;
    uint facing = kinds[particle.kind].look.facing;
    vec3 axis = kinds[particle.kind].look.axis;
    if (facing == FACING_CAMERA) {
        if (!SCENE_HAS(SCENE_STEREO)) axes = facing_ray(ray, UP);
    } else if (facing == FACING_AXIS) {
        vec3 up = mat3(view.to_eye) * rotate(rotation_of_axis(particle), axis);
        // Seen along its axis, it settles on the screen's right.
        axes = with_front(direction_of(cross(up, ray) + 1e-3 * (RIGHT - up * up.x)), up);
    } else if (facing == FACING_VELOCITY) {
        axes = velocity_axes(particle, ray, size, span, is_mesh);
    } else if (facing == FACING_FIXED) {
        axes = across_axis(mat3(view.to_eye) * axes_of(rotation_of_axis(particle)), axis, is_mesh);
    }
    if (USES(WORLD_FACING)) {
        if (facing == FACING_UPRIGHT) {
            axes = facing_ray(ray, worlds_up);
        } else if (facing >= FACING_RANDOM) {
            vec4 rotation = random_rotation(particle);
            if (USES(LONG_RECORDS)) rotation = mix(pose_of(particle).rotation, rotation, bvec4(facing == FACING_RANDOM));
            axes = eye_axes(particle) * axes_of(rotation);
            if (facing == FACING_EMITTER) axes = across_axis(axes, axis, is_mesh);
        }
    }
    return axes;
}

// A quad spins round its front, and a mesh round its up.
mat3 turned_axes(mat3 axes, const uint kind, const float rotation, const vec4 turn, const bool is_mesh) {
    if (KIND_HAS(kind, ROTATION)) {
        vec3 toward = is_mesh ? -axes[2] : axes[1];
        vec3 turned = toward * cos(rotation) - axes[0] * sin(rotation);
        axes[0] = axes[0] * cos(rotation) + toward * sin(rotation);
        axes = is_mesh ? mat3(axes[0], axes[1], -turned) : mat3(axes[0], turned, axes[2]);
    }
    if (KIND_HAS(kind, TUMBLE)) axes *= axes_of(turn);
    return axes;
}

// Tips what has landed onto its broadest side; of sides that are about as broad, onto the nearest. `extent` is its size
// along its axes.
mat3 settled_axes(const mat3 axes, const Particle particle, vec3 extent) {
    Pose pose = pose_of(particle);
    uint facing = kinds[particle.kind].look.facing;
    if (!lies_flat(particle)) return axes;

    // What follows the camera must cease to, and lies any way round.
    mat3 frozen = axes;
    if (facing < FACING_VELOCITY || facing == FACING_UPRIGHT) frozen = eye_axes(particle) * axes_of(random_rotation(particle));
    vec3 ground = eye_axes(particle) * pose.ground;
    vec3 leaning = ground * frozen;
    extent /= max(length(extent), 1e-20);
    vec3 merit = (abs(leaning) + 0.2) / (extent * extent + 1e-4);
    int thinnest = merit.x >= max(merit.y, merit.z) ? 0 : merit.y >= merit.z ? 1 : 2;
    vec3 from = frozen[thinnest] * (leaning[thinnest] < 0.0 ? -1.0 : 1.0);
    mat3 flat_axes = axes_of(normalize(vec4(cross(from, ground), 1.0 + dot(from, ground)))) * frozen;

    float share = smoothstep(0.0, TIPPING_SECONDS, whole_age(particle) - pose.landed_at);
    vec3 right = direction_of(mix(axes[0], flat_axes[0], share));
    vec3 up = mix(axes[1], flat_axes[1], share);
    return with_front(right, direction_of(up - right * dot(up, right)));
}
