// One step in the life of a particle, for both paths. They differ only in where records come from and go.
//
// Small choices here and in the included files are made with `mix` and `all` rather than with `?:`, `&&` and
// `if`, which compile to branches. SwiftShader's compile time grows with about the fourth power of the number
// of branches inside a loop.
#include "motion.glsl"

// Each job uses at most one of these.
layout(binding = BIND_EMITTER_REQUESTS, std430) readonly buffer EmitterRequests { EmitterRequest emitter_requests[]; };
layout(binding = BIND_REQUESTS, std430) readonly buffer Requests { BirthRequest requests[]; };

const bool HAS_EVENTS = (USED_CHILDREN | USED_REPORTS) != 0u;
const bool IS_TURNED_UP = (USED_Z_UP | USED_NEGATIVE_Y_UP) != 0u;

// Stores a particle that has just been born. Each path defines it.
void add_newborn(const Particle particle);

// The part of a particle's acceleration that does not depend on its place or velocity. It includes the wind's pull through `drag`.
vec3 steady_acceleration(const Particle particle, const float drag) {
    vec3 steady = DRAW_IF(RANDOM_MOTION, particle, motion.acceleration).xyz;
    if (KIND_HAS(particle.kind, WIND)) steady += drag * DRAW(particle, motion.wind).xyz;
    vec3 wind = push.wind;
    if (IS_LOCAL(particle)) {
        if (USES(DRAG)) wind = vector_into(instance_in_world(particle.slot), wind);
    } else {
        if (IS_TURNED_UP) steady = rotate(up_rotation(), steady);
        steady *= birth_scale_of(particle);
    }
    if (USES(DRAG)) steady += drag * kinds[particle.kind].motion.world_wind * wind;
    return steady;
}

bool is_flash(const Particle particle) {
    return all(bvec2(KIND_HAS(particle.kind, FLASHES), particle.life > 1e-30));
}

// How long a newborn moves in the step of its birth. That is the `remaining` seconds, but for a flash that is born at the very
// end of a frame, as a host's burst is. If its life is shorter than the frame, it gets all of that, and so is held halfway.
// Otherwise it gets a moment, so that the next frame does not take it for new and show it again.
float first_seconds(const Particle particle, const float remaining) {
    const float MOMENT = 1e-4;
    if (!USES(FLASHES)) return remaining;
    bool is_at_end = all(bvec3(is_flash(particle), remaining < MOMENT, instances[particle.slot].frame_share.y == 1.0));
    bool is_short = particle.life <= instances[particle.slot].reported_seconds;
    return mix(remaining, mix(min(MOMENT, 0.5 * particle.life), particle.life, is_short), is_at_end);
}

// Whether it is a flash that was born in this frame and would die in it, in this pass or in a later one.
bool would_go_unseen(const Particle particle, const float seconds) {
    vec2 shares = instances[particle.slot].frame_share;
    float later = instances[particle.slot].seconds * (1.0 - shares.y) / max(shares.y - shares.x, 1e-9);
    float window = instances[particle.slot].reported_seconds;
    // One that was held in the frame before is still young, but meets the whole of this one.
    bool is_new = all(bvec2(particle.age + seconds <= window + 1e-5, any(bvec2(particle.age == 0.0, seconds < window - 1e-5))));
    return all(bvec3(is_flash(particle), is_new, particle.life - particle.age <= seconds + later));
}

// Whether more of its kind have been born since a particle than may be alive.
bool is_recycled(const Particle particle) {
    return (uint(band_of(particle).y) - particle.id & ORDER_MASK) > kinds[particle.kind].recycle_at;
}

// Brings a particle back into its box round the instance, by whole sides of that box.
vec3 wrapped_position(const Particle particle) {
    vec3 sides = abs(rotate(upright_rotation(particle), kinds[particle.kind].motion.wrap)) * birth_scale_of(particle);
    return particle.position - sides * round((particle.position - instance_frame_at(particle, 0.0).origin) / sides);
}

