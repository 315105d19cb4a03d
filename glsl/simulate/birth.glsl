// A particle's first state.
#include "../hooks.glsl"
#include "../state.glsl"
#include "birth_request.glsl"
#include "carriers.glsl"
#include "shape.glsl"

// All that a birth takes from its instance or its parent.
struct Origin {
    uint id;
    uint owner;
    uvec2 tint;
    // Seconds from the birth to the end of the step.
    float remaining;
    // Its place is the sum of these two. The second is small, and is kept apart for precision.
    vec3 position;
    vec3 travelled;
    vec3 velocity;
    vec3 angular_velocity;
    vec3 added_velocity;
    // The rotation of its axes, or zero for the instance's.
    vec4 rotation;
    // The normal of the surface that its parent hit, or zero.
    vec3 normal;
    Rank rank;
    RibbonPoint point;
};

Origin origin_from_instance(const EmitterRequest request, const uint index) {
    return Origin(
        derive(request.key, request.first_number + index), request.owner, WHITE,
        max(request.remaining - float(index) * request.interval, 0.0), request.position, request.stride * float(index),
        request.velocity, request.angular_velocity, request.added_velocity, request.rotation, vec3(0.0),
        Rank(request.first_number + index, request.total, request.left_out),
        RibbonPoint(request.strand, request.first_order + index, fract(request.travelled + request.travel_step * float(index)), UP));
}

Origin origin_from_parent(const BirthRequest request, const uint index) {
    uint number = request.first_number + index;
    float jitter = USES(TRAILS) ? jitter_of(request.key, number, request.jitter) : 0.0;
    float time = request.delay + (float(index) + jitter) * abs(request.interval);
    if (USES(RIBBONS)) time = min(time, request.latest);
    vec3 travelled = (request.velocity + 0.5 * request.acceleration * time) * time;
    vec3 velocity = request.velocity + request.acceleration * time;
    if (MAY_KINK) {
        bvec3 is_kinked = bvec3(request.interval < 0.0);
        velocity = mix(velocity, mix(request.acceleration, request.velocity, bvec3(time < 0.0)), is_kinked);
        travelled = mix(travelled, velocity * time, is_kinked);
    }
    bool is_burst = request.interval == 0.0;
    return Origin(
        derive(request.key, number), request.owner, request.tint, max(request.remaining - time, 0.0),
        request.position, travelled, velocity, vec3(0.0), vec3(0.0), vec4(0.0), only_if(is_burst, request.acceleration),
        Rank(number, request.count * uint(is_burst), 0u), RibbonPoint(request.key, number, 0.0, UP));
}

// The fourth row of a newborn's record. `rotation` is that of the birth's axes, before the kind's own rotation.
uvec4 first_state(const Particle particle, Origin origin, const vec4 rotation) {
    bool is_launched = kinds[particle.kind].look.facing == FACING_LAUNCH;
    bool is_mesh = kinds[particle.kind].meshes.end > kinds[particle.kind].meshes.first;
    vec4 aim = aimed(rotation, mix(origin.normal, particle.velocity, bvec3(is_launched)));
    aim = mix(aim, aimed_level(rotation, particle.velocity), bvec4(all(bvec2(is_launched, is_mesh))));
    aim = with_own_rotation(particle, aim);
    origin.point.axis = rotate(aim, kinds[particle.kind].look.axis);
    uvec4 state = mix(first_pose(aim), pack_point(origin.point), bvec4(is_ribbon(particle.kind)));
    if (USES(HEADINGS)) {
        vec3 heading = particle.velocity + 1e-9 * rotate(upright_rotation(particle), UP);
        state.x = mix(state.x, pack_direction(heading), keeps_heading(particle.kind));
    }
    if (USES(FOLLOWS)) state.w = mix(state.w, origin.point.strand, all(bvec2(KIND_HAS(particle.kind, FOLLOWS), !is_ribbon(particle.kind))));
    return state;
}

// What `speed_over_life` multiplies a velocity by. It is never so small that the velocity is lost.
float pace_at(const Particle particle, const float age, const float remaining) {
    float progress = progress_at(particle, age, remaining);
    return max(CURVE_AT(kinds[particle.kind].motion.speed_over_life, progress).x, 1e-4);
}

