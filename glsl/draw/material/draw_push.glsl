// What holds for all the corners of one draw of a list.
layout(push_constant) uniform DrawPush {
    uint shows_overdraw;
    // How many of the view's pixels lie along one of the target's.
    float scale;
    // Which of its list's batches a draw of meshes is.
    uint batch;
} push;

// So dim that some forty layers saturate red, and many more green and blue.
const vec4 OVERDRAW_COLOR = vec4(0.025, 0.006, 0.0015, 1.0);

// How far from a pixel's middle the target's samples lie.
float edge_margin() {
    return JOB == PASS_SMALL ? 0.0 : view.edge_margin;
}

// Does what `emit_corner` does, for whatever this draw's target is.
void emit_to_target(Corner corner, Style style, const uint handle) {
    if (SHADING == SHADING_PLAIN) {
        style.color = mix(style.color, OVERDRAW_COLOR, bvec4(push.shows_overdraw));
        style.blend = mix(style.blend, BLEND_ADDITIVE, bool(push.shows_overdraw));
    }
    if (JOB == PASS_SMALL) {
        // The small target is rounded up to whole pixels, so the view does not quite fill it.
        vec2 size = vec2(view.size) / push.scale;
        vec4 position = corner.position;
        corner.position.xy = (position.xy + position.w) * (size / ceil(size - 1e-2)) - position.w;
        // Its depth always grows with distance, as `offscreen/reject.frag` writes it.
        corner.position.z = mix(position.z, position.w - position.z, view.reversal);
    }
    emit_corner(corner, style, handle);
}
