# The install rules. The package and sturm.pc find everything from their own place, so a prefix may be moved.

include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/sturm")

install(FILES include/sturm.h include/sturm.hpp TYPE INCLUDE)
install(FILES "${archive}" TYPE LIB)
install(TARGETS sturm_shared EXPORT sturm-targets)
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/sturm")
if(STURM_COMMAND)
  install(PROGRAMS "${command}" TYPE BIN)
endif()

configure_package_config_file(cmake/sturm-config.cmake.in sturm-config.cmake
  INSTALL_DESTINATION "${package_dir}" PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(sturm-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT sturm-targets NAMESPACE sturm:: DESTINATION "${package_dir}")
install(FILES "${PROJECT_BINARY_DIR}/sturm-config.cmake" "${PROJECT_BINARY_DIR}/sturm-config-version.cmake"
  DESTINATION "${package_dir}")

file(RELATIVE_PATH pc_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" pc_prefix "${pc_prefix}")
file(RELATIVE_PATH pc_libdir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH pc_includedir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " -l" pc_libraries)
configure_file(cmake/sturm.pc.in sturm.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/sturm.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
