// The meshes in the buffer of arrays. `src/asset/mesh/packed.rs` says how each is laid out.
layout(binding = BIND_ARRAYS, std430) readonly buffer Arrays { uint mesh_words[]; };

// How many pairs of triangles the mesh at a block has.
uint patches_of(const uint block) {
    return mesh_words[block * BLOCK_WORDS];
}

// The first of the PATCH_WORDS of one of those pairs.
uint patch_start(const uint block, const uint number) {
    return block * BLOCK_WORDS + mesh_words[block * BLOCK_WORDS + 1u] + number * PATCH_WORDS;
}
