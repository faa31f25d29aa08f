cmake_minimum_required(VERSION 3.22)
project(selfforce VERSION 0.1.0 LANGUAGES C CXX)

option(SELFFORCE_TESTS "Build the tests" ON)
option(SELFFORCE_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra $<$<BOOL:${SELFFORCE_WERROR}>:-Werror>)

include(cmake/modules.cmake)

# Each folder sees only the headers of the targets that it links, so dependencies point one way:
#   background <- analytic <- solver2d, solver1d <- crosscheck <- app, python
add_subdirectory(background)
add_subdirectory(analytic)
add_subdirectory(reference)
add_subdirectory(solver1d)

if(SELFFORCE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
