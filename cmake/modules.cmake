include(GNUInstallDirs)

# selfforce_module(<name> [PUBLIC <targets>...] [PRIVATE <targets>...])
# Makes the library selfforce::<name> from the calling folder's include/ and src/.
function(selfforce_module name)
  cmake_parse_arguments(LINK "" "" "PUBLIC;PRIVATE" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  add_library(selfforce_${name} STATIC ${sources})
  add_library(selfforce::${name} ALIAS selfforce_${name})
  set_target_properties(selfforce_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(selfforce_${name} PUBLIC cxx_std_20)
  target_include_directories(selfforce_${name} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(selfforce_${name} PUBLIC ${LINK_PUBLIC} PRIVATE ${LINK_PRIVATE})
endfunction()
