# cmake -B build -DCMAKE_PREFIX_PATH=<the folder from scripts/package-c> && cmake --build build && build/cpp_host
# It needs volk, VMA, glm and GLFW. If VMA's header is not found, give its folder as -DVMA_INCLUDE_DIR=...
cmake_minimum_required(VERSION 3.18)
project(cpp_host CXX)

find_package(ash_particles REQUIRED)
find_package(glfw3 REQUIRED)
find_package(glm REQUIRED)
find_path(VOLK_INCLUDE_DIR volk.h PATH_SUFFIXES volk Volk REQUIRED)
find_path(VMA_INCLUDE_DIR vk_mem_alloc.h PATH_SUFFIXES vma REQUIRED)

add_executable(cpp_host main.cpp renderer.cpp libraries.cpp)
set_target_properties(cpp_host PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF)
target_include_directories(cpp_host SYSTEM PRIVATE "${VOLK_INCLUDE_DIR}" "${VMA_INCLUDE_DIR}")
target_compile_definitions(cpp_host PRIVATE VK_NO_PROTOTYPES GLM_FORCE_DEPTH_ZERO_TO_ONE)
target_link_libraries(cpp_host PRIVATE ash_particles::shared glfw glm::glm ${CMAKE_DL_LIBS})
