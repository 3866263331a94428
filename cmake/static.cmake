# The target sturm::static, whose file is ${archive}: Cargo's archive, with Rust's own symbols hidden.

set(archive "${PROJECT_BINARY_DIR}/static/${archive_name}")
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/static")

if(STURM_HIDE_SYMBOLS AND CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  if(NOT CMAKE_OBJCOPY)
    message(FATAL_ERROR "objcopy was not found. It hides Rust's symbols in the static library. "
      "Set CMAKE_OBJCOPY, or -DSTURM_HIDE_SYMBOLS=OFF to take Cargo's archive as it is.")
  endif()
  # Only the flags that choose the target and the linker: others may add a sanitizer's runtime or start LTO.
  separate_arguments(compiler NATIVE_COMMAND "${CMAKE_C_FLAGS}")
  list(FILTER compiler INCLUDE REGEX "^(-m(x?32|64|abi=)|--target=|-fuse-ld=)")
  if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILE_OPTIONS_TARGET)
    list(APPEND compiler "${CMAKE_C_COMPILE_OPTIONS_TARGET}${CMAKE_C_COMPILER_TARGET}")
  endif()
  separate_arguments(compiler_words NATIVE_COMMAND "${CMAKE_C_COMPILER_ARG1}")
  list(PREPEND compiler "${CMAKE_C_COMPILER}" ${compiler_words})

  set(script "${PROJECT_SOURCE_DIR}/cmake/hide-symbols.cmake")
  set(export_names "${PROJECT_BINARY_DIR}/static/exports")
  list(JOIN exports "\n" names)
  file(CONFIGURE OUTPUT "${export_names}" CONTENT "${names}\n")
  add_custom_command(OUTPUT "${archive}"
    COMMAND "${CMAKE_COMMAND}" "-DINPUT=${cargo_archive}" "-DOUTPUT=${archive}" "-DEXPORTS=${export_names}"
      "-DCOMPILER=${compiler}" "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DAR=${CMAKE_AR}" -P "${script}"
    DEPENDS "${cargo_archive}" "${export_names}" "${script}"
    COMMENT "Hiding Rust's symbols in ${archive_name}" VERBATIM)
  add_custom_target(sturm_archive DEPENDS "${archive}")
else()
  if(STURM_HIDE_SYMBOLS)
    message(WARNING "Rust's symbols can be hidden only in ELF files, so sturm::static is Cargo's archive as it is. "
      "docs/install.md says how to link that. -DSTURM_HIDE_SYMBOLS=OFF silences this warning.")
  endif()
  set(archive "${cargo_archive}")
  add_custom_target(sturm_archive)
endif()
add_dependencies(sturm_archive sturm_cargo)

# What Rust's standard library needs.
if(WIN32)
  set(system_libraries ntdll userenv ws2_32 dbghelp)
elseif(APPLE OR ANDROID)
  set(system_libraries m)
else()
  set(system_libraries pthread m ${CMAKE_DL_LIBS})
endif()

add_library(sturm_static STATIC IMPORTED GLOBAL)
add_library(sturm::static ALIAS sturm_static)
add_dependencies(sturm_static sturm_archive)
set_target_properties(sturm_static PROPERTIES
  IMPORTED_LOCATION "${archive}"
  INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include"
  INTERFACE_LINK_LIBRARIES "${system_libraries}")
