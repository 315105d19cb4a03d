// One step in the life of a particle, for both paths. They differ only in where records come from and go.
//
// Small choices here and in the included files are made with `mix` and `all` rather than with `?:`, `&&` and
// `if`, which compile to branches. SwiftShader's compile time grows with about the fourth power of the number
// of branches inside a loop.
#include "motion.glsl"

layout(push_constant) uniform StepPush {
    // How far world-space particles move because the host shifted its origin.
    vec3 shift;
    uint pool_limit;
    uint request_limit;
    // Of the instances' requests.
    uint request_count;
    uint birth_count;
    // Which of the two buffers of parents' requests is written.
    uint new_side;
} push;

layout(binding = BIND_REQUESTS, std430) readonly buffer Requests { BirthRequest requests[]; };

// An immortal's age starts over here, or a step would in time be lost in its rounding.
const float AGE_WRAP = 256.0;

// Each path defines these.
void add_request(BirthRequest request);
void add_newborn(Particle particle);

// How many children a trail has had by its parent's `age`.
uint trail_length(float age, uint key, float interval, float jitter) {
    float intervals = age / interval;
    uint even = 2u * uint(intervals / 2.0);
    float odd = float(even + 1u) + jitter_of(key, even + 1u, jitter);
    return even + uint(float(even) < intervals) + uint(odd < intervals);
}

// The children of one kind from a parent that went from `before` to `after`, with `seconds` of the step left.
BirthRequest request_children(uint kind, Particle before, Particle after, Outcome outcome, float seconds) {
    vec4 family = row(kind, ROW_FAMILY);
    uint event = uint(family.x);
    float reach = family.z;
    float lived = after.age - before.age;

    BirthRequest request = BirthRequest(
        after.position, seconds - lived, after.velocity, 0.0, vec3(0.0), 0.0,
        derive(after.id, SALT_CHILDREN + kind), 0u, 0u, owner_of(after.slot, kind),
        pack_color(family.y != 0.0 ? base_color(after) : vec4(1.0)), 0.0, 0u);
    bool has_happened = event == EVENT_DEATH ? outcome.has_died : outcome.has_collided;
    if (event == EVENT_COLLISION) {
        request.position = outcome.collision_position;
        request.velocity = outcome.collision_velocity;
        request.remaining = seconds - (outcome.collision_age - before.age);
        // Tells one collision from the next.
        request.key = derive(request.key, uint(outcome.collision_age * 30.0));
    }
    if (has_happened && request.remaining < reach) {
        request.count = uint(pick(row(kind, ROW_CHILDREN), scramble(request.key)) + 0.5);
    }

    if (USES(USES_TRAILS) && event == EVENT_LIFE) {
        request.interval = row(kind, ROW_CHILDREN).x;
        request.jitter = family.w;
        float earliest = min(before.age + max(seconds - reach, 0.0), after.age);
        request.first_number = trail_length(earliest, request.key, request.interval, request.jitter);
        request.count = trail_length(after.age, request.key, request.interval, request.jitter) - request.first_number;
        request.delay = float(request.first_number) * request.interval - before.age;
        // The parabola through both ends of the parent's way.
        request.position = before.position;
        request.velocity = before.velocity;
        vec3 bent = after.position - before.position - before.velocity * lived;
        request.acceleration = 2.0 * bent / max(lived * lived, 1e-12);
        request.remaining = seconds;
    }
    return request;
}

// Lives through the last `seconds` of the step, giving birth on the way. Returns whether it survives.
bool simulate(inout Particle particle, float seconds, bool has_children) {
    Particle before = particle;
    Outcome outcome = advance(particle, seconds);
    if (CHILD_KINDS > 0u) {
        for (uint index = 0u; index < CHILD_KINDS; index++) {
            float kind = row(particle.kind, LIST_CHILD_KINDS + index).x;
            if (kind < 0.0 || !has_children) break;
            BirthRequest request = request_children(uint(kind), before, particle, outcome, seconds);
            if (request.count > 0u) add_request(request);
        }
    }
    if (USES(USES_IMMORTALS) && particle.life >= HUGE && particle.age >= AGE_WRAP) particle.age -= AGE_WRAP;
    return !outcome.has_died;
}

// Steps a particle from the pool. Returns whether it stays.
bool step_existing(inout Particle particle, bool is_real) {
    float seconds = instances[pace_slot(particle)].seconds;
    bool is_cleared = floatBitsToInt(seconds) < 0;
    if (!USES(USES_LOCAL_SPACE)) particle.position += push.shift;
    bool survives = simulate(particle, abs(seconds), is_real && !is_cleared);
    return survives && !is_cleared;
}

void step_newborn(BirthRequest request, uint index, bool is_real) {
    float remaining;
    Particle particle = spawn(request, index, remaining);
    if (simulate(particle, remaining, is_real) && is_real) add_newborn(particle);
}

// Birth number `birth` among all those that the instances asked for.
void step_birth(uint birth, bool is_real) {
    uint first = 0u;
    for (uint end = push.request_count; end - first > 1u && requests[first + 1u].births_before <= birth;) {
        uint middle = (first + end) / 2u;
        if (requests[middle].births_before <= birth) {
            first = middle;
        } else {
            end = middle;
        }
    }
    step_newborn(requests[first], birth - requests[first].births_before, is_real);
}

// A parent's request of any size is spawned in batches, one invocation each.
void step_batch(uint index, uint batch, uint batch_size) {
    BirthRequest request = requests[index];
    uint end = min(request.count, (batch + 1u) * batch_size);
    for (uint child = batch * batch_size; child < end; child++) step_newborn(request, child, true);
}
