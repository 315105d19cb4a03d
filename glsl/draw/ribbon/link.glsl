// The points of a pool's ribbons, once they are linked. They lie strand by strand, each from its oldest point to its newest.
// Define LINK_ACCESS as `readonly`, or as nothing.
//
// A workgroup takes GROUP_SIZE points, of which the last is also the first of the next workgroup. So both ends of every segment
// are in one workgroup. Each invocation has a link of its own.
#include "../../state.glsl"
#include "../list/list.glsl"

// The flags of a link, above its record's index. The head of an attached ribbon is the place where its next point would be born,
// and has the record of its newest point.
// An optional point is one that a view may skip. It has two neighbours, and no point between it and the newer one has died.
const uint LINK_IS_OPTIONAL = 1u << 28;
const uint LINK_IS_HEAD = 1u << 29;
const uint LINK_HAS_OLDER = 1u << 30;
const uint LINK_HAS_NEWER = 1u << 31;
const uint RECORD_MASK = LINK_IS_OPTIONAL - 1u;

struct Link {
    // Its place, in the space in which its particles move.
    vec3 place;
    uint record_and_flags;
    // `RibbonPoint.axis`, packed.
    uint axis;
    // The rest is there only if lengths are measured. These are the lengths to the first and the last point of its strand that
    // are in its workgroup, and the numbers of those two invocations in 16 bits each.
    float before;
    float after;
    uint ends;
};

layout(binding = BIND_ARGUMENTS, std430) readonly buffer Arguments { ListArguments points; };
layout(binding = BIND_LINKS, std430) LINK_ACCESS buffer Links { Link links[]; };

// The number of this invocation's point.
uint own_point() {
    return gl_WorkGroupID.x * (GROUP_SIZE - 1u) + gl_LocalInvocationID.x;
}

uint link_of(const uint point) {
    return point + point / (GROUP_SIZE - 1u);
}
