// A particle's way through one slice of a step.
#include "../drift.glsl"
#include "birth.glsl"
#include "forces.glsl"
#include "solids.glsl"

// A particle rests on a surface if it came no faster than it would fall in this many seconds.
const float RESTING_FALL = 1.0 / 30.0;

// What happened to a particle during a slice.
struct Outcome {
    bool is_born;
    bool has_died;
    // The normal of the collider that killed it, or zero.
    vec3 death_normal;
    // The rest describes its first collision.
    bool has_collided;
    float collision_age;
    vec3 collision_position;
    vec3 collision_normal;
    vec3 impact_velocity;
    vec3 rebound_velocity;
};

const Outcome NOTHING = Outcome(false, false, vec3(0.0), false, 0.0, vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0));

// Solves constant acceleration with linear drag exactly, so that the length of a step makes no difference.
Particle integrated(Particle particle, vec3 acceleration, const float drag, const float seconds) {
    // (1 − e^−x) / x and (x − 1 + e^−x) / x², by their series where those forms would cancel.
    float first = 1.0;
    float second = 0.5;
    if (USES(DRAG)) {
        float x = drag * seconds;
        float large = max(x, 0.25);
        float decayed = (1.0 - exp(-large)) / large;
        float series = 0.5 - x * (1.0 / 6.0 - x * (1.0 / 24.0 - x * (1.0 / 120.0 - x / 720.0)));
        second = mix((1.0 - decayed) / large, series, x < 0.25);
        first = mix(decayed, 1.0 - x * series, x < 0.25);
        acceleration -= drag * particle.velocity;
    }
    particle.position += (particle.velocity + acceleration * (second * seconds)) * seconds;
    particle.velocity += acceleration * (first * seconds);
    particle.age += seconds;
    return particle;
}

// How far outside a surface a particle is put. It is wider than rounding error, so that the next move does not start inside.
float skin_at(const vec3 position, const vec3 normal) {
    return 1e-4 + 4e-7 * dot(abs(position), abs(normal));
}

// A slower particle counts as still, and keeps its heading. One that rests on a surface keeps falling through its skin.
float least_heading_speed(const Particle particle, const vec3 acceleration) {
    float falling = float(KIND_HAS(particle.kind, COLLIDERS)) * 2.0 * sqrt(length(acceleration) * skin_at(particle.position, vec3(1.0)));
    return falling + 1e-3 * birth_scale_of(particle);
}

// Moves the particle to where its curved way meets the surface, and returns how long that took. It goes no further than
// `latest`, the share of the move at which it would meet something else.
float land(inout Particle particle, const Contact contact, const float latest, const vec3 acceleration, const float drag, const float seconds) {
    Hit hit = contact.hit;
    float time = hit.share * seconds;
    for (uint refinement = 0u; refinement < 2u; refinement++) {
        Particle there = integrated(particle, acceleration, drag, time);
        float approach = -dot(there.velocity, hit.normal);
        float correction = mix(0.0, dot(there.position - hit.point, hit.normal) / approach, approach > 1e-6);
        time = clamp(time + correction, 0.0, seconds * latest);
    }
    if (USES(FIELD_SOLIDS)) time = mix(time, hit.share * seconds, contact.is_traced);
    particle = integrated(particle, acceleration, drag, time);
    // Only the straight way is known to be clear.
    if (USES(FIELD_SOLIDS)) particle.position = mix(particle.position, hit.point, bvec3(contact.is_traced));
    particle.position += hit.normal * (skin_at(particle.position, hit.normal) - dot(particle.position - hit.point, hit.normal));
    return time;
}

// What a surface did to a particle. It did neither to one that was already leaving, and both to one that it stopped dead.
struct Rebound {
    bool has_bounced;
    bool rests;
};

