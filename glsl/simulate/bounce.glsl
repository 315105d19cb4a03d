// How a particle lands on its colliders, and then bounces or slides.
#include "coasting.glsl"
#include "contact.glsl"
#include "events.glsl"

// A particle rests on a surface if it came no faster than it would fall in this many seconds.
const float RESTING_FALL = 1.0 / 30.0;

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
// the place where it would meet something else.
float land(inout Particle particle, const Nearest nearest, const Contact contact, const vec3 acceleration, const float drag, const float seconds) {
    float time = nearest.hit.share * seconds;
    // Newton's method needs only the motion along the normal.
    float height = dot(particle.position - contact.point, contact.normal);
    float speed = dot(particle.velocity, contact.normal);
    float pull = dot(with_drag(acceleration, drag, particle.velocity), contact.normal);
    [[unroll]] for (uint refinement = 0u; refinement < 2u; refinement++) {
        vec2 speeds = speed + pull * gains_of(drag, time);
        float correction = mix(0.0, (height + speeds.y * time) / -speeds.x, speeds.x < -1e-6);
        time = clamp(time + correction, 0.0, seconds * nearest.next_share);
    }
    if (USES(FIELD_SOLIDS)) time = mix(time, nearest.hit.share * seconds, contact.is_traced);
    particle = integrated(particle, acceleration, drag, time);
    // Only the straight way is known to be clear.
    if (USES(FIELD_SOLIDS)) particle.position = mix(particle.position, contact.point, bvec3(contact.is_traced));
    particle.position += contact.normal * (skin_at(particle.position, contact.normal) - dot(particle.position - contact.point, contact.normal));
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
    float bounce = float(has_bounced) * DRAW_MOTION(colliders[collider].bounce, particle.id);
    bool is_stopped_dead = all(bvec3(has_bounced, bounce == 0.0, pressure > 0.0));
    bool rests = any(bvec2(abs(away) <= pressure * RESTING_FALL, is_stopped_dead));
    float sliding = float(rests) * seconds;
    acceleration += only_if(rests, normal * pressure);

    vec3 along = particle.velocity - normal * away;
    float braking = DRAW_MOTION(colliders[collider].friction, particle.id) * (impact * (1.0 + bounce) + pressure * sliding);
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
vec3 follow_surfaces(inout Particle particle, inout vec3 acceleration, const Surroundings around, const float drag, const float seconds) {
    vec3 relative = particle.velocity - around.velocity;
    vec3 sliding = free_part(around, relative);
    vec3 steered = drag * around.velocity + free_part(around, acceleration - drag * around.velocity);
    if (USES(FIELD_SOLIDS)) {
        // A hollow surface is taken to go on curving as it has.
        float angle = min(distance(around.normal, around.earlier_normal) * seconds / max(around.interval, 1e-6), 1.0);
        vec3 turned = direction_of(direction_of(sliding) + around.normal * angle) * length(sliding);
        steered += only_if(dot(around.normal, around.earlier_normal) > 0.0, (turned - sliding) / max(seconds, 1e-6));
    }
    acceleration = steered;
    particle.velocity = around.velocity + sliding;
    return only_if(!around.rests, relative - sliding);
}

// `remaining` is the time from the particle's present to the end of the step.
void move_among_colliders(
    inout Particle particle, vec3 acceleration, float drag, float seconds, float remaining, const bool is_real, inout Outcome outcome
) {
    float end_age = particle.age + seconds;
    float radius = 0.0;
    if (KIND_HAS(particle.kind, RADIUS)) {
        radius = 0.5 * kinds[particle.kind].motion.radius * size_of(particle) * birth_scale_of(particle);
    }
    // This is the normal of the last surface, until it becomes the velocity that is set aside for the last move. The two are never
    // needed together, and one variable saves registers.
    vec3 normal_or_set_aside = vec3(0.0);
    bool is_last_move = false;
    for (uint bounces = 0u; bounces < MAX_BOUNCES_IN_SLICE; bounces++) {
        Move move = move_of(particle.position, integrated(particle, acceleration, drag, seconds).position, seconds, remaining);
        Nearest nearest = nearest_solid(particle, move, radius, false);
        // All that follows from these three is worked out again from here on, so none of it is kept during the search.
        particle.slot = afresh(particle.slot, nearest.entry);
        particle.kind = afresh(particle.kind, nearest.entry);
        drag = uintBitsToFloat(afresh(floatBitsToUint(drag), nearest.entry));
        if (!(nearest.hit.share < MISS)) {
            particle = integrated(particle, acceleration, drag, seconds);
            break;
        }

        // It lands and rebounds as the surface sees it.
        Contact contact = contact_of(particle, move, nearest);
        uint collider = nearest.entry;
        vec3 surface_velocity = contact.travel / max(seconds, 1e-9);
        particle.velocity -= surface_velocity;
        acceleration -= drag * surface_velocity;
        float taken = land(particle, nearest, contact, acceleration, drag, seconds);
        seconds -= taken;
        remaining -= taken;
        vec3 impact_velocity = particle.velocity + surface_velocity;
        Rebound result = rebound(particle, acceleration, contact.normal, collider, seconds);
        bool has_bounced = result.has_bounced;
        particle.position += surface_velocity * taken;
        particle.velocity += surface_velocity;
        acceleration += drag * surface_velocity;
        if (USES(HEADINGS)) note_heading(particle, only_if(has_bounced, impact_velocity), 0.0);
        if (USES(LANDING)) note_landing(particle, contact.normal, result.rests);

        bool is_deadly = colliders[collider].response == RESPONSE_DIE;
        if (KIND_HAS(particle.kind, LIFE_COST)) {
            float cost = float(has_bounced) * colliders[collider].life_cost * full_life(particle);
            particle.life = max(particle.life - cost, 0.0);
            is_deadly = any(bvec2(is_deadly, all(bvec2(cost > 0.0, particle.life <= particle.age))));
            end_age = min(end_age, particle.life);
            seconds = min(seconds, max(particle.life - particle.age, 0.0));
        }
        if (USES(SLICE_EVENTS)) {
            if (all(bvec2(any(bvec2(has_bounced, is_deadly)), !outcome.has_collided))) {
                outcome.has_collided = true;
                outcome.collision_age = particle.age;
                outcome.collision_position = particle.position;
                cause_collision_events(particle, contact.normal, impact_velocity, remaining, is_real);
            }
        }
        if (is_deadly) {
            outcome.has_died = true;
            outcome.death_normal = contact.normal;
            outcome.death_velocity = impact_velocity;
            return;
        }
        if (bounces + 2u == MAX_BOUNCES_IN_SLICE) {
            Surroundings around = Surroundings(contact.normal, normal_or_set_aside, taken, surface_velocity, result.rests);
            normal_or_set_aside = follow_surfaces(particle, acceleration, around, drag, seconds);
            is_last_move = true;
        }
        normal_or_set_aside = mix(contact.normal, normal_or_set_aside, bvec3(is_last_move));
    }
    particle.velocity += only_if(is_last_move, normal_or_set_aside);
    particle.age = end_age;
}
