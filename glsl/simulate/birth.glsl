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

// The instance's axes, `remaining` seconds before the end of the step.
Frame axes_at_birth(uint slot, float remaining) {
    if (USES(USES_LOCAL_SPACE)) return SAME_SPACE;
    vec4 last = instances[slot].rotation;
    vec4 first = instances[slot].previous_rotation;
    float share = min(remaining / max(abs(instances[slot].seconds), 1e-9), 1.0);
    vec4 rotation = normalize(mix(last, mix(first, -first, bvec4(dot(first, last) < 0.0)), share));
    return Frame(vec3(0.0), rotation, instances[slot].scale);
}

// The request's particle number `index`, and how much of the step is left after its birth.
Particle spawn(BirthRequest request, uint index, out float remaining) {
    uint number = request.first_number + index;
    float jitter = USES(USES_TRAILS) ? jitter_of(request.key, number, request.jitter) : 0.0;
    float time = request.delay + (float(index) + jitter) * request.interval;
    remaining = max(request.remaining - time, 0.0);

    Particle particle = unpack_particle(
        Record(uvec4(0u), uvec4(0u, 0u, 0u, derive(request.key, number)), uvec4(request.owner, 0u, request.tint)));
    particle.life = random_value_if(USES_RANDOM_LIFE, particle, ROW_LIFE);

    vec3 place, direction;
    place_in_shape(particle, place, direction);
    place += random_vector(particle, ROW_OFFSET);
    vec3 velocity = direction * random_value(particle, ROW_SPEED) + random_vector(particle, ROW_VELOCITY);

    Frame axes = axes_at_birth(particle.slot, remaining);
    vec3 travelled = (request.velocity + 0.5 * request.acceleration * time) * time;
    vec3 inherited = (request.velocity + request.acceleration * time) * random_value(particle, ROW_INHERIT);
    particle.position = request.position + (travelled + vector_out_of(axes, place));
    particle.velocity = inherited + vector_out_of(axes, velocity);

    if (USES(USES_BIRTH_HOOK)) {
        export_to_hook(particle, instances[particle.slot].time - remaining);
        run_birth();
        import_from_hook(particle);
    }
    return particle;
}