// Bounces a particle that has met a surface, or lets it slide for `seconds`.
Rebound rebound(inout Particle particle, inout vec3 acceleration, const vec3 normal, const uint collider, const float seconds) {
    float away = dot(particle.velocity, normal);
    float impact = max(-away, 0.0);
    float pressure = max(-dot(acceleration, normal), 0.0);
    bool has_bounced = impact > pressure * RESTING_FALL;
    float bounce = float(has_bounced) * draw(colliders[collider].bounce, particle.id);
    bool is_stopped_dead = all(bvec3(has_bounced, bounce == 0.0, pressure > 0.0));
    bool rests = any(bvec2(abs(away) <= pressure * RESTING_FALL, is_stopped_dead));
    float sliding = float(rests) * seconds;
    acceleration += only_if(rests, normal * pressure);

    vec3 along = particle.velocity - normal * away;
    float braking = draw(colliders[collider].friction, particle.id) * (impact * (1.0 + bounce) + pressure * sliding);
    float kept = max(1.0 - braking / max(length(along + acceleration * sliding), 1e-9), 0.0);
    particle.velocity = along * kept + normal * max(away, impact * bounce);
    acceleration *= mix(1.0, kept, rests);
    return Rebound(has_bounced, rests);
}

// The last two surfaces that a particle has met in a slice.
struct Surroundings {
    vec3 normal;
    vec3 earlier_normal;
    // The seconds between the two, and the velocity of the last surface.
    float interval;
    vec3 velocity;
    bool rests;
};

// The part of a vector that the surfaces leave free: along the groove between two that face each other, or else along the last.
vec3 free_part(const Surroundings around, const vec3 vector) {
    vec3 groove = cross(around.normal, around.earlier_normal);
    bool is_groove = all(bvec2(dot(around.normal, around.earlier_normal) < 0.0, dot(groove, groove) > 1e-4));
    groove = direction_of(groove);
    return mix(vector - around.normal * dot(vector, around.normal), groove * dot(vector, groove), bvec3(is_groove));
}

// A particle in a groove, a gap or a bowl can meet surfaces more often than a slice allows for. For its last move it is steered
// along them, so that it loses no time. Returns the velocity that is set aside meanwhile, which it gets back if it was bouncing.
vec3 follow_surfaces(
    inout Particle particle, inout vec3 acceleration, const Surroundings around, const float drag, const float seconds, const bool is_due
) {
    vec3 relative = particle.velocity - around.velocity;
    vec3 sliding = free_part(around, relative);
    vec3 steered = drag * around.velocity + free_part(around, acceleration - drag * around.velocity);
    if (USES(FIELD_SOLIDS)) {
        // A hollow surface is taken to go on curving as it has.
        float angle = min(distance(around.normal, around.earlier_normal) * seconds / max(around.interval, 1e-6), 1.0);
        vec3 turned = direction_of(direction_of(sliding) + around.normal * angle) * length(sliding);
        steered += only_if(dot(around.normal, around.earlier_normal) > 0.0, (turned - sliding) / max(seconds, 1e-6));
    }
    acceleration = mix(acceleration, steered, bvec3(is_due));
    particle.velocity = mix(particle.velocity, around.velocity + sliding, bvec3(is_due));
    return only_if(all(bvec2(is_due, !around.rests)), relative - sliding);
}