// Moves a particle through the last `seconds` of the step, or up to its death. Returns whether it survives.
bool simulate(inout Particle particle, const float seconds, const bool is_real) {
    float life_left = particle.life - particle.age;
    if (USES(IMMORTALS)) {
        float since_end = since_immortal_end(particle);
        life_left = mix(life_left, seconds - since_end, all(bvec2(particle.life >= HUGE, since_end >= 0.0)));
    }
    if (KIND_HAS(particle.kind, RECYCLING)) life_left = mix(life_left, 0.0, is_recycled(particle));
    float moving = clamp(life_left, 0.0, seconds);
    bool dies_of_age = life_left <= seconds;
    if (KIND_HAS(particle.kind, FLASHES)) {
        bool is_held = would_go_unseen(particle, seconds);
        moving = mix(moving, clamp(0.5 * particle.life - particle.age, 0.0, seconds), is_held);
        dies_of_age = all(bvec2(dies_of_age, !is_held));
    }
    // Without the slices' rounding: a trail is counted off this age.
    float end_age = mix(particle.age + moving, particle.life, all(bvec3(dies_of_age, life_left > 0.0, particle.life < HUGE)));
    if (KIND_HAS(particle.kind, REPORTS)) {
        // The CPU ends a slot by a clock of doubles, and an age, as a sum of floats, can lag behind that by any amount.
        // Whatever is left then dies now, so that its death is reported. A removed instance reports no seconds.
        bool is_overdue = all(bvec2(is_ending(particle.slot), instances[particle.slot].reported_seconds > 0.0));
        dies_of_age = any(bvec2(dies_of_age, is_overdue));
    }

    Particle start = particle;
    Outcome outcome = NOTHING;
    if (USES(SLICES)) {
        float slices = clamp(ceil(moving * float(SLICES_A_SECOND) - 0.01), 1.0, mix(1.0, push.max_slices, KIND_HAS(particle.kind, SLICES)));
        float slice = moving / slices;
        for (float done = 0.0; all(bvec2(done < slices, !outcome.has_died)); done++) {
            float remaining = seconds - done * slice;
            if (USES(UPDATE_HOOK)) {
                if (slice > 0.0) {
                    export_to_hook(particle, remaining);
                    hook_seconds = slice;
                    run_update();
                    import_from_hook(particle);
                }
            }
            Particle before = particle;
            outcome = NOTHING;
            if (USES(UPDATE_HOOK)) outcome.has_died = particle.life <= particle.age;
            float drag = DRAW_IF(RANDOM_MOTION, particle, motion.drag);
            if (KIND_HAS(particle.kind, DRAG_CURVE)) {
                float progress = progress_at(particle, particle.age + 0.5 * slice, remaining - 0.5 * slice);
                drag *= CURVE_AT(kinds[particle.kind].motion.drag_over_life, progress).x;
            }
            float lived = mix(slice, clamp(particle.life - particle.age, 0.0, slice), KIND_HAS(particle.kind, LIFE_COST));
            if (all(bvec2(slice > 0.0, !outcome.has_died))) outcome = move_through_slice(particle, steady_acceleration(particle, drag), drag, lived, remaining, is_real);
            if (KIND_HAS(particle.kind, LIFE_COST)) {
                bool is_spent = all(bvec2(particle.life < start.life, particle.life <= particle.age * (1.0 + 1e-6)));
                outcome.has_died = any(bvec2(outcome.has_died, is_spent));
            }

            bool is_last = done + 1.0 == slices;
            particle.age = mix(mix(start.age + (done + 1.0) * slice, end_age, is_last), particle.age, outcome.has_died);
            outcome.has_died = any(bvec2(outcome.has_died, all(bvec2(is_last, dies_of_age))));
            if (USES(SLICE_EVENTS)) cause_events(before, particle, outcome, remaining, is_real);
        }
    } else {
        float drag = DRAW_IF(RANDOM_MOTION, particle, motion.drag);
        vec3 steady = steady_acceleration(particle, drag);
        particle = integrated(particle, steady, drag, moving);
        if (USES(HEADINGS)) note_heading(particle, particle.velocity, least_heading_speed(particle, steady));
        particle.age = end_age;
        outcome.has_died = dies_of_age;
    }
    if (HAS_EVENTS) {
        if (!USES(SLICE_EVENTS)) cause_events(start, particle, outcome, seconds, is_real);
    }
    if (KIND_HAS(particle.kind, WRAP)) particle.position = wrapped_position(particle);
    if (USES(IMMORTALS)) {
        bool starts_over = all(bvec2(particle.life >= HUGE, particle.age >= AGE_WRAP));
        particle.age -= AGE_WRAP * float(starts_over);
        particle.laps += uint(starts_over);
    }
    return all(bvec3(is_real, !outcome.has_died, !is_ending(particle.slot)));
}

