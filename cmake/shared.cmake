# The target sturm::sturm: a shared library that exports the header's functions and nothing else.

set(stub "${PROJECT_BINARY_DIR}/shared.c")
file(CONFIGURE OUTPUT "${stub}" CONTENT "typedef int all_code_is_in_the_static_library;\n")
add_library(sturm_shared SHARED "${stub}")
add_library(sturm::sturm ALIAS sturm_shared)
target_link_libraries(sturm_shared PRIVATE sturm_static)
target_include_directories(sturm_shared INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
set_target_properties(sturm_shared PROPERTIES
  OUTPUT_NAME sturm EXPORT_NAME sturm VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

set(export_list "${PROJECT_BINARY_DIR}/exports")
if(WIN32)
  list(JOIN exports "\n" names)
  file(CONFIGURE OUTPUT "${export_list}.def" CONTENT "EXPORTS\n${names}\n")
  target_sources(sturm_shared PRIVATE "${export_list}.def")
  set_target_properties(sturm_shared PROPERTIES ARCHIVE_OUTPUT_NAME sturm.dll)
elseif(APPLE)
  list(JOIN exports "\n_" names)
  file(CONFIGURE OUTPUT "${export_list}" CONTENT "_${names}\n")
  target_link_options(sturm_shared PRIVATE "LINKER:-exported_symbols_list,${export_list}" LINKER:-dead_strip)
else()
  file(CONFIGURE OUTPUT "${export_list}" CONTENT "{ global: ${exports}; local: *; };\n")
  list(TRANSFORM exports PREPEND "LINKER:--undefined=" OUTPUT_VARIABLE wanted)
  target_link_options(sturm_shared PRIVATE
    ${wanted} "LINKER:--version-script=${export_list}" LINKER:--gc-sections LINKER:--no-undefined)
endif()
