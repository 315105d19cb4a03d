#version 450
// Works out the arguments of a list that is not sorted.
#include "finish.glsl"

layout(local_size_x = 1) in;

void main() {
    finish_list();
}