// Does what `simulate` does, after the events of the particle's birth if that comes in this step. A particle that is still waiting
// for its birth only counts the seconds down.
bool live(inout Particle particle, float seconds, bool is_real) {
    bool is_born = JOB != SOURCE_POOL;
    float wait = 0.0;
    if (KIND_HAS(particle.kind, DELAY)) {
        is_born = particle.age <= WAITING;
        wait = mix(-seconds, WAITING - particle.age - seconds, is_born);
        seconds = max(-wait, 0.0);
        particle.age = max(particle.age, 0.0);
    }
    bool keeps_waiting = all(bvec3(wait > 0.0, is_real, !is_ending(particle.slot)));
    is_real = all(bvec2(is_real, wait <= 0.0));
    if ((uint(JOB != SOURCE_POOL) | USED_DELAY) != 0u) {
        if (KIND_HAS(particle.kind, BIRTH_EVENTS)) {
            Outcome birth = NOTHING;
            birth.is_born = true;
            cause_events(particle, particle, birth, seconds, all(bvec2(is_real, is_born)));
        }
        seconds = mix(seconds, first_seconds(particle, seconds), is_born);
    }
    bool survives = simulate(particle, seconds, is_real);
    particle.age = mix(particle.age, WAITING - wait, keeps_waiting);
    return any(bvec2(survives, keeps_waiting));
}

// Steps a particle from the pool. Returns whether it stays.
bool step_existing(inout Particle particle, bool is_real) {
    float seconds = instances[particle.slot].seconds;
    vec3 shift = only_if(!IS_LOCAL(particle), push.shift);
    if (KIND_HAS(particle.kind, FOLLOWS)) {
        carrier = carrier_of(particle);
        particle.position -= carrier.position;
        particle.velocity -= carrier.velocity;
        carrier.position += shift + carrier.velocity * seconds;
        is_real = all(bvec2(is_real, carrier.is_alive));
    } else {
        particle.position += shift;
    }
    bool is_waiting = all(bvec2(KIND_HAS(particle.kind, DELAY), particle.age <= WAITING));
    return live(particle, seconds, all(bvec2(is_real, any(bvec2(particle.age >= 0.0, is_waiting)))));
}

void step_newborn(const Origin origin, const bool is_real) {
    Particle particle = spawn(origin);
    if (KIND_HAS(particle.kind, DELAY)) particle.age = WAITING - (JOB == SOURCE_PARENTS ? DRAW(particle, birth.parent.delay) : 0.0);
    if (live(particle, origin.remaining, is_real)) add_newborn(particle);
}

// Birth number `birth` among all those that the instances asked for.
void step_birth(const uint birth, const bool is_real) {
    uint first = 0u;
    for (uint end = push.request_count; end - first > 1u && emitter_requests[first + 1u].births_before <= birth;) {
        uint middle = (first + end) / 2u;
        if (emitter_requests[middle].births_before <= birth) {
            first = middle;
        } else {
            end = middle;
        }
    }
    step_newborn(origin_from_instance(emitter_requests[first], birth - emitter_requests[first].births_before), is_real);
}

// A parent's request of any size is spawned in batches, one invocation each.
void step_batch(const uint index, const uint batch) {
    uint end = min(requests[index].count, (batch + 1u) * push.batch_size);
    // The request is loaded anew for each child, so that it holds no registers while the child moves.
    for (uint child = batch * push.batch_size; child < end; child++) step_newborn(origin_from_parent(requests[index], child), true);
}
