// What holds for all the corners of one draw of a list.
layout(push_constant) uniform DrawPush {
    // The width and the height of one of the target's pixels, in clip space.
    vec2 pixel_in_clip;
    // The share of the small target that the view fills. That target is rounded up to whole pixels.
    vec2 filled_share;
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
    if (SHOWS_OVERDRAW != 0u) {
        style.color = OVERDRAW_COLOR;
        style.blend = BLEND_ADDITIVE;
    }
    if (JOB == PASS_SMALL) {
        vec4 position = corner.position;
        corner.position.xy = (position.xy + position.w) * push.filled_share - position.w;
        // Its depth always grows with distance, as `offscreen/reject.frag` writes it.
        corner.position.z = mix(position.z, position.w - position.z, view.reversal != 0.0);
    }
    emit_corner(corner, style, handle);
}
