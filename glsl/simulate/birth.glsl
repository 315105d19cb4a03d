// A particle's first state.
#include "../hooks.glsl"
#include "../state.glsl"
#include "birth_request.glsl"
#include "shape.glsl"

// All that a birth takes from its instance or its parent.
struct Origin {
    uint id;
    uint owner;
    vec4 tint;
    // Seconds from the birth to the end of the step.
    float remaining;
    // The sum of the two, of which the second is small.
    vec3 position;
    vec3 travelled;
    vec3 velocity;
    vec3 angular_velocity;
    vec3 added_velocity;
    // Zero for the instance's.
    vec4 rotation;
    // Of the surface that its parent hit, or zero.
    vec3 normal;
    // Which birth it is of its source, and how many its burst has in all, or 0.
    uint number;
    uint total;
    RibbonPoint point;
};

Origin origin_from_instance(const EmitterRequest request, const uint index) {
    return Origin(
        derive(request.key, request.first_number + index), request.owner, vec4(1.0),
        max(request.remaining - float(index) * request.interval, 0.0), request.position, request.stride * float(index),
        request.velocity, request.angular_velocity, request.added_velocity, request.rotation, vec3(0.0),
        request.first_number + index, request.total,
        RibbonPoint(request.strand, request.first_order + index, fract(request.travelled + request.travel_step * float(index)), UP));
}

Origin origin_from_parent(const BirthRequest request, const uint index) {
    uint number = request.first_number + index;
    float jitter = USES(USES_TRAILS) ? jitter_of(request.key, number, request.jitter) : 0.0;
    float time = request.delay + (float(index) + jitter) * request.interval;
    if (USES(USES_RIBBONS)) time = min(time, request.latest);
    bool is_burst = request.interval == 0.0;
    return Origin(
        derive(request.key, number), request.owner, unpack_color(request.tint), max(request.remaining - time, 0.0),
        request.position, (request.velocity + 0.5 * request.acceleration * time) * time,
        request.velocity + request.acceleration * time, vec3(0.0), vec3(0.0), vec4(0.0), only_if(is_burst, request.acceleration),
        number, request.count * uint(is_burst), RibbonPoint(request.key, number, 0.0, UP));
}

// `rotation` is that of the birth's axes.
uvec4 first_state(const Particle particle, Origin origin, vec4 rotation) {
    bool is_launched = uint(row(particle.kind, ROW_STYLE).y) == FACING_LAUNCH;
    rotation = aimed(rotation, mix(origin.normal, particle.velocity, bvec3(is_launched)));
    origin.point.axis = rotate(rotation, row(particle.kind, ROW_AXIS).xyz);
    return mix(first_pose(rotation), pack_point(origin.point), bvec4(is_ribbon(particle.kind)));
}

// What `speed_over_life` multiplies a velocity by. It is never so small that the velocity is lost.
float pace_at(const Particle particle, const float age) {
    return max(curve_at(particle.kind, CURVE_SPEED, age / max(particle.life, 1e-20)).x, 1e-4);
}

Particle spawn(Origin origin) {
    Particle particle = unpack_particle(Record(uvec4(0u), uvec4(0u, 0u, 0u, origin.id), uvec4(origin.owner, 0u, 0u, 0u), uvec4(0u)));
    if (USES(USES_STORED_TRAITS)) particle.tint = origin.tint;
    particle.life = full_life(particle);

    Birthplace listed = AT_ORIGIN;
    if (USES(USES_BIRTHPLACES)) {
        listed = birthplace_of(particle, origin.number, origin.remaining);
        particle.tint *= listed.color;
    }
    vec3 place, direction;
    place_in_shape(particle, origin.number, origin.total, listed, place, direction);
    vec3 velocity = direction * random_value(particle, ROW_SPEED) + random_vector(particle, ROW_VELOCITY);

    vec4 rotation = instance_frame_at(particle.slot, origin.remaining).rotation;
    rotation = mix(origin.rotation, rotation, bvec4(origin.rotation == vec4(0.0)));
    Frame axes = Frame(vec3(0.0), rotation, instances[particle.slot].birth_scale);
    place = vector_out_of(axes, place + random_vector(particle, ROW_OFFSET));
    if (USES(USES_HOST_SHAPE)) origin.velocity += vector_out_of(axes, listed.velocity);
    vec3 inherited = (origin.velocity + cross(origin.angular_velocity, place)) * random_value(particle, ROW_INHERIT);
    precise vec3 position = origin.position + (origin.travelled + place);
    particle.position = position;
    particle.velocity = inherited + origin.added_velocity + vector_out_of(axes, velocity * scaled_by(particle, SCALED_SPEED).x);
    if (USES(USES_SPEED_CURVE)) particle.velocity *= pace_at(particle, 0.0);

    if (USES(USES_BIRTH_HOOK)) {
        export_to_hook(particle, origin.remaining);
        run_birth();
        import_from_hook(particle);
    }
    if (USES(USES_LONG_RECORDS)) particle.state = first_state(particle, origin, rotation);
    return particle;
}
