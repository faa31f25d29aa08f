# The package that find_package(selfforce) finds. Each library installs itself: see selfforce_module().
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/selfforce)
install(EXPORT selfforce NAMESPACE selfforce:: FILE selfforce-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(selfforce-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES cmake/selfforce-config.cmake ${PROJECT_BINARY_DIR}/selfforce-config-version.cmake
  DESTINATION ${package_folder})
install(FILES LICENSE CITATION.cff TYPE DOC)
install(DIRECTORY examples TYPE DOC)
