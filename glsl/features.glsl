// The features that are compiled into a shader. `src/effect/feature.rs` lists them.
#ifndef FEATURES_GLSL
#define FEATURES_GLSL

#include "bindings.glsl"

// Whether a feature is compiled in. `src/shaders/specialize/` removes the branches that this rules out.
// To test for any of several features, join their USED_ macros with `|`: glslang makes invalid code of a constant `||`.
#define USES(feature) (USED_##feature != 0u)

// Joined with `|` to a word of bits that vary between kinds, this makes the word a constant where there is only one kind.
const uint ALL_IF_UNMIXED = USES(MIXED_KINDS) ? 0u : ~0u;

#endif
