# Cargo builds the static library and the command. CMake links the shared library from the static one, so that
# it gets the platform's own versioning and run paths.
cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(sturm VERSION ${version} DESCRIPTION "Exact answers about the real roots of polynomials" LANGUAGES C)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml include/sturm.h)

option(STURM_COMMAND "Build the sturm command" ${PROJECT_IS_TOP_LEVEL})
option(STURM_INSTALL "Add libsturm to the install target" ${PROJECT_IS_TOP_LEVEL})
option(STURM_HIDE_SYMBOLS "Leave no global symbol but sturm_* in the static library" ON)
set(STURM_CARGO_PROFILE release CACHE STRING "Cargo's profile, whatever CMAKE_BUILD_TYPE is")
set(STURM_CARGO_FLAGS "" CACHE STRING "More flags for cargo build")
set(STURM_CARGO_TARGET "" CACHE STRING "Rust's name for the target, when cross-compiling")

# The header's functions, which are all that either library exports.
file(READ include/sturm.h header)
string(REGEX REPLACE "\n \\*[^\n]*" "" header "${header}")
string(REGEX MATCHALL "sturm_[a-z0-9_]+\\(" exports "${header}")
list(TRANSFORM exports REPLACE "\\($" "")

include(GNUInstallDirs)
include(cmake/cargo.cmake)
include(cmake/static.cmake)
include(cmake/shared.cmake)
if(STURM_INSTALL)
  include(cmake/install.cmake)
endif()
