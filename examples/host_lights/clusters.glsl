// The host's clustered lights, as its own surfaces would include them. `main.rs` fills these buffers.

struct PointLight {
    vec3 position;
    float range;
    vec4 color;
};

// The view is cut into cells across the screen, down it, and by distance.
layout(set = 1, binding = 0) uniform Grid {
    vec3 cells;
    float far;
    vec4 ambient;
} grid;
layout(set = 1, binding = 1, std430) readonly buffer Lights { PointLight lights[]; };
// Each cell has a bit for each light that reaches it.
layout(set = 1, binding = 2, std430) readonly buffer Clusters { uint clusters[]; };

vec3 clustered_light(vec3 position, vec3 normal, float wrap, vec2 screen_uv, float depth) {
    vec3 cell = clamp(floor(vec3(screen_uv, depth / grid.far) * grid.cells), vec3(0.0), grid.cells - 1.0);
    vec3 sum = grid.ambient.rgb;
    uint bits = clusters[uint((cell.z * grid.cells.y + cell.y) * grid.cells.x + cell.x)];
    for (; bits != 0u; bits &= bits - 1u) {
        PointLight light = lights[findLSB(bits)];
        vec3 toward = light.position - position;
        float falloff = max(1.0 - dot(toward, toward) / (light.range * light.range), 0.0);
        float facing = max(dot(normal, normalize(toward)) + wrap, 0.0) / (1.0 + wrap);
        sum += light.color.rgb * falloff * falloff * facing;
    }
    return sum;
}
