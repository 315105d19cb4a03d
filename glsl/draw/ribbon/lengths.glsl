// Where a point lies along its strand, from the lengths that `link.comp` measured within each workgroup.

// How much of the workgroup's first strand lies before the workgroup and how much of its last one after, and that one's last link.
shared vec2 lengths_beyond;
shared uint last_link_beyond;

// Follows the strands at the workgroup's two ends through the other workgroups. One invocation calls it.
void look_beyond() {
    const uint LAST = GROUP_SIZE - 1u;
    vec2 sums = vec2(0.0);
    for (uint link = gl_WorkGroupID.x * GROUP_SIZE; (links[link].record_and_flags & LINK_HAS_OLDER) != 0u;) {
        sums.x += links[link - 1u].before;
        if ((links[link - 1u].ends & 0xffffu) != 0u) break;
        link -= GROUP_SIZE;
    }
    uint link = gl_WorkGroupID.x * GROUP_SIZE + LAST;
    while ((links[link].record_and_flags & LINK_HAS_NEWER) != 0u) {
        sums.y += links[link + 1u].after;
        link += 1u + (links[link + 1u].ends >> 16);
    }
    lengths_beyond = sums;
    last_link_beyond = link;
}

// How many of the sprite's tiles lie between the strand's head and this invocation's point, and the share of the strand that does.
vec2 tiles_and_share(const Particle particle) {
    Link link = links[gl_GlobalInvocationID.x];
    uvec2 ends = uvec2(link.ends & 0xffffu, link.ends >> 16);
    bvec2 goes_on = equal(ends, uvec2(0u, GROUP_SIZE - 1u));
    vec2 lengths = vec2(link.before, link.after) + mix(vec2(0.0), lengths_beyond, goes_on);
    float along = lengths.y / max(lengths.x + lengths.y, 1e-20);

    // Counted from where the emitter has come to, the tiles stay where they were laid. The points of a parent's trail have travelled 0.
    uint newest = links[mix(gl_WorkGroupID.x * GROUP_SIZE + ends.y, last_link_beyond, goes_on.y)].record_and_flags;
    vec4 band = band_of(particle);
    bool is_at_emitter = all(bvec2((newest & LINK_IS_HEAD) != 0u, band.x == float(point_of(particle).strand)));
    float travelled = mix(uintBitsToFloat(load_record(newest & RECORD_MASK).state.z), band.z, is_at_emitter);
    RibbonKeys ribbon = kinds[particle.kind].look.ribbon;
    float tiles = ribbon.has_tile ? lengths.y / (ribbon.tile * drawn_scale(particle)) - travelled : along;
    return vec2(tiles - fract(ribbon.scroll * instances[particle.slot].time), along);
}
