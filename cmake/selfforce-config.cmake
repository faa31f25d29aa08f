# The libraries are static, so whatever they link must be found too.
include(CMakeFindDependencyMacro)
find_dependency(Boost 1.74)
find_dependency(Threads)
find_dependency(hwy)
find_dependency(fmt)
find_dependency(tomlplusplus)
find_dependency(ZLIB)

include(${CMAKE_CURRENT_LIST_DIR}/selfforce-targets.cmake)
