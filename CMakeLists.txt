# Cargo builds the static library and the command. CMake links the shared library from the static one, so that
# it gets the platform's own versioning and run paths.
cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(sturm VERSION ${version} DESCRIPTION "Exact answers about the real roots of polynomials" LANGUAGES C)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml include/sturm.h)

option(STURM_COMMAND "Build the sturm command" ${PROJECT_IS_TOP_LEVEL})
option(STURM_INSTALL "Add libsturm to the install target" ${PROJECT_IS_TOP_LEVEL})
set(STURM_CARGO_PROFILE release CACHE STRING "Cargo's profile, whatever CMAKE_BUILD_TYPE is")
set(STURM_CARGO_FLAGS "" CACHE STRING "More flags for cargo build")
set(STURM_CARGO_TARGET "" CACHE STRING "Rust's name for the target, when cross-compiling")

include(GNUInstallDirs)
include(cmake/cargo.cmake)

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
add_dependencies(sturm_static sturm_cargo)
set_target_properties(sturm_static PROPERTIES
  IMPORTED_LOCATION "${archive}"
  INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include"
  INTERFACE_LINK_LIBRARIES "${system_libraries}")

include(cmake/shared.cmake)
if(STURM_INSTALL)
  include(cmake/install.cmake)
endif()
