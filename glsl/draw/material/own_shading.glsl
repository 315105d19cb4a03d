// The call of an effect's own `shade` function, and what that is told of a pixel.

// `src/shaders/link.rs` gives this its body, as in `hooks.glsl`.
void run_shade() { hook_parameter(0u); hook_sample(); }

// The right, top and front of the sprite at this pixel, in eye space. The first two are where `place` grows along the surface.
mat3 sprite_frame(const vec2 place) {
    if (FORM == FORM_DECAL) {
        mat3 axes = decal_in(load_head(v_entry), v_entry).axes;
        return mat3(direction_of(axes[0]), direction_of(axes[1]), direction_of(axes[2]));
    }
    vec3 front = direction_of(v_front);
    vec3 right = dFdx(eye_point());
    vec3 down = dFdy(eye_point());
    mat2x3 duals = mat2x3(cross(down, front), cross(front, right)) * sign(dot(cross(right, down), front));
    // A step from pixel to pixel may be tiny, so this scales it up before its square is taken.
    duals /= max(length(right) + length(down), 1e-20);
    vec2 dx = dFdx(place);
    vec2 dy = dFdy(place);
    return mat3(direction_of(duals * vec2(dx.x, dy.x)), direction_of(duals * vec2(dx.y, dy.y)), front);
}

// `normal` is in eye space, and `scene` is how far ahead the scene is.
void export_surface(const vec3 normal, const float scene) {
    mat3 to_eye = mat3(view.to_eye);
    vec3 point = eye_point();
    hook_world_position = view.origin + (point - view.to_eye[3].xyz) * to_eye;
    hook_normal = direction_of(normal) * to_eye;
    hook_to_camera = -ray_through(point) * to_eye;
    hook_depth = point.z;
    hook_scene_depth = scene;
    hook_screen_uv = pixel_of(view.projection * vec4(point, 1.0)) / vec2(view.size);
}

vec4 shade_by_hook(const vec2 place, const vec4 premultiplied) {
    hook_uv = uv_of(place);
    hook_color = vec4(premultiplied.rgb / max(premultiplied.a, 1e-9), premultiplied.a);
    hook_age = uintBitsToFloat(v_identity.x);
    hook_id = v_identity.y;
    hook_kind = v_identity.w & 0xffffu;
    hook_along = v_shares.x;
    hook_progress = v_shares.y;
    hook_facing = v_shares.z;
    parameter_row = v_identity.z;
    if ((SHADE_READS & READS_OWN_DATA) != 0u) {
        hook_data = uintBitsToFloat(rows[own_data_row(row_of(v_entry))]);
        hook_index = rows[own_data_row(row_of(v_entry)) + 1u].x;
    }
    run_shade();
    vec4 straight = max(hook_color, 0.0);
    return vec4(straight.rgb, 1.0) * straight.a;
}
