# Defines the imported targets, both for an installed folder and for a build from the checkout.
#   ash_particles::static, ash_particles::shared   The two libraries. Each brings the folder of the headers.
#   ash_particles::ash_particles                   The static one.
# The headers need Vulkan's, which a renderer has already. Neither library links Vulkan.

# Sets the names of the files that Cargo makes for a Rust target, and the system's libraries that the static one needs.
macro(_ash_particles_name_files rust_target)
  set(_static libash_particles_c.a)
  set(_shared libash_particles_c.so)
  set(_import "")
  set(_system_libraries pthread dl m)
  if("${rust_target}" MATCHES "windows")
    set(_shared ash_particles_c.dll)
    set(_import libash_particles_c.dll.a)
    set(_system_libraries ws2_32 userenv ntdll dbghelp)
    if("${rust_target}" MATCHES "msvc")
      set(_static ash_particles_c.lib)
      set(_import ash_particles_c.dll.lib)
    endif()
  elseif("${rust_target}" MATCHES "apple")
    set(_shared libash_particles_c.dylib)
    set(_system_libraries "")
  elseif("${rust_target}" MATCHES "android")
    set(_system_libraries dl log m)
  endif()
endmacro()

function(_ash_particles_import rust_target include_dir library_dir dll_dir)
  _ash_particles_name_files(${rust_target})
  add_library(ash_particles::static STATIC IMPORTED GLOBAL)
  set_target_properties(ash_particles::static PROPERTIES
    IMPORTED_LOCATION "${library_dir}/${_static}"
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
    INTERFACE_LINK_LIBRARIES "${_system_libraries}")
  add_library(ash_particles::ash_particles ALIAS ash_particles::static)

  add_library(ash_particles::shared SHARED IMPORTED GLOBAL)
  set_target_properties(ash_particles::shared PROPERTIES
    IMPORTED_LOCATION "${library_dir}/${_shared}"
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")
  if(_import)
    set_target_properties(ash_particles::shared PROPERTIES
      IMPORTED_LOCATION "${dll_dir}/${_shared}"
      IMPORTED_IMPLIB "${library_dir}/${_import}")
  endif()
endfunction()
