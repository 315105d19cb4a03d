#version 450
// Lays the particles that were blended in an image of floats over the host's image, pixel for pixel.
#include "../bindings.glsl"

layout(binding = BIND_FLOAT_LAYER) uniform sampler2D float_layer;

layout(location = 0) out vec4 result;

void main() {
    result = texelFetch(float_layer, ivec2(gl_FragCoord.xy), 0);
}
