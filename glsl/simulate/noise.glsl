// The curl of a smooth random vector field. It has no divergence, so particles neither bunch nor thin out.
//
// Each corner of a lattice gives the field a value and a whirl. With values alone the curl would be zero at every corner.
// The eight corners round a point are blended along X, then Y and then Z, which takes fewer operations than weighing each in turn.
#include "../random.glsl"

// What one corner gives a point, or what some corners give it together.
struct Blend {
    vec3 potential;
    vec3 whirl;
    // How the potential differs from one side of the cell to the other, along the axes that have been blended.
    vec3 across_x;
    vec3 across_y;
};

// The hash of a corner starts from the sum of its coordinates, each multiplied by one of these.
const uvec3 LATTICE_FACTORS = uvec3(0x8da6b343u, 0xd8163841u, 0xcb1ab31fu);

// The corner that is on these `sides` of a cell whose first corner has the sum `first`. Its values run from 0 to 1023.
Blend corner_of(const uint first, const uvec3 sides, const vec3 within) {
    uvec3 terms = sides * LATTICE_FACTORS;
    uint key = scramble(first + (terms.x + terms.y + terms.z));
    vec3 value = vec3(uvec3(key, key >> 10, key >> 20) & 1023u);
    return Blend(value + cross(value.yzx, 0.5 * (within - vec3(sides))), value.yzx, vec3(0.0), vec3(0.0));
}

Blend blended(const Blend low, const Blend high, const float weight) {
    return Blend(
        low.potential + (high.potential - low.potential) * weight, low.whirl + (high.whirl - low.whirl) * weight,
        low.across_x + (high.across_x - low.across_x) * weight, low.across_y + (high.across_y - low.across_y) * weight);
}

Blend blended_edge(const uint first, const uvec2 sides, const vec3 within, const vec3 weights) {
    Blend low = corner_of(first, uvec3(0u, sides), within);
    Blend high = corner_of(first, uvec3(1u, sides), within);
    Blend edge = blended(low, high, weights.x);
    edge.across_x = high.potential - low.potential;
    return edge;
}

Blend blended_face(const uint first, const uint side, const vec3 within, const vec3 weights) {
    Blend low = blended_edge(first, uvec2(0u, side), within, weights);
    Blend high = blended_edge(first, uvec2(1u, side), within, weights);
    Blend face = blended(low, high, weights.y);
    face.across_y = high.potential - low.potential;
    return face;
}

vec3 curl_noise(const vec3 point) {
    vec3 cell = floor(point);
    vec3 within = point - cell;
    vec3 weights = within * within * (3.0 - 2.0 * within);
    uvec3 terms = uvec3(ivec3(cell)) * LATTICE_FACTORS;
    uint first = terms.x + terms.y + terms.z;
    Blend low = blended_face(first, 0u, within, weights);
    Blend high = blended_face(first, 1u, within, weights);
    Blend whole = blended(low, high, weights.z);

    vec3 slopes = 6.0 * within * (1.0 - within);
    vec3 by_x = whole.across_x * slopes.x;
    vec3 by_y = whole.across_y * slopes.y;
    vec3 by_z = (high.potential - low.potential) * slopes.z;
    vec3 curl = whole.whirl + vec3(by_y.z - by_z.y, by_z.x - by_x.z, by_x.y - by_y.x);
    // The values should run from −1 to 1. The second term is the curl that they would give if all were 1.
    return curl * (1.0 / 511.5) - (1.0 - 0.5 * (slopes.yzx + slopes.zxy));
}