float speed_limit(const Particle particle) {
    return mix(HUGE, DRAW(particle, motion.max_speed), kinds[particle.kind].motion.has_max_speed) * birth_scale_of(particle);
}

// Adds the two small vectors first, so that they are rounded to the large one's precision only once. It is a function of its own
// because glslang can crash when it follows `precise` back through structs.
vec3 far_plus_near(const vec3 far, const vec3 first, const vec3 second) {
    precise vec3 sum = far + (first + second);
    return sum;
}

// The carrier of the particle that is being stepped, if that is a follower. It is where it would be at the end of the step, if it
// kept its velocity.
Carrier carrier = NO_CARRIER;

// Takes what a parent gave into the space in which its child is stepped.
void leave_parents_space(const Particle child, inout Origin origin) {
    Inheritance given = Inheritance(origin.position + origin.travelled, origin.velocity, origin.normal);
    if (KIND_HAS(child.kind, FOLLOWS)) {
        carrier = Carrier(given.position + given.velocity * origin.remaining, given.velocity, true);
        given = Inheritance(vec3(0.0), vec3(0.0), given.normal);
    } else {
        given = into_own_space(child, given, origin.remaining);
    }
    origin.position = given.position;
    origin.travelled = vec3(0.0);
    origin.velocity = given.velocity;
    origin.normal = given.normal;
}

Particle spawn(Origin origin) {
    Particle particle = blank_particle(origin.id, origin.owner);
    // The id of a particle that is recycled says which birth it was.
    if (KIND_HAS(particle.kind, RECYCLING)) particle.id = particle.id & ~ORDER_MASK | origin.point.order & ORDER_MASK;
    particle.state = first_pose(NO_TURN);
    if (USES(OWN_DATA)) particle.birth_index = origin.rank.number;
    if (USES(STORED_TRAITS)) particle.tint = origin.tint;
    particle.life = full_life(particle);
    if (JOB == SOURCE_PARENTS) {
        if (KIND_HAS(particle.kind, CHANGES_SPACE)) leave_parents_space(particle, origin);
    }

    vec4 rotation = instance_frame_at(particle, origin.remaining).rotation;
    rotation = mix(origin.rotation, rotation, bvec4(origin.rotation == vec4(0.0)));
    if (KIND_HAS(particle.kind, ALIGNED)) rotation = aimed(rotation, origin.normal);
    Frame axes = Frame(vec3(0.0), with_own_rotation(particle, rotation), birth_scale_of(particle));

    Birthplace listed = AT_ORIGIN;
    if (KIND_HAS(particle.kind, BIRTHPLACES)) {
        listed = birthplace_of(particle, origin.rank, origin.remaining);
        particle.tint = pack_color(tint_of(particle) * listed.color);
    }
    vec3 target = vec3(0.0);
    if (KIND_HAS(particle.kind, TARGET)) target = vector_into(axes, target_at(particle, origin.remaining) - origin.position - origin.travelled);
    vec3 place, direction;
    place_in_shape(particle, origin.rank, listed, target, place, direction);
    vec3 velocity = direction * DRAW(particle, birth.speed) + DRAW(particle, birth.velocity).xyz;

    place = vector_out_of(axes, place + DRAW(particle, birth.offset).xyz);
    if (USES(HOST_SHAPE)) origin.velocity += vector_out_of(axes, listed.velocity);
    vec3 inherited = (origin.velocity + cross(origin.angular_velocity, place)) * DRAW(particle, birth.inherit_velocity);
    particle.position = far_plus_near(origin.position, origin.travelled, place);
    particle.velocity = inherited + origin.added_velocity + vector_out_of(axes, velocity * SCALED_BY(particle, speed).x);
    if (KIND_HAS(particle.kind, SPEED_CURVE)) particle.velocity *= pace_at(particle, 0.0, origin.remaining);

    if (USES(BIRTH_HOOK)) {
        export_to_hook(particle, origin.remaining);
        run_birth();
        import_from_hook(particle);
    }
    if (KIND_HAS(particle.kind, LONG_RECORDS)) particle.state = first_state(particle, origin, rotation);
    if (KIND_HAS(particle.kind, STEERING)) particle.velocity *= min(speed_limit(particle) / max(length(particle.velocity), 1e-9), 1.0);
    return particle;
}
