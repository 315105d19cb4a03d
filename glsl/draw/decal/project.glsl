// Finds where a pixel of the scene lies in a decal.
#include "../material/coordinates.glsl"
#include "decal.glsl"

// What `project_decal` has found for this pixel.
struct Projected {
    // The point of the scene, in eye space.
    vec3 point;
    Coordinates coordinates;
    // The scene's normal along the decal's right, top and front; and its cosine toward the camera.
    vec3 normal;
    float cosine;
    // How much of the decal shows here, and a bit for each of the pixel's samples that it covers.
    float share;
    int samples;
};

Projected projected;

vec3 scene_point(const ivec2 pixel, const int sample_index) {
    return point_at(pixel, min(scene_distance(clamp(pixel, ivec2(0), view.size - 1), sample_index), 1e8));
}

// The step along the surface to the next pixel. It is taken on whichever side is more likely the same surface, which the hardware's
// derivatives would not do.
vec3 step_on_scene(const ivec2 pixel, const ivec2 offset, const int sample_index) {
    vec3 ahead = scene_point(pixel + offset, sample_index) - projected.point;
    vec3 behind = projected.point - scene_point(pixel - offset, sample_index);
    bvec2 is_there = bvec2(all(lessThan(pixel + offset, view.size)), all(greaterThanEqual(pixel, offset)));
    return mix(behind, ahead, bvec3(mix(is_there.x, abs(ahead.z) < abs(behind.z), all(is_there))));
}

// Fills in `projected`. Returns false if the scene lies outside the decal at this pixel.
bool project_decal() {
    Decal decal = decal_in(load_head(v_entry), v_entry);
    vec3 squares = vec3(dot(decal.axes[0], decal.axes[0]), dot(decal.axes[1], decal.axes[1]), dot(decal.axes[2], decal.axes[2]));
    ivec2 pixel = ivec2(gl_FragCoord.xy) - view.corner;
    projected.samples = 0;
    for (int index = 0; index < SAMPLES; index++) {
        vec3 point = scene_point(pixel, index);
        bool is_inside = all(lessThan(abs((point - decal.center) * decal.axes), squares));
        // The first sample that is inside stands for all.
        projected.point = mix(projected.point, point, bvec3(projected.samples == 0));
        projected.samples |= int(is_inside) << index;
    }
    if (projected.samples == 0) return false;

    vec3 place = (projected.point - decal.center) * decal.axes / squares;
    vec3 right = step_on_scene(pixel, ivec2(1, 0), findLSB(projected.samples));
    vec3 down = step_on_scene(pixel, ivec2(0, 1), findLSB(projected.samples));
    vec2 to_uv = vec2(0.5, -0.5) / squares.xy;
    projected.coordinates = Coordinates(uv_of(place.xy), (right * decal.axes).xy * to_uv, (down * decal.axes).xy * to_uv);

    vec3 ray = ray_through(projected.point);
    vec3 normal = direction_of(cross(direction_of(right), direction_of(down)));
    projected.cosine = abs(dot(normal, ray));
    projected.normal = faceforward(normal, ray, normal) * decal.axes * inversesqrt(squares);
    float by_angle = clamp((projected.normal.z - decal.cosines.y) / max(decal.cosines.x - decal.cosines.y, 1e-6), 0.0, 1.0);
    // It also fades over the last quarter of the way to the box's front and back, so that no slope shows a cut.
    projected.share = by_angle * min(4.0 * (1.0 - abs(place.z)), 1.0);
    return true;
}
