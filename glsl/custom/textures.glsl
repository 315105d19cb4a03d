// Comes before the code of an effect that has textures. `docs/custom-glsl.md` describes what is public here.

struct Texture {
    vec4 hook_row;
};

// The linker puts the function of `sample_texture.glsl` in the place of this one.
void hook_sample() {}

vec4 hook_texel_at(Texture picture, vec2 uv, vec2 footprint, float level) {
    hook_texture = picture.hook_row;
    hook_texture_uv = uv;
    hook_texture_footprint = footprint;
    hook_texture_level = level;
    hook_sample();
    return hook_texel;
}

vec4 particle_texture(Texture picture, vec2 uv, float level) {
    return hook_texel_at(picture, uv, vec2(0.0), level);
}

vec4 particle_texture(Texture picture, vec2 uv) {
#if hook_IS_SHADE
    return hook_texel_at(picture, uv, max(abs(dFdx(uv)), abs(dFdy(uv))), 0.0);
#else
    return particle_texture(picture, uv, 0.0);
#endif
}
