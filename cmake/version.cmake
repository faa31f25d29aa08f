# SELFFORCE_CODE_VERSION, which every result records: the release, and the commit if this is a checkout or a hash
# of the sources if not. Saved work is reused only by the same version, since another may store a state differently.
find_package(Git QUIET)
if(GIT_FOUND AND EXISTS ${PROJECT_SOURCE_DIR}/.git)
  execute_process(COMMAND ${GIT_EXECUTABLE} rev-parse --short=10 HEAD
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  # Git appends to this log whenever HEAD moves.
  if(EXISTS ${PROJECT_SOURCE_DIR}/.git/logs/HEAD)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/.git/logs/HEAD)
  endif()
endif()

if(commit)
  set(SELFFORCE_CODE_VERSION ${PROJECT_VERSION}+g${commit})
else()
  set(hash "")
  foreach(folder background analytic solver1d solver2d crosscheck app)
    file(GLOB_RECURSE sources ${PROJECT_SOURCE_DIR}/${folder}/*.[ch]pp)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sources})
    foreach(source IN LISTS sources)
      file(SHA1 ${source} of_file)
      string(SHA1 hash "${hash}${of_file}")
    endforeach()
  endforeach()
  string(SUBSTRING "${hash}" 0 10 hash)
  set(SELFFORCE_CODE_VERSION ${PROJECT_VERSION}+s${hash})
endif()
