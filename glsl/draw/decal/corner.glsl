// A corner of the rectangle on the screen that holds a decal's box. Unlike the box's own faces, that is never cut by the near plane.
#include "../material/corner.glsl"
#include "decal.glsl"

// `number` is 0 to 3.
Corner decal_corner(const Decal decal, const uint number) {
    vec4 box = vec4(1.0, 1.0, -1.0, -1.0);
    for (uint each = 0u; each < 8u; each++) {
        vec3 side = vec3(uvec3(each, each >> 1, each >> 2) & 1u) * 2.0 - 1.0;
        vec4 clip = view.projection * vec4(decal.center + decal.axes * side, 1.0);
        vec2 device = clip.xy / max(clip.w, 1e-20);
        // A box that reaches behind the camera may cover any of the screen.
        box = mix(vec4(min(box.xy, device), max(box.zw, device)), vec4(-1.0, -1.0, 1.0, 1.0), bvec4(clip.w <= 0.0));
    }
    Corner corner = corner_at(decal.center);
    corner.position = vec4(clamp(mix(box.xy, box.zw, bvec2(number & 1u, number >> 1)), -1.0, 1.0), 0.5, 1.0);
    corner.frame = mat3(direction_of(decal.axes[0]), direction_of(decal.axes[1]), direction_of(decal.axes[2]));
    corner.radius = min(length(decal.axes[0]), length(decal.axes[1]));
    return corner;
}
