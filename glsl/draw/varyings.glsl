// What the corners of a quad tell its pixels, packed: a tiling GPU keeps it in memory for a whole pass.
// Define VARYING as `in` or `out`.

// Where in the quad, from −1 to 1 with Y up; the distance ahead; the inverse of the softness.
layout(location = 0) VARYING vec4 place_distance_hardness;
// For a quad that is filtered: the pixels from its middle along the axes of its `Box`, and half its size along them.
layout(location = 1) noperspective VARYING vec4 footprint;
// Its colour; then the middles of the frame and of the next one, in texels of the atlas, 16 bits each.
layout(location = 2) flat VARYING uvec4 color_frames;
// Pairs of half floats: half a frame's side, and the border that its mip level must keep clear of; that level, and the
// crossfade; half a pixel along each side of the quad, which is 2 long; and `Taps.share`.
layout(location = 3) flat VARYING uvec4 sampling;
// The blend, the kind above it and the progress above that; the id; the age; the row of its parameters.
layout(location = 4) flat VARYING uvec4 identity;
// The light's direction along the quad's own axes, and how much it counts, as half floats.
layout(location = 5) flat VARYING uvec2 to_light_lit;
