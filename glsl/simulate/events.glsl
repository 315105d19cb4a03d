// What a particle causes: children, and reports to the host.
#include "../drift.glsl"
#include "birth.glsl"

// What happened to a particle during a slice.
struct Outcome {
    bool is_born;
    bool has_died;
    // The normal of the collider that killed it and the velocity with which it came there, or zeros.
    vec3 death_normal;
    vec3 death_velocity;
    // Whether it bounced, and when and where it first did.
    bool has_collided;
    float collision_age;
    vec3 collision_position;
};

const Outcome NOTHING = Outcome(false, false, vec3(0.0), vec3(0.0), false, 0.0, vec3(0.0));

// Each path defines it.
void add_request(const BirthRequest request);

// The age up to which a parent has a trail: just short of its end, so that rounding does not decide whether a birth
// that is due then comes. `remaining` is the time from its present to the end of the step.
float trail_end(const Particle parent, const float remaining) {
    float with_instance = parent.age + remaining - since_immortal_end(parent) - 1e-4;
    return min(parent.age, mix(parent.life * (1.0 - 2e-6), with_instance, parent.life >= HUGE));
}

// The mean velocity of a move, but no faster than `most`. For a move too short to measure, it tends to `known`.
vec3 mean_velocity(const vec3 move, const float seconds, const vec3 known, const float most) {
    const float MOMENT = 1e-4;
    vec3 mean = (move + known * MOMENT) / (seconds + MOMENT);
    return mean * min(most / max(length(mean), 1e-9), 1.0);
}

// Gives a trail's request the way that its parent took. That is the parabola through both ends, unless the velocity jumped.
void follow_parent(inout BirthRequest request, const Particle before, const Particle after, const Outcome outcome) {
    float lived = after.age - before.age;
    vec3 move = after.position - before.position;
    request.position = before.position;
    request.velocity = before.velocity;
    request.acceleration = 2.0 * (move - before.velocity * lived) / max(lived * lived, 1e-12);
    if (!MAY_KINK) return;

    float fastest = max(length(before.velocity), length(after.velocity));
    // A bounce in the very middle of a slice has the ends of a parabola too.
    bool is_bent = distance(before.velocity + request.acceleration * lived, after.velocity) > 0.05 * fastest;
    // A fast orbit is no parabola, but has no corner either.
    if (USES(DRIFT)) is_bent = all(bvec2(is_bent, !KIND_HAS(after.kind, DRIFT)));
    bool has_jumped = any(bvec2(is_bent, outcome.has_collided));
    // If no collision says when the jump came, it is put where it best explains the move.
    vec3 jump = before.velocity - after.velocity;
    float time = dot(move - after.velocity * lived, jump) / max(dot(jump, jump), 1e-12);
    time = clamp(mix(time, outcome.collision_age - before.age, outcome.has_collided), 0.0, lived) * float(has_jumped);
    vec3 kink = mix(before.position + before.velocity * time, outcome.collision_position, bvec3(outcome.has_collided));

    bvec3 is_kinked = bvec3(has_jumped);
    request.position = mix(request.position, kink, is_kinked);
    request.velocity = mix(request.velocity, mean_velocity(kink - before.position, time, before.velocity, fastest), is_kinked);
    request.acceleration = mix(request.acceleration, mean_velocity(after.position - kink, lived - time, after.velocity, fastest), is_kinked);
    request.interval = mix(request.interval, -request.interval, has_jumped);
    request.remaining -= time;
    request.delay -= time;
    request.latest -= time;
}

// Children of a kind that are born longer before the end of the step than this leave no trace.
float reach_of(const uint kind, const uint slot) {
    return kinds[kind].reach + instances[slot].reported_seconds;
}

// The key from which the ids of a parent's children of one kind are derived.
uint key_of_children(const Particle parent, const uint kind_number) {
    return derive(parent.id, SALT_CHILDREN + kind_number);
}

// The children of one kind that a parent has all at once, `remaining` seconds before the end of the step. `normal` is what they can be aligned to.
BirthRequest burst_of(const Particle parent, const uint kind_number, const uint key, const vec3 normal, const float remaining, const bool is_due) {
    uint kind = sibling_kind(parent, kind_number);
    BirthRequest request = BirthRequest(
        parent.position, remaining, parent.velocity, 0.0, vec3(0.0), 0.0, key, 0u, 0u, owner_of(parent.slot, kind_number), WHITE, 0.0, 0.0);
    if (USES(STORED_TRAITS)) {
        if (kinds[kind].birth.parent.inherit_color) request.tint = pack_color(base_color(parent));
    }
    if ((USED_LONG_RECORDS | USED_ALIGNED) != 0u) request.acceleration = normal;
    float share = KIND_HAS(kind, SCALED_COUNT) ? parameter_or_one(parent, kinds[kind].scale_by.count).x : 1.0;
    uint count = uint(pick(kinds[kind].birth.parent.count, scramble(key)) * share + 0.5);
    request.count = count * uint(all(bvec2(is_due, remaining < reach_of(kind, parent.slot))));
    return request;
}

