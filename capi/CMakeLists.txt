# Builds the C library with Cargo. Use it with add_subdirectory, or install it as scripts/package-c does.
cmake_minimum_required(VERSION 3.18)
project(ash_particles VERSION 0.1.0 LANGUAGES NONE)

set(ASH_PARTICLES_RUST_TARGET "" CACHE STRING "The Rust target to cross-compile for, such as x86_64-pc-windows-gnu")
set(ASH_PARTICLES_CARGO_PROFILE c-library CACHE STRING "The Cargo profile to build with")
set(ASH_PARTICLES_CARGO_FLAGS "" CACHE STRING "A list of further arguments for cargo build")
set(ASH_PARTICLES_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "The folder that Cargo builds in")

find_program(ASH_PARTICLES_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH)
if(NOT ASH_PARTICLES_CARGO)
  message(FATAL_ERROR "Building ash-particles from its source needs Rust 1.95 or later, but cargo was not found. "
    "A folder that scripts/package-c has made needs no Rust.")
endif()

set(cargo_flags --locked --package ash-particles-capi --profile ${ASH_PARTICLES_CARGO_PROFILE}
  --target-dir "${ASH_PARTICLES_CARGO_TARGET_DIR}" ${ASH_PARTICLES_CARGO_FLAGS})
if(ASH_PARTICLES_RUST_TARGET)
  set(rust_target ${ASH_PARTICLES_RUST_TARGET})
  list(APPEND cargo_flags --target ${rust_target})
else()
  execute_process(COMMAND "${ASH_PARTICLES_CARGO}" -vV OUTPUT_VARIABLE about)
  if(NOT about MATCHES "host: ([^\r\n]+)")
    message(FATAL_ERROR "${ASH_PARTICLES_CARGO} does not say which system it builds for. Is a Rust toolchain installed?")
  endif()
  set(rust_target ${CMAKE_MATCH_1})
endif()

include(cmake/targets.cmake)
_ash_particles_name_files(${rust_target})
string(REGEX REPLACE "^dev$" debug profile_dir ${ASH_PARTICLES_CARGO_PROFILE})
get_filename_component(built "${ASH_PARTICLES_CARGO_TARGET_DIR}/${ASH_PARTICLES_RUST_TARGET}/${profile_dir}" ABSOLUTE)
set(libraries ${_static} ${_shared} ${_import})
list(TRANSFORM libraries PREPEND "${built}/")

# This runs in every build, since only Cargo knows whether there is anything to do.
add_custom_target(ash_particles_cargo ALL
  COMMAND "${ASH_PARTICLES_CARGO}" build ${cargo_flags}
  BYPRODUCTS ${libraries}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)
_ash_particles_import(${rust_target} "${PROJECT_SOURCE_DIR}/include" "${built}" "${built}")
add_dependencies(ash_particles::static ash_particles_cargo)
add_dependencies(ash_particles::shared ash_particles_cargo)

# A project that merely builds the library does not install it along with itself.
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  list(TRANSFORM _system_libraries PREPEND -l OUTPUT_VARIABLE private_flags)
  list(JOIN private_flags " " private_flags)
  configure_file(cmake/ash_particles.pc.in ash_particles.pc @ONLY)
  configure_file(cmake/ash_particles-config.cmake.in ash_particles-config.cmake @ONLY)
  # Every release keeps all that the earlier ones had.
  include(CMakePackageConfigHelpers)
  write_basic_package_version_file(ash_particles-config-version.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)

  install(DIRECTORY include/ DESTINATION include)
  install(FILES "${built}/${_static}" DESTINATION lib)
  if(_import)
    install(FILES "${built}/${_import}" DESTINATION lib)
    install(PROGRAMS "${built}/${_shared}" DESTINATION bin)
  else()
    install(PROGRAMS "${built}/${_shared}" DESTINATION lib)
  endif()
  install(FILES "${PROJECT_BINARY_DIR}/ash_particles.pc" DESTINATION lib/pkgconfig)
  install(FILES cmake/targets.cmake "${PROJECT_BINARY_DIR}/ash_particles-config.cmake"
    "${PROJECT_BINARY_DIR}/ash_particles-config-version.cmake" DESTINATION lib/cmake/ash_particles)
  install(FILES ../LICENSE-APACHE ../LICENSE-MIT DESTINATION share/doc/ash_particles)
endif()
