#version 450
// Works out the arguments of a list that is not sorted.
#include "finish.glsl"

layout(local_size_x = 1) in;

layout(binding = BIND_LIST, std430) readonly buffer List { ListCounts counts; };

void main() {
    finish_list(counts);
}