// `remaining` is the time from the particle's present to the end of the step.
void move_among_colliders(
    inout Particle particle, vec3 acceleration, const float drag, float seconds, float remaining, inout Outcome outcome
) {
    float end_age = particle.age + seconds;
    float radius = 0.0;
    if (KIND_HAS(particle.kind, RADIUS)) {
        radius = 0.5 * kinds[particle.kind].motion.radius * size_of(particle) * birth_scale_of(particle);
    }
    Surroundings around = Surroundings(vec3(0.0), vec3(0.0), 0.0, vec3(0.0), false);
    vec3 set_aside = vec3(0.0);
    for (uint bounces = 0u; bounces < MAX_BOUNCES_IN_SLICE; bounces++) {
        set_aside = follow_surfaces(particle, acceleration, around, drag, seconds, bounces + 1u == MAX_BOUNCES_IN_SLICE);
        Particle unhindered = integrated(particle, acceleration, drag, seconds);
        Move move = move_of(particle.position, unhindered.position, seconds, remaining);
        move.radius = radius;
        Contact first = NO_CONTACT;
        uint collider = 0u;
        float second = 1.0;
        FOR_EACH(each, kinds[particle.kind].colliders) {
            Contact contact = enter_solid(particle, move, colliders[each].solid);
            second = min(second, max(contact.hit.share, first.hit.share));
            if (contact.hit.share < first.hit.share) {
                first = contact;
                collider = each;
            }
        }
        if (first.hit.share == MISS) {
            particle = unhindered;
            break;
        }

        // It lands and rebounds as the surface sees it.
        vec3 surface_velocity = first.travel / max(seconds, 1e-9);
        particle.velocity -= surface_velocity;
        acceleration -= drag * surface_velocity;
        float taken = land(particle, first, second, acceleration, drag, seconds);
        seconds -= taken;
        remaining -= taken;
        vec3 impact_velocity = particle.velocity + surface_velocity;
        Rebound result = rebound(particle, acceleration, first.hit.normal, collider, seconds);
        bool has_bounced = result.has_bounced;
        around = Surroundings(first.hit.normal, around.normal, taken, surface_velocity, result.rests);
        particle.position += surface_velocity * taken;
        particle.velocity += surface_velocity;
        acceleration += drag * surface_velocity;
        if (USES(HEADINGS)) note_heading(particle, only_if(has_bounced, impact_velocity), 0.0);
        if (USES(LANDING)) note_landing(particle, first.hit.normal, result.rests);

        bool is_deadly = colliders[collider].response == RESPONSE_DIE;
        if (KIND_HAS(particle.kind, LIFE_COST)) {
            float cost = float(has_bounced) * colliders[collider].life_cost * full_life(particle);
            particle.life = max(particle.life - cost, 0.0);
            is_deadly = any(bvec2(is_deadly, all(bvec2(cost > 0.0, particle.life <= particle.age))));
            end_age = min(end_age, particle.life);
            seconds = min(seconds, max(particle.life - particle.age, 0.0));
        }
        if (all(bvec2(any(bvec2(has_bounced, is_deadly)), !outcome.has_collided))) {
            outcome = Outcome(
                false, false, vec3(0.0), true, particle.age, particle.position, first.hit.normal, impact_velocity, particle.velocity);
        }
        if (is_deadly) {
            outcome.has_died = true;
            outcome.death_normal = first.hit.normal;
            return;
        }
    }
    particle.velocity += set_aside;
    particle.age = end_age;
}

// Ends the move from `before` where it first meets a kill volume.
void meet_kills(inout Particle particle, const Particle before, const float remaining, inout Outcome outcome) {
    Move move = move_of(before.position, particle.position, particle.age - before.age, remaining);
    float share = MISS;
    FOR_EACH(kill, kinds[particle.kind].kills) {
        Hit hit = enter_solid(particle, move, kills[kill].solid).hit;
        share = min(share, mix(hit.share, mix(1.0, MISS, hit.ends_inside), kills[kill].side == SIDE_OUTSIDE));
    }
    if (share != MISS) {
        particle.position = mix(before.position, particle.position, share);
        particle.velocity = mix(before.velocity, particle.velocity, share);
        particle.age = mix(before.age, particle.age, share);
        outcome.has_died = true;
    }
}

// What multiplies `radial`, `tangential`, `thrust` and `damping`.
vec4 steering_curves_at(const uint kind, const float progress) {
    return vec4(
        CURVE_AT(kinds[kind].motion.radial_over_life, progress).x, CURVE_AT(kinds[kind].motion.tangential_over_life, progress).x,
        CURVE_AT(kinds[kind].motion.thrust_over_life, progress).x, CURVE_AT(kinds[kind].motion.damping_over_life, progress).x);
}

