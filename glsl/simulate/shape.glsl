// Where in its kind's shape a particle is born, and which way it leaves.
#include "birthplace.glsl"

// The fractions of the golden ratio and of √2. The multiples of either spread out evenly, however many there are.
const uvec2 SPREADING_STEPS = uvec2(2654435769u, 1779033703u);

// Replaces a birth's random `shares` of its shape with even ones, if its kind is evenly spaced.
vec3 evenly_spaced(const uint kind, const uint type, const bool is_whole_turn, const Rank rank, const vec3 shares) {
    uint places = mix(rank.total, kinds[kind].birth.places, kinds[kind].birth.has_places);
    bool has_two_ends = any(bvec2(type == SHAPE_LINE, !is_whole_turn));
    uint index = place_in_turn(rank, places, has_two_ends);
    // Every nth of the spreading steps need not spread out, so a thinned burst takes them all.
    vec2 spread = vec2(mix(index, rank.number, rank.left_out > 0u) * SPREADING_STEPS >> 8) / 16777216.0;
    float steps = max(float(places) - float(has_two_ends), 1.0);
    float along = mix(spread.x, float(index) / steps, places > 0u);
    float height = mix(spread.y, (float(index) + 0.5) / max(float(places), 1.0), places > 0u);

    vec3 even = mix(vec3(along, shares.yz), vec3(spread.x, height, shares.z), bvec3(type <= SHAPE_BALL));
    even = mix(even, vec3(shares.xy, along), bvec3(type == SHAPE_LINE));
    return mix(shares, even, bvec3(kinds[kind].birth.spacing == SPACING_EVEN));
}

// Turns a direction away by an angle between `least` and `most`: to any side, or in the plane of the kind's `fan`.
vec3 strayed_from(const vec3 direction, const Particle particle, const float least, const float most) {
    vec2 shares = unit_pair(particle.id, SALT_SPREAD);
    vec3 in_cone = rotate(turn_from_up(direction), on_zone(shares, cos(least), cos(most)));
    float half_angle = mix(least, most, shares.y) * (step(0.5, shares.x) - 0.5);
    vec3 in_fan = rotate(vec4(kinds[particle.kind].birth.fan * sin(half_angle), cos(half_angle)), direction);
    return mix(in_cone, in_fan, bvec3(kinds[particle.kind].birth.has_fan));
}

// `target` is where the instance's target lies from the shape's centre. `direction` is a unit vector, times the kind's `direction_scale`.
void place_in_shape(const Particle particle, const Rank rank, const Birthplace listed, const vec3 target, out vec3 place, out vec3 direction) {
    uint type = kinds[particle.kind].shape.type;
    vec3 extent = DRAW(particle, shape.extent).xyz;
    if (USES(TARGET)) extent = mix(extent, target, bvec3(kinds[particle.kind].shape.ends_at_target));
    float radius = DRAW(particle, shape.radius);
    float angle = DRAW(particle, shape.angle);
    vec3 shares = vec3(unit_pair(particle.id, SALT_SHAPE), unit(derive(particle.id, SALT_SHAPE + 2u)));
    // The shares of a disc's area and of a ball's volume that lie further in.
    vec2 filled = shares.yz;
    float inner_angle = 0.0;
    float highest = 1.0;
    if (KIND_HAS(particle.kind, SHAPE_PARTS)) {
        float arc = DRAW(particle, birth.arc) / TAU;
        shares = evenly_spaced(particle.kind, type, arc > 0.99999, rank, shares);
        shares.x *= arc;
        float hollow = min(DRAW(particle, birth.inner_radius) / max(radius, 1e-20), 1.0);
        filled = mix(hollow * hollow * vec2(1.0, hollow), vec2(1.0), filled);
        inner_angle = DRAW(particle, birth.inner_angle);
        highest = mix(1.0, cos(min(inner_angle, angle)), type == SHAPE_CONE);
    }
    vec3 around = vec3(cos(TAU * shares.x), 0.0, sin(TAU * shares.x));
    vec3 outward = on_zone(shares.xy, highest, mix(-1.0, cos(angle), type == SHAPE_CONE));
    bool is_level = any(equal(uvec3(type), uvec3(SHAPE_DISC, SHAPE_RING, SHAPE_CYLINDER)));
    place = only_if(type == SHAPE_SPHERE, outward * radius)
        + only_if(type == SHAPE_BALL, outward * radius * pow(max(filled.y, 1e-9), 1.0 / 3.0))
        + only_if(type == SHAPE_BOX, (shares - 0.5) * extent)
        + only_if(any(equal(uvec3(type), uvec3(SHAPE_DISC, SHAPE_CONE, SHAPE_CYLINDER))), around * radius * sqrt(filled.x))
        + only_if(type == SHAPE_RING, around * radius)
        + only_if(type == SHAPE_LINE, extent * shares.z);
    if (USES(SHAPE_PARTS)) place += only_if(type == SHAPE_CYLINDER, (shares.z - 0.5) * extent);
    outward = mix(outward, direction_of(place), bvec3(type == SHAPE_BOX));
    outward = mix(outward, around, bvec3(is_level));
    vec3 radial = outward;
    if (USES(BIRTHPLACES)) {
        place += listed.position;
        outward = mix(listed.normal, outward, bvec3(dot(listed.normal, listed.normal) < 0.5));
        radial = mix(outward, place, bvec3(type >= SHAPE_LISTED));
    }
    if (KIND_HAS(particle.kind, SHAPE_PARTS)) place *= kinds[particle.kind].birth.shape_scale;

    uint aim = kinds[particle.kind].birth.direction;
    direction = only_if(aim == DIRECTION_OUTWARD, outward)
        + only_if(aim == DIRECTION_RANDOM, on_zone(unit_pair(particle.id, SALT_DIRECTION), 1.0, -1.0))
        + only_if(aim == DIRECTION_TANGENT, direction_of(vec3(radial.z, 0.0, -radial.x)));
    if (USES(TARGET)) direction += only_if(aim == DIRECTION_TARGET, direction_of(target - place - DRAW(particle, birth.offset).xyz));
    if (KIND_HAS(particle.kind, SPREAD)) {
        direction += only_if(aim == DIRECTION_AXIS, kinds[particle.kind].birth.axis);
        float spread = DRAW(particle, birth.spread);
        float least = min(inner_angle * float(type != SHAPE_CONE), spread);
        direction = mix(direction, strayed_from(direction, particle, least, spread), bvec3(spread > 0.0));
    }
    direction *= DRAW(particle, birth.direction_scale).xyz;
}
