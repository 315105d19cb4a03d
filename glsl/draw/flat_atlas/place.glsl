// Where the levels of the atlas lie in its flat copy, which is twice as wide and twice as high.
//
// The top half has the levels from left to right, each half as wide as the one before. Below each lies its mean with the next coarser
// one, which stands in wherever a sampler would mix the two.

// From texels of the atlas's finest level to the texture coordinates of a level in the copy: a factor, and then a summand.
vec4 to_flat_atlas(const vec2 atlas_size, const float level) {
    float nearest = 0.5 * round(2.0 * level);
    float share = exp2(-floor(nearest));
    return vec4(0.5 * share / atlas_size, 1.0 - share, fract(nearest));
}
