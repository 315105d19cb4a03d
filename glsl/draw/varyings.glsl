// What the corners of a quad tell its pixels, packed: a tiling GPU keeps it in memory for a whole pass.
// Define VARYING as `in` or `out`.

// Where in the quad, from −1 to 1 with Y up; the distance ahead; the inverse of the softness.
layout(location = 0) VARYING vec4 place_distance_hardness;
// For a quad that is filtered: the pixels from its middle along the axes of its `Box`, and half its size along them.
layout(location = 1) noperspective VARYING vec4 footprint;
// Its colour; then its frame and the next one, as in `atlas.glsl`.
layout(location = 2) flat VARYING uvec4 color_frames;
// The border of the frame that its mip level must keep clear of, as a float. Then pairs of half floats: that level, and the
// crossfade; half a pixel along each side of the quad, which is 2 long; and `Taps.share`.
layout(location = 3) flat VARYING uvec4 sampling;
// The blend, the kind above it and the progress above that; the id; the age; the row of its parameters.
layout(location = 4) flat VARYING uvec4 identity;
// The light's direction along the quad's own axes, and how much it counts, as half floats.
layout(location = 5) flat VARYING uvec2 to_light_lit;

#ifdef ANY_FORM
// In place of the flat colour.
layout(location = 6) VARYING vec4 smooth_color;
// A mesh's place in its sprite. For a ribbon: the tiles along it; the distance from its middle, its half width and that
// of a pixel. Either leaves the first two of `place_distance_hardness` free, and a ribbon has there the light's
// direction along its side and its front.
layout(location = 7) VARYING vec4 surface;
// The dissolve's threshold, the share of a ribbon from its head, the progress, and the cosine toward the camera.
layout(location = 8) VARYING vec4 shares;
// `Quad.pixels`; then the form, and above it the dissolve's edge.
#ifndef SHADED
layout(location = 9) flat VARYING uvec2 style;
#else
// Two more words: the first of its MAP_ROWS, which it has if bit 2 of the form is set; and its `shadow_lift`, or on a target of
// data its radius.
layout(location = 9) flat VARYING uvec4 style;
// The light from the sprite's right, top, front, left and bottom. The last of each holds that from its back, and then
// the X and Y of its place. With no `footprint` of their own, ribbons and meshes have there the way to the sun.
layout(location = 10) VARYING vec4 sides[5];
#endif
#endif
