#version 450
layout(location = 0) in vec4 position_age_in;
layout(location = 1) in vec4 velocity_life_in;
layout(location = 0) out vec4 position_age;
layout(location = 1) out vec4 velocity_life;

void main() {
    position_age = position_age_in;
    velocity_life = velocity_life_in;
}
