# The tests that are written in C and C++, under AddressSanitizer. tests/c_api/hosts.rs builds and runs them.
cmake_minimum_required(VERSION 3.18)
project(c_tests C CXX)

find_package(Vulkan REQUIRED)
find_package(Threads REQUIRED)
find_package(ash_particles REQUIRED)

set(CMAKE_C_STANDARD 99)
set(CMAKE_CXX_STANDARD 17)
add_compile_options(-g -fsanitize=address,undefined -fno-sanitize-recover=all -Wall -Wextra -pedantic -Werror)
add_link_options(-fsanitize=address,undefined)

add_library(support STATIC support.c ../../examples/c_host/renderer.c)
target_include_directories(support PUBLIC ../../examples/c_host)
target_link_libraries(support PUBLIC ash_particles::shared Vulkan::Vulkan Threads::Threads m)

foreach(source bad_arguments.c drawing.c lifetime.c owners.cpp)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE support)
endforeach()
target_compile_options(owners PRIVATE -fno-exceptions)
