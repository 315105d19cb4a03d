// How each point of a ribbon is joined to its neighbours in one view. Define LINK_ACCESS as `readonly`, or as nothing.
#include "../state.glsl"

// What a link can lead to, but for another point's record.
const uint NO_POINT = ~0u;
const uint THE_EMITTER = ~1u;
const uint THE_PARENT = ~2u;

// How far along the band a point has looked toward the head, and the length up to there.
struct Jump {
    uint end;
    float distance;
};

// Places are in eye space. The next point is the newer one.
struct Link {
    vec3 place;
    uint next;
    vec3 next_place;
    uint previous;
    // Measuring goes to and fro between the two, and ends in the first with a jump to the newest point. That point
    // needs none itself, so its own first holds the length from the tail.
    Jump jumps[2];
};

layout(binding = BIND_LINKS, std430) LINK_ACCESS buffer Links { Link links[]; };

bool is_point(const uint link) {
    return link < THE_PARENT;
}

// The share of the way to the next point that a band's tail has drawn in. It has come all the way when it dies.
float drawn_in(const Particle tail, const Particle next) {
    return clamp(1.0 - (tail.life - tail.age) / max(whole_age(tail) - whole_age(next), 1e-9), 0.0, 1.0);
}

// How far an instance's own ribbon has come: the strand that is being born or −1, the next order, and `RibbonPoint.travelled`.
vec4 band_of(const Particle particle) {
    return instance_rows[instances[particle.slot].ribbon_row + particle.kind_number];
}
