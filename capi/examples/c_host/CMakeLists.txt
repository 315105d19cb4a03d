# cmake -B build -DCMAKE_PREFIX_PATH=<the folder from scripts/package-c> && cmake --build build && build/c_host
cmake_minimum_required(VERSION 3.18)
project(c_host C)

find_package(Vulkan REQUIRED)
find_package(ash_particles REQUIRED)

add_executable(c_host main.c renderer.c)
set_target_properties(c_host PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_link_libraries(c_host PRIVATE ash_particles::ash_particles Vulkan::Vulkan)
