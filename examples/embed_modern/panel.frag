#version 450
layout(location = 0) flat in vec4 color;
layout(location = 1) in vec3 place;
layout(location = 0) out vec4 result;

const vec3 EYE = vec3(0.0, 2.0, 12.0);
const vec3 FOG_COLOR = vec3(0.02, 0.025, 0.05);
const float FOG_DENSITY = 0.03;

void main() {
    result = vec4(mix(FOG_COLOR * color.a, color.rgb, exp(-FOG_DENSITY * distance(place, EYE))), color.a);
}
