#version 450
// The CPU has worked out all there is to a corner.
layout(location = 0) in vec4 position;
layout(location = 1) in vec4 color_in;
layout(location = 2) in vec4 place_in;
layout(location = 0) out vec4 color;
layout(location = 1) out vec2 place;

void main() {
    gl_Position = position;
    color = color_in;
    place = place_in.xy;
}
