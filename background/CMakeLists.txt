find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Threads REQUIRED)

selfforce_module(background PUBLIC Boost::boost Threads::Threads PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen>)

# precision.hpp prefers GCC's __float128, which is several times faster than the portable quad type.
include(CheckIncludeFileCXX)
check_include_file_cxx(quadmath.h SELFFORCE_HAVE_QUADMATH)
if(SELFFORCE_HAVE_QUADMATH)
  target_link_libraries(selfforce_background PUBLIC quadmath)
endif()
