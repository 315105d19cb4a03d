#version 450
// Bloom is a chain of ever smaller images, which are then added up again. The last pass adds it and maps the tones.

layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 0) uniform sampler2D blurred;
layout(binding = 1) uniform sampler2D sharp;
layout(binding = 2, rgba16f) writeonly uniform image2D result;
layout(push_constant) uniform Push { uint job; } push;

// As in `post.rs`.
const uint TAKE_BRIGHT = 0u;
const uint ADD_UP = 2u;
const uint FINISH = 3u;

const float BLOOM = 0.085;
// Below this, colours stay as they are.
const float KNEE = 0.55;

float brightest(vec3 color) {
    return max(color.r, max(color.g, color.b));
}

vec3 tone_mapped(vec3 color) {
    // Film and eyes take a very bright colour for white.
    color += 0.035 * max(brightest(color) - 1.0, 0.0);
    return min(color, KNEE) + (1.0 - KNEE) * (1.0 - exp(-max(color - KNEE, 0.0) / (1.0 - KNEE)));
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, imageSize(result)))) return;
    vec2 place = (vec2(pixel) + 0.5) / vec2(imageSize(result));
    vec2 reach = (push.job == FINISH ? 0.0 : push.job == ADD_UP ? 0.75 : 1.0) / vec2(textureSize(blurred, 0));
    vec3 color = textureLod(blurred, place + reach, 0.0).rgb;
    if (push.job != FINISH) {
        color += textureLod(blurred, place - reach, 0.0).rgb + textureLod(blurred, place + vec2(reach.x, -reach.y), 0.0).rgb;
        color = min(0.25 * (color + textureLod(blurred, place - vec2(reach.x, -reach.y), 0.0).rgb), 100.0);
    }
    if (push.job == TAKE_BRIGHT) color *= smoothstep(0.2, 1.6, brightest(color));
    if (push.job == ADD_UP) color = 0.9 * color + texelFetch(sharp, pixel, 0).rgb;
    if (push.job == FINISH) color = tone_mapped(min(texelFetch(sharp, pixel, 0).rgb, 6e4) + BLOOM * color);
    imageStore(result, pixel, vec4(color, 1.0));
}
