// A particle's way through one step.
#include "birth.glsl"
#include "forces.glsl"
#include "solids.glsl"

// Forces, solids and an effect's own code are met in slices of time, however long the step is.
const float SLICES_A_SECOND = 60.0;
const float MAX_SLICES = 128.0;
const uint MAX_BOUNCES_IN_SLICE = 4u;
// A particle rests on a surface if it came no faster than it would fall in this many seconds.
const float RESTING_FALL = 1.0 / 30.0;

const bool IS_SLICED = FORCES + COLLIDERS + KILLS + (FEATURES & USES_UPDATE_HOOK) > 0u;

// The slot whose step and scale hold for the particle. When all instances share theirs, the first one's will
// do, and a simple effect need not even read whose a particle is.
uint pace_slot(Particle particle) {
    return JOB == SOURCE_POOL_IN_LOCKSTEP ? 0u : particle.slot;
}

// What happened to a particle during a step.
struct Outcome {
    bool has_died;
    // Of its first collision.
    bool has_collided;
    float collision_age;
    vec3 collision_position;
    vec3 collision_velocity;
};

// Solves constant acceleration with linear drag exactly, so that the length of a step makes no difference.
Particle integrated(Particle particle, vec3 acceleration, float drag, float seconds) {
    // (1 − e^−x) / x and (x − 1 + e^−x) / x², by their series where those forms would cancel.
    float first = 1.0;
    float second = 0.5;
    if (USES(USES_DRAG)) {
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

float collider_value(Particle particle, uint collider, uint offset) {
    uint number = collider * SOLID_ROWS + offset;
    return pick(row(particle.kind, LIST_COLLIDERS + number), derive(particle.id, SALT_COLLIDERS + number));
}

// Moves the particle to where its curved way meets the surface, and returns how long that took.
float land(inout Particle particle, Hit hit, vec3 acceleration, float drag, float seconds) {
    float time = hit.share * seconds;
    for (uint refinement = 0u; refinement < 2u; refinement++) {
        Particle there = integrated(particle, acceleration, drag, time);
        float approach = -dot(there.velocity, hit.normal);
        float correction = mix(0.0, dot(there.position - hit.point, hit.normal) / approach, approach > 1e-6);
        time = clamp(time + correction, 0.0, seconds);
    }
    particle = integrated(particle, acceleration, drag, time);
    // A skin wider than rounding error keeps the next move from starting inside.
    float skin = 1e-4 + 4e-7 * dot(abs(particle.position), abs(hit.normal));
    particle.position += hit.normal * (skin - dot(particle.position - hit.point, hit.normal));
    return time;
}

// Bounces a landed particle, or lets it slide for `seconds`. Returns whether it was a bounce.
bool rebound(inout Particle particle, inout vec3 acceleration, vec3 normal, uint collider, float seconds) {
    float away = dot(particle.velocity, normal);
    float impact = max(-away, 0.0);
    float pressure = max(-dot(acceleration, normal), 0.0);
    bool rests = impact <= pressure * RESTING_FALL;
    float bounce = float(!rests) * collider_value(particle, collider, 3u);
    float sliding = float(rests) * seconds;
    acceleration += only_if(rests, normal * pressure);

    vec3 along = particle.velocity - normal * away;
    float braking = collider_value(particle, collider, 4u) * (impact * (1.0 + bounce) + pressure * sliding);
    float kept = max(1.0 - braking / max(length(along + acceleration * sliding), 1e-9), 0.0);
    particle.velocity = along * kept + normal * max(away, impact * bounce);
    acceleration *= mix(1.0, kept, rests);
    return !rests;
}

void move_among_colliders(
    inout Particle particle, vec3 acceleration, float drag, float seconds, inout Outcome outcome
) {
    float end_age = particle.age + seconds;
    for (uint bounces = 0u; bounces < MAX_BOUNCES_IN_SLICE; bounces++) {
        Particle unhindered = integrated(particle, acceleration, drag, seconds);
        Hit first = Hit(MISS, vec3(0.0), vec3(0.0), false);
        uint collider = 0u;
        for (uint each = 0u; each < COLLIDERS; each++) {
            Hit hit = enter_solid(particle, LIST_COLLIDERS + each * SOLID_ROWS, particle.position, unhindered.position);
            if (hit.share < first.share) {
                first = hit;
                collider = each;
            }
        }
        if (first.share == MISS) {
            particle = unhindered;
            break;
        }

        seconds -= land(particle, first, acceleration, drag, seconds);
        bool has_bounced = rebound(particle, acceleration, first.normal, collider, seconds);
        bool is_deadly = row(particle.kind, LIST_COLLIDERS + collider * SOLID_ROWS + 2u).x != 0.0;
        if ((has_bounced || is_deadly) && !outcome.has_collided) {
            outcome = Outcome(false, true, particle.age, particle.position, particle.velocity);
        }
        if (is_deadly) {
            outcome.has_died = true;
            return;
        }
    }
    particle.age = end_age;
}

// Ends the move from `before` where it first meets a kill volume.
void meet_kills(inout Particle particle, Particle before, inout Outcome outcome) {
    float share = MISS;
    for (uint kill = 0u; kill < KILLS; kill++) {
        uint first = LIST_KILLS + kill * SOLID_ROWS;
        Hit hit = enter_solid(particle, first, before.position, particle.position);
        bool kills_outside = row(particle.kind, first + 2u).x != 0.0;
        share = min(share, mix(hit.share, mix(1.0, MISS, hit.ends_inside), kills_outside));
    }
    if (share != MISS) {
        particle.position = mix(before.position, particle.position, share);
        particle.velocity = mix(before.velocity, particle.velocity, share);
        particle.age = mix(before.age, particle.age, share);
        outcome.has_died = true;
    }
}

// `step_left` is the time from the particle's present to the end of the step.
void move_in_slices(
    inout Particle particle, vec3 steady, float drag, float seconds, float step_left, inout Outcome outcome
) {
    float slices = clamp(ceil(seconds * SLICES_A_SECOND - 0.01), sign(seconds), MAX_SLICES);
    float slice = seconds / max(slices, 1.0);
    float start_time = instances[particle.slot].time - step_left;
    for (float done = 0.0; done < slices && !outcome.has_died; done++) {
        if (USES(USES_UPDATE_HOOK)) {
            export_to_hook(particle, start_time + done * slice);
            hook_seconds = slice;
            run_update();
            import_from_hook(particle);
            outcome.has_died = particle.life <= particle.age;
            if (outcome.has_died) break;
        }
        Particle before = particle;
        vec3 acceleration = steady;
        if (FORCES > 0u) {
            vec3 midway = particle.position + particle.velocity * (0.5 * slice);
            acceleration += forces_at(particle, midway, start_time + (done + 0.5) * slice);
        }
        if (COLLIDERS > 0u) {
            move_among_colliders(particle, acceleration, drag, slice, outcome);
        } else {
            particle = integrated(particle, acceleration, drag, slice);
        }
        if (KILLS > 0u) meet_kills(particle, before, outcome);
    }
}

// Moves a particle through the last `seconds` of the step, or up to its death.
Outcome advance(inout Particle particle, float seconds) {
    float life_left = particle.life - particle.age;
    if (USES(USES_IMMORTALS)) {
        float since_end = instances[particle.slot].since_end;
        life_left = mix(life_left, seconds - since_end, all(bvec2(particle.life >= HUGE, since_end >= 0.0)));
    }
    float moving = clamp(life_left, 0.0, seconds);
    float end_age = particle.age + moving;

    float drag = random_value_if(USES_RANDOM_MOTION, particle, ROW_DRAG);
    vec3 steady = random_vector_if(USES_RANDOM_MOTION, particle, ROW_ACCELERATION);
    if (USES(USES_WIND)) steady += drag * random_vector_if(USES_RANDOM_MOTION, particle, ROW_WIND);
    steady *= instance_frame(pace_slot(particle)).scale;

    Outcome outcome = Outcome(false, false, 0.0, vec3(0.0), vec3(0.0));
    if (IS_SLICED) {
        move_in_slices(particle, steady, drag, moving, seconds, outcome);
    } else {
        particle = integrated(particle, steady, drag, moving);
    }
    if (!outcome.has_died) {
        // Without the slices' rounding: a trail is counted off this age.
        outcome.has_died = life_left <= seconds;
        particle.age = mix(end_age, particle.life, all(bvec3(outcome.has_died, life_left > 0.0, particle.life < HUGE)));
    }
    return outcome;
}
