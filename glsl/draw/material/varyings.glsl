// What the corners of a particle tell its pixels. Define VARYING as `in` or `out`.
//
// A pipeline passes only those that its fragment shader reads: `src/shaders/varyings.rs` removes the others. For that to work,
// the fragment shader must read each behind a test of constants, and the stage before it must write each one whole.
#include "../forms.glsl"

// Whether the corners work out the place in the atlas, which leaves a pixel nothing to do but one sample.
const bool HAS_ATLAS_PLACE = SHADING == SHADING_TEXTURED;
// Whether the material takes anything from the host's scene, has maps, or draws to a target of data.
const bool IS_SHADED = (SCENE | CONTENT | EXTRAS & EXTRA_MAPS) != 0u;
// A mip level beyond any that an atlas has.
const float NO_SPRITE = 16.0;

// For a quad, this is the place in it, from −1 to 1 with Y up. For a mesh it is the texture coordinates, and for a ribbon X counts
// the tiles along it. With HAS_ATLAS_PLACE it is the place in the atlas instead.
layout(location = 0, component = 0) VARYING vec2 v_place;
// The distance ahead of the camera.
layout(location = 0, component = 2) VARYING float v_ahead;
// How far this is from the middle of a thin quad or a ribbon, along it and across it; and then half its length and its width.
// These are pixels times the W of clip space, so that they are linear on the screen once they are divided by that.
layout(location = 1) VARYING vec4 v_footprint;
// `src/shaders/varyings.rs` makes this flat for a list that has only quads.
layout(location = 2) VARYING vec4 v_color;
// The border of the frame that its mip level must keep clear of, as a float. Then pairs of half floats: that level, and the
// crossfade; half a pixel along each side of the quad, which is 2 long; and `Taps.share`.
// With HAS_ATLAS_PLACE it has the floats of the least and the greatest place that may be sampled.
layout(location = 3) flat VARYING uvec4 v_sampling;
// With HAS_ATLAS_PLACE, the mip level. It is NO_SPRITE for a particle with no sprite.
layout(location = 4, component = 0) flat VARYING float v_level;
// The inverse of the softness.
layout(location = 4, component = 1) flat VARYING float v_hardness;
layout(location = 4, component = 2) flat VARYING float v_dissolve_edge;
// The `shadow_lift`; or on a target of data, the particle's radius.
layout(location = 4, component = 3) flat VARYING float v_reach;
// Its handle, as in `list/rows.glsl`. The top four bits have its blend, and above that its `extras`.
// The lowest bit is set if `v_footprint` counts.
layout(location = 5, component = 0) flat VARYING uint v_entry;
// `Style.pixels`, in 16 bits each.
layout(location = 5, component = 1) flat VARYING uint v_pixel_grid;
// Its frame and the next one, as in `atlas.glsl`.
layout(location = 5, component = 2) flat VARYING uvec2 v_frames;
// What `pack_identity` makes.
layout(location = 6) flat VARYING uvec4 v_identity;
layout(location = 7, component = 0) VARYING float v_dissolve;
// For an effect's own code: the share of a ribbon from its head, the progress, and the cosine toward the camera.
layout(location = 7, component = 1) VARYING vec3 v_shares;
// The way to the sun along the sprite's right, top and front; and how much the light counts.
layout(location = 8) VARYING vec4 v_sun;
// The X and Y of its place in eye space.
layout(location = 9, component = 0) VARYING vec2 v_eye_place;
// The cosine between its normal and the line of sight. It keeps its sign, so that it passes through 0 at the outline of a mesh.
layout(location = 9, component = 2) VARYING float v_cosine;
// The light from the sprite's right, top, front, left and bottom. The last number of the first three has that from its back.
layout(location = 10) VARYING vec4 v_sides[5];
// The front of the sprite in eye space, which is the normal of a mesh. Only an effect's own shading reads it.
layout(location = 15) VARYING vec3 v_front;
