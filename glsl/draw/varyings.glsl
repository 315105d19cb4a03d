// What the corners of a quad tell its pixels. Define VARYING as `in` or `out`.

// Where in the quad, from −1 to 1 with Y up; the distance ahead; the inverse of the softness.
layout(location = 0) VARYING vec4 place_distance_hardness;
layout(location = 1) flat VARYING vec4 color;
// The middles of the frame and of the next one, in texels of the atlas.
layout(location = 2) flat VARYING vec4 frames;
// Half a frame's side, how far from its middle it can be sampled, the mip level, and the crossfade.
layout(location = 3) flat VARYING vec4 sampling;
// The light's direction along the quad's own axes, and how much it counts.
layout(location = 4) flat VARYING vec4 to_light_lit;
// The blend, the kind above it and the progress above that; the id; the age; the row of its parameters.
layout(location = 5) flat VARYING uvec4 identity;
// For a quad that is filtered: the pixels from its middle along the axes of its `Box`, and half its size along them.
layout(location = 6) noperspective VARYING vec4 footprint;
// Half a pixel along each side of the quad, which is 2 long; and `Taps.share`.
layout(location = 7) flat VARYING vec4 taps;
