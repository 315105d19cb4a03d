// The particles of one pool that a view may see: all of them, or those that `select.comp` has listed.
#define POOL_ACCESS readonly
#include "../../indirect.glsl"
#include "../../pool.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_SOURCE, std430) readonly buffer Source {
    IndirectCount source;
    uint selected[];
};

// As in `simulate/step.comp`, spare invocations repeat the last one's work rather than leave early.
uint record_of(const uint index, const uint is_selected) {
    uint count = source.points.x;
    uint record = min(index, max(count, 1u) - 1u);
    // Not a branch on the push constant alone, for which old lavapipe would compile the shader again each time.
    if (all(bvec2(is_selected, record < count))) record = selected[record];
    return record;
}
