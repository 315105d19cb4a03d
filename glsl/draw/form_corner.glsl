// A corner of a ribbon's segment, or of a mesh's patch.
#include "../rotation.glsl"
#include "forms.glsl"

// `src/asset/mesh/patches.rs` says what these mean.
struct PatchCorner {
    vec3 position;
    uint face_normal;
    vec2 uv;
    uint normal;
    uint color;
};

layout(binding = BIND_PATCHES, std430) readonly buffer Patches { PatchCorner corners[]; };

void place_corner(const Quad quad, const vec3 point, const vec2 spare) {
    gl_Position = view.projection * vec4(point, 1.0);
    place_distance_hardness = vec4(spare, point.z, 1.0 / max(quad.softness, 1e-6));
}

// The band reaches the samples of every pixel that it touches, and each takes the share that it covers. So its edges are
// smooth, and it keeps its light however thin it is. `scale` and `margin` are as for a quad.
void set_segment_corner(const Quad quad, const uint corner, const float scale, const float margin) {
    Section section = load_section(quad.extras, corner >> 1);
    vec3 across = direction_of(section.side);
    vec3 ray = ray_through(section.center);
    float foreshortening = max(length(cross(across, ray)), 0.25);
    float pixel = float(quad.blend != BLEND_OPAQUE) * abs(pixel_at(section.center.z)) * scale / foreshortening;
    float offset = (float(corner & 1u) * 2.0 - 1.0) * (length(section.side) + (0.5 + margin) * pixel);
    vec3 front = direction_of(across * dot(across, ray) - ray);

    start_corner(quad);
    place_corner(quad, section.center + across * offset, vec2(dot(view.to_light, across), dot(view.to_light, front)));
    smooth_color = section.color;
    surface = vec4(section.tiles, offset, length(section.side), pixel);
    shares.xyz = vec3(section.dissolve, section.along, section.progress);
    to_light_lit.y = packHalf2x16(vec2(0.0, quad.lit));
#ifdef SHADED
    // A sprite's left is toward the head.
    vec3 tailward = faceforward(cross(across, front), quad.up, cross(across, front));
    corner_surface = LitPoint(section.center + across * offset, section.center + across * (0.5 * offset), mat3(tailward, -across, front), length(section.side));
#endif
}

// The sprite's right and top on a patch, at right angles to the normal.
mat3 mesh_frame(const uint first_corner, const mat3 axes, const vec3 normal) {
    mat2x3 along = mat2x3(0.0);
    if (HAS_FORM(FORM_MAPS)) {
        PatchCorner origin = corners[first_corner];
        mat2x3 edges = mat2x3(corners[first_corner + 1u].position - origin.position, corners[first_corner + 2u].position - origin.position);
        mat2 steps = mat2(corners[first_corner + 1u].uv - origin.uv, corners[first_corner + 2u].uv - origin.uv);
        along = axes * edges * mat2(steps[1].y, -steps[0].y, -steps[1].x, steps[0].x) * sign(determinant(steps));
    }
    vec3 right = direction_of(along[0]) + 1e-3 * mix(vec3(1.0, 0.0, 0.0), vec3(0.0, 1.0, 0.0), bvec3(abs(normal.x) > 0.7));
    right = direction_of(right - normal * dot(right, normal));
    return mat3(right, faceforward(cross(normal, right), along[1], cross(normal, right)), normal);
}

// `number` counts the patches of the entry. A triangle that is not to be drawn is given no area: its one corner of its own
// goes onto the edge that it shares.
void set_mesh_corner(const Quad quad, const uint number, const uint corner) {
    MeshPart part = load_part(quad.extras);
    mat3 axes = part.axes;
    // The inverse transpose, since the axes are at right angles.
    mat3 to_normal = mat3(axes[0] / dot(axes[0], axes[0]), axes[1] / dot(axes[1], axes[1]), axes[2] / dot(axes[2], axes[2]));
    float outward = part.is_back ? -1.0 : 1.0;
    uint first_corner = 4u * (part.first_patch + min(number, part.patches - 1u));
    vec3 face = outward * to_normal * unpack_direction(corners[first_corner + corner].face_normal);
    bool is_turned_away = dot(face, ray_through(part.origin + axes * corners[first_corner + corner].position)) > 0.0;
    bool is_dropped = any(bvec2(number >= part.patches, all(bvec2(is_turned_away, corner % 3u == 0u))));

    PatchCorner own = corners[first_corner + (is_dropped ? 1u : corner)];
    vec3 point = part.origin + axes * own.position;
    vec3 normal = outward * direction_of(to_normal * unpack_direction(own.normal) * length(axes[0]));
    vec4 color = unpackUnorm4x8(own.color);
    vec3 light = mix(vec3(1.0), view.ambient + view.light * max(dot(normal, view.to_light), 0.0), quad.lit);

    start_corner(quad);
    place_corner(quad, point, vec2(0.0));
#ifdef SHADED
    light = vec3(1.0);
    to_light_lit.y = packHalf2x16(vec2(0.0, quad.lit));
    corner_surface = LitPoint(point, point, mesh_frame(first_corner, axes, normal), 0.6 * quad.thickness);
#endif
    smooth_color = quad.color * color * color * vec4(light, 1.0);
    surface.xy = own.uv;
    shares.w = abs(dot(normal, ray_through(point)));
}
