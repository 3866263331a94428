# The target sturm_cargo, which leaves Cargo's archive at ${cargo_archive} and the command at ${command}.

find_program(STURM_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT STURM_CARGO)
  message(FATAL_ERROR "libsturm is built with Rust, and cargo was not found. Install it, or set STURM_CARGO.")
endif()

set(built "${PROJECT_BINARY_DIR}/cargo")
if(NOT "$ENV{CARGO_TARGET_DIR}" STREQUAL "")
  get_filename_component(built "$ENV{CARGO_TARGET_DIR}" ABSOLUTE BASE_DIR "${PROJECT_SOURCE_DIR}")
endif()
set(flags --locked --profile ${STURM_CARGO_PROFILE} --target-dir "${built}" ${STURM_CARGO_FLAGS})
if(STURM_CARGO_TARGET)
  list(APPEND flags --target ${STURM_CARGO_TARGET})
  string(APPEND built "/${STURM_CARGO_TARGET}")
elseif(CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "Set STURM_CARGO_TARGET to Rust's name for the target, such as aarch64-unknown-linux-gnu.")
endif()
string(REGEX REPLACE "^dev$" debug profile_dir ${STURM_CARGO_PROFILE})
string(APPEND built "/${profile_dir}")

set(archive_name "${CMAKE_STATIC_LIBRARY_PREFIX}sturm${CMAKE_STATIC_LIBRARY_SUFFIX}")
set(command_name "sturm${CMAKE_EXECUTABLE_SUFFIX}")
set(staged "${PROJECT_BINARY_DIR}/staged")
set(cargo_archive "${staged}/${archive_name}")
set(command "${staged}/${command_name}")
file(MAKE_DIRECTORY "${staged}")

set(products "${archive_name}")
if(STURM_COMMAND)
  list(APPEND products "${command_name}")
else()
  list(APPEND flags --lib --no-default-features)
endif()
list(TRANSFORM products PREPEND "${built}/" OUTPUT_VARIABLE originals)
list(TRANSFORM products PREPEND "${staged}/" OUTPUT_VARIABLE copies)

# It always runs, since only Cargo knows what is stale. The copies change only if the products do.
add_custom_target(sturm_cargo
  COMMAND "${STURM_CARGO}" build ${flags}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${originals} "${staged}"
  BYPRODUCTS ${copies}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)