// Adds what depends on the velocity, and on the way from the instance. Where damping would turn the particle back, or it
// would pass its limit, one acceleration takes it straight to where its velocity must end.
void steer(inout Particle particle, inout vec3 acceleration, inout float drag, const float pace, const float seconds, const float remaining) {
    float scale = birth_scale_of(particle);
    float limit = speed_limit(particle);
    particle.velocity *= min(limit / max(length(particle.velocity), 1e-9), 1.0);
    Frame frame = instance_frame_at(particle, remaining - 0.5 * seconds);
    vec3 away = particle.position + particle.velocity * (0.5 * seconds) - frame.origin;
    vec4 curves = vec4(1.0);
    if (KIND_HAS(particle.kind, STEERING_CURVES)) curves = steering_curves_at(particle.kind, progress_at(particle, particle.age + 0.5 * seconds, remaining - 0.5 * seconds));
    acceleration += scale * pace * (DRAW(particle, motion.radial) * curves.x * direction_of(away)
        + DRAW(particle, motion.tangential) * curves.y * direction_of(cross(rotate(with_own_rotation(particle, frame.rotation), UP), away)));

    float thrust = scale * pace * (DRAW(particle, motion.thrust) * curves.z - DRAW(particle, motion.damping) * curves.w);
    vec3 unhindered = integrated(particle, acceleration, drag, seconds).velocity;
    vec3 push = thrust * direction_of(particle.velocity + unhindered);
    vec3 last = unhindered + push * seconds;
    bool stops = length(unhindered) < -thrust * seconds;
    bool is_held = any(bvec2(stops, length(last) > limit));
    vec3 held = (only_if(!stops, direction_of(last) * limit) - particle.velocity) / max(seconds, 1e-9);
    acceleration = mix(acceleration + push, held, bvec3(is_held));
    drag *= float(!is_held);
}

Outcome move_through_slice(inout Particle particle, vec3 acceleration, float drag, const float seconds, const float remaining) {
    Outcome outcome = NOTHING;
    Particle before = particle;
    if (KIND_HAS(particle.kind, FORCES)) acceleration += forces_at(particle, seconds, remaining, drag);
    float pace = 1.0;
    if (KIND_HAS(particle.kind, SPEED_CURVE)) {
        pace = pace_at(particle, before.age + 0.5 * seconds, remaining - 0.5 * seconds);
        particle.velocity *= pace / pace_at(particle, before.age, remaining);
        acceleration *= pace;
    }
    if (KIND_HAS(particle.kind, STEERING)) steer(particle, acceleration, drag, pace, seconds, remaining);
    // The drift is part of the velocity for the length of the move, so that colliders meet it too. Drag must not slow it.
    vec3 drift = vec3(0.0);
    if (KIND_HAS(particle.kind, DRIFT)) {
        drift = velocity_of(drift_of(particle, seconds, remaining), seconds);
        particle.velocity += drift;
        acceleration += drag * drift;
    }
    if (KIND_HAS(particle.kind, COLLIDERS)) {
        move_among_colliders(particle, acceleration, drag, seconds, remaining, outcome);
    } else {
        particle = integrated(particle, acceleration, drag, seconds);
    }
    if (USES(DRIFT)) particle.velocity -= drift;
    if (KIND_HAS(particle.kind, SPEED_CURVE)) particle.velocity *= pace_at(before, particle.age, remaining - (particle.age - before.age)) / pace;
    if (KIND_HAS(particle.kind, HEADINGS)) note_heading(particle, particle.velocity + drift, least_heading_speed(particle, acceleration));
    if (KIND_HAS(particle.kind, KILLS)) meet_kills(particle, before, remaining, outcome);
    return outcome;
}
