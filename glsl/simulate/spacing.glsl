// Which place an evenly spaced birth takes.
#ifndef SPACING_GLSL
#define SPACING_GLSL

// A birth's position among those of its source.
struct Rank {
    uint number;
    // How many births its burst has, or 0 if it is of a stream.
    uint total;
    // How many more the burst would have had, but for a level of detail or a budget.
    uint left_out;
};

// Births take `places` places in turn, or new ones without end if that is 0. A burst that was thinned takes every nth of the
// places that it would have filled. With `has_two_ends`, as on a line, the last of those is among them.
uint place_in_turn(const Rank rank, const uint places, const bool has_two_ends) {
    float ends = float(has_two_ends);
    float filled = float(min(rank.total + rank.left_out, places));
    float thinned = (float(rank.number) * (filled - ends) + 0.25) / max(float(rank.total) - ends, 1.0) + 0.5 * ends;
    uint in_turn = mix(rank.number, rank.number % max(places, 1u), places > 0u);
    return mix(in_turn, uint(max(min(thinned, filled - 1.0), 0.0)), all(bvec2(rank.left_out > 0u, places != rank.total)));
}

#endif
