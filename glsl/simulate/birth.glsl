// A particle's first state.
#include "../hooks.glsl"
#include "birth_request.glsl"

// Uniform over the part of a sphere whose height is at least `lowest`.
vec3 on_cap(vec2 shares, float lowest) {
    float height = mix(1.0, lowest, shares.y);
    vec2 around = vec2(cos(TAU * shares.x), sin(TAU * shares.x)) * sqrt(max(1.0 - height * height, 0.0));
    return vec3(around.x, height, around.y);
}

// A place in the kind's shape, and a unit direction for its speed.
void place_in_shape(Particle particle, out vec3 place, out vec3 direction) {
    uint type = uint(row(particle.kind, ROW_SHAPE).x);
    vec3 extent = random_vector(particle, ROW_EXTENT);
    float radius = random_value(particle, ROW_RADIUS);
    vec3 shares = vec3(
        unit(derive(particle.id, SALT_SHAPE)),
        unit(derive(particle.id, SALT_SHAPE + 1u)),
        unit(derive(particle.id, SALT_SHAPE + 2u)));
    vec3 around = vec3(cos(TAU * shares.x), 0.0, sin(TAU * shares.x));
    vec3 random_direction = on_cap(
        vec2(unit(derive(particle.id, SALT_DIRECTION)), unit(derive(particle.id, SALT_DIRECTION + 1u))), -1.0);

    vec3 outward = on_cap(shares.xy, mix(-1.0, cos(random_value(particle, ROW_ANGLE)), type == SHAPE_CONE));
    place = only_if(type == SHAPE_SPHERE, outward * radius)
        + only_if(type == SHAPE_BALL, outward * radius * pow(max(shares.z, 1e-9), 1.0 / 3.0))
        + only_if(type == SHAPE_BOX, (shares - 0.5) * extent)
        + only_if(type == SHAPE_DISC || type == SHAPE_CONE, around * radius * sqrt(shares.y))
        + only_if(type == SHAPE_RING, around * radius)
        + only_if(type == SHAPE_LINE, extent * shares.z);
    outward = mix(outward, direction_of(place), bvec3(type == SHAPE_BOX));
    outward = mix(outward, around, bvec3(type == SHAPE_DISC || type == SHAPE_RING));

    uint aim = uint(row(particle.kind, ROW_DIRECTION).x);
    direction = only_if(aim == DIRECTION_OUTWARD, outward)
        + only_if(aim == DIRECTION_RANDOM, random_direction)
        + only_if(aim == DIRECTION_TANGENT, direction_of(vec3(outward.z, 0.0, -outward.x)));
    direction *= random_vector(particle, ROW_DIRECTION_SCALE);
}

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
};

Origin origin_from_instance(EmitterRequest request, uint index) {
    return Origin(
        derive(request.key, request.first_number + index), request.owner, vec4(1.0),
        max(request.remaining - float(index) * request.interval, 0.0), request.position, request.stride * float(index),
        request.velocity, request.angular_velocity, request.added_velocity, request.rotation);
}

Origin origin_from_parent(BirthRequest request, uint index) {
    uint number = request.first_number + index;
    float jitter = USES(USES_TRAILS) ? jitter_of(request.key, number, request.jitter) : 0.0;
    float time = request.delay + (float(index) + jitter) * request.interval;
    return Origin(
        derive(request.key, number), request.owner, unpack_color(request.tint), max(request.remaining - time, 0.0),
        request.position, (request.velocity + 0.5 * request.acceleration * time) * time,
        request.velocity + request.acceleration * time, vec3(0.0), vec3(0.0), vec4(0.0));
}

Particle spawn(Origin origin) {
    Particle particle = unpack_particle(Record(uvec4(0u), uvec4(0u, 0u, 0u, origin.id), uvec4(origin.owner, 0u, 0u, 0u)));
    if (USES(USES_STORED_TRAITS)) particle.tint = origin.tint;
    particle.life = random_value_if(USES_RANDOM_LIFE, particle, ROW_LIFE) * scaled_by(particle, SCALED_LIFE).x;

    vec3 place, direction;
    place_in_shape(particle, place, direction);
    vec3 velocity = direction * random_value(particle, ROW_SPEED) + random_vector(particle, ROW_VELOCITY);

    vec4 rotation = instance_frame_at(particle.slot, origin.remaining).rotation;
    rotation = mix(origin.rotation, rotation, bvec4(origin.rotation == vec4(0.0)));
    Frame axes = Frame(vec3(0.0), rotation, instances[particle.slot].birth_scale);
    place = vector_out_of(axes, place + random_vector(particle, ROW_OFFSET));
    vec3 inherited = (origin.velocity + cross(origin.angular_velocity, place)) * random_value(particle, ROW_INHERIT);
    precise vec3 position = origin.position + (origin.travelled + place);
    particle.position = position;
    particle.velocity = inherited + origin.added_velocity + vector_out_of(axes, velocity * scaled_by(particle, SCALED_SPEED).x);

    if (USES(USES_BIRTH_HOOK)) {
        export_to_hook(particle, origin.remaining);
        run_birth();
        import_from_hook(particle);
    }
    return particle;
}
