#version 450
// Pulls the corners of a list's quads; or with ANY_FORM, of whatever it holds. SHADED adds the host's scene, and maps.
#include "list.glsl"
#include "quads.glsl"
#include "corner.glsl"
#ifdef ANY_FORM
#include "form_corner.glsl"
#endif

layout(binding = BIND_ARGUMENTS, std430) readonly buffer Arguments { ListArguments list; };
layout(binding = BIND_ORDER, std430) readonly buffer Order { uint order[]; };

layout(push_constant) uniform SpritePush {
    uint is_sorted;
    uint shows_overdraw;
    float scale;
} push;

// So dim that some forty layers saturate red, and many more green and blue.
const vec4 OVERDRAW_COLOR = vec4(0.025, 0.006, 0.0015, 1.0);

void main() {
    uint count = list.count;
    uint place = uint(gl_InstanceIndex) * list.instance_size + uint(gl_VertexIndex) / 4u % QUADS_IN_INSTANCE;
    uint entry = HAS_FORM(FORM_MESH) ? place / list.patches : place;
    uint last = min(entry, count - 1u);
    uint sorted = order[last * push.is_sorted];
    uint first = mix(last, sorted, bool(push.is_sorted)) * list.quad_rows;
    Quad quad = load_quad(first);

    if (entry >= count) quad.right = quad.up = vec3(0.0);
    if (SHADING == SHADING_PLAIN) {
        quad.color = mix(quad.color, OVERDRAW_COLOR, float(push.shows_overdraw));
        quad.blend += push.shows_overdraw * (BLEND_ADDITIVE - quad.blend);
    }
    uint corner = uint(gl_VertexIndex) & 3u;
    // An octagon's other four vertices are numbered after those of all the quads.
    float end = float(list.first_index != 0u) * mix(1.0, -1.0, uint(gl_VertexIndex) >= 4u * QUADS_IN_INSTANCE);
    float margin = JOB == PASS_SMALL ? 0.0 : view.edge_margin;
#ifdef ANY_FORM
    if (quad.form < FORM_SEGMENT) set_corner(quad, corner, end, push.scale, margin);
    if (HAS_FORM(FORM_SEGMENT)) {
        if (quad.form == FORM_SEGMENT) set_segment_corner(quad, corner, push.scale, margin);
    }
    if (HAS_FORM(FORM_MESH)) {
        if (quad.form == FORM_MESH) set_mesh_corner(quad, place % list.patches, corner);
    }
    if (SHADING == SHADING_PLAIN) smooth_color = mix(smooth_color, OVERDRAW_COLOR, float(push.shows_overdraw));
#ifdef SHADED
    if (entry >= count) quad.lit = 0.0;
    set_light(quad);
#endif
    if (entry >= count) gl_Position = vec4(0.0, 0.0, 0.0, 1.0);
#else
    set_corner(quad, corner, end, push.scale, margin);
#endif

    if (JOB == PASS_SMALL) {
        // The small target is rounded up to whole pixels, so the view does not quite fill it.
        vec2 size = vec2(view.size) / push.scale;
        gl_Position.xy = (gl_Position.xy + gl_Position.w) * (size / ceil(size - 1e-2)) - gl_Position.w;
        // As in `reject.frag`.
        gl_Position.z = mix(gl_Position.z, gl_Position.w - gl_Position.z, view.reversal);
    }
}