// The children of one kind from a parent that went from `before` to `after`, with `remaining` seconds of the step
// left at `before`. Those of a collision are not among them.
BirthRequest children_of(const uint kind_number, const Particle before, const Particle after, const Outcome outcome, const float remaining) {
    uint kind = sibling_kind(after, kind_number);
    uint event = kinds[kind].birth.parent.on;
    float lived = after.age - before.age;
    uint key = key_of_children(after, kind_number);
    vec3 normal = outcome.death_normal;
    if (KIND_HAS(kind, ALIGNED)) normal = mix(normal, up_of(after), bvec3(event == EVENT_BIRTH));
    bool is_due = all(bvec2(event == EVENT_DEATH, outcome.has_died));
    if (USES(BIRTH_EVENTS)) is_due = mix(is_due, outcome.is_born, event == EVENT_BIRTH);
    BirthRequest request = burst_of(after, kind_number, key, normal, remaining - lived, is_due);

    if (USES(TRAILS)) {
        if (event == EVENT_LIFE) {
            request.interval = kinds[kind].trail_interval;
            request.jitter = kinds[kind].trail_jitter;
            Cycles pairs = cycles_in_laps(after, 0.5 / request.interval);
            float lead = 2.0 * request.interval * pairs.rest;
            float latest = trail_end(after, remaining - lived);
            float earliest = min(before.age + max(remaining - reach_of(kind, after.slot), 0.0), latest);
            uint first = trail_length(lead + earliest, pairs.whole, key, request.interval, request.jitter);
            request.count = trail_length(lead + latest, pairs.whole, key, request.interval, request.jitter) - first;
            // An attached ribbon ends where its parent does.
            request.count += uint(all(bvec2(is_attached(kind), outcome.has_died)));
            request.first_number = 2u * pairs.whole + first;
            request.delay = float(first) * request.interval - lead - before.age;
            request.remaining = remaining;
            request.latest = lived;
            follow_parent(request, before, after, outcome);
        }
    }
    return request;
}

void report(const Particle particle, const uint event, const bool has_happened, const float remaining, const vec3 normal) {
    bool is_wanted = (kinds[particle.kind].reports >> event & 1u) != 0u;
    // With room for rounding, but not in a step that is all prewarm.
    float window = instances[particle.slot].reported_seconds;
    if (all(bvec4(has_happened, is_wanted, window > 0.0, remaining <= window + 1e-5))) {
        add_request(BirthRequest(
            particle.position, remaining, particle.velocity, particle.age, normal, 0.0,
            particle.id, event, 0u, owner_of(particle.slot, particle.kind_number), uvec2(0u), 0.0, 0.0));
    }
}

// A particle with the whole of its motion, which its record lacks during a step if it drifts or follows its parent.
Particle with_whole_motion(Particle particle, const float remaining) {
    if (KIND_HAS(particle.kind, DRIFT)) particle.velocity += velocity_of(drift_of(particle, 0.0, remaining), 0.0);
    particle.position += carrier.position - carrier.velocity * remaining;
    particle.velocity += carrier.velocity;
    return particle;
}

// All that a particle causes in a slice, but for what its collision does.
void cause_events(Particle before, Particle after, const Outcome outcome, const float remaining, const bool is_real) {
    if ((USED_DRIFT | USED_FOLLOWS) != 0u) {
        after = with_whole_motion(after, remaining - (after.age - before.age));
        before = with_whole_motion(before, remaining);
    }
    if (KIND_HAS(after.kind, CHILDREN)) {
        FOR_EACH(child, kinds[after.kind].children) {
            BirthRequest request = children_of(child_kinds[child].number, before, after, outcome, remaining);
            if (all(bvec2(is_real, request.count > 0u))) add_request(request);
        }
    }
    if (KIND_HAS(after.kind, REPORTS)) {
        // A birth never comes with a death, so one report serves for either.
        after.velocity = mix(after.velocity, outcome.death_velocity, bvec3(outcome.death_normal != vec3(0.0)));
        bool has_happened = all(bvec2(is_real, any(bvec2(outcome.is_born, outcome.has_died))));
        report(after, mix(EVENT_DEATH, EVENT_BIRTH, outcome.is_born), has_happened, remaining - (after.age - before.age), outcome.death_normal);
    }
}

// The children and the report of a particle that has just rebounded from a surface. It came with `impact_velocity`.
void cause_collision_events(Particle particle, const vec3 normal, const vec3 impact_velocity, const float remaining, const bool has_happened) {
    if (KIND_HAS(particle.kind, CHILDREN)) {
        FOR_EACH(child, kinds[particle.kind].children) {
            uint number = child_kinds[child].number;
            // The age tells one collision from the next.
            uint key = derive(key_of_children(particle, number), uint(particle.age * 30.0));
            bool is_due = all(bvec2(has_happened, kinds[sibling_kind(particle, number)].birth.parent.on == EVENT_COLLISION));
            BirthRequest request = burst_of(particle, number, key, normal, remaining, is_due);
            if (request.count > 0u) add_request(request);
        }
    }
    particle.velocity = impact_velocity;
    if (KIND_HAS(particle.kind, REPORTS)) report(particle, EVENT_COLLISION, has_happened, remaining, normal);
}
