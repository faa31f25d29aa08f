find_package(Eigen3 REQUIRED NO_MODULE)
find_package(hwy 1.0 REQUIRED)

selfforce_module(solver1d PUBLIC selfforce::background selfforce::analytic
  PRIVATE hwy::hwy $<BUILD_INTERFACE:Eigen3::Eigen>)
target_include_directories(selfforce_solver1d PRIVATE src)

selfforce_compile_as_one(selfforce_solver1d)
# These hold Eigen's decompositions, which take as long to compile as all the rest.
set_source_files_properties(src/elements/stepper.cpp src/moving/stage_derivative.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# These gain little from the optimiser: one spends its time in software arithmetic, and the other is a brief check.
set_property(SOURCE src/solver_extended.cpp APPEND PROPERTY COMPILE_OPTIONS -O1 -Wno-psabi ${SELFFORCE_LIGHT_BOOST})
set_property(SOURCE src/equations/operator_check.cpp APPEND PROPERTY COMPILE_OPTIONS -O0)

# Highway compiles a file named *_lanes.cpp once for the baseline and once for AVX2, which holds all four lanes.
file(GLOB_RECURSE lane_sources CONFIGURE_DEPENDS src/*_lanes.cpp)
set_property(SOURCE ${lane_sources} APPEND PROPERTY COMPILE_OPTIONS -ffp-contract=off -Wno-psabi)
# One named *_kernel.cpp needs no exact sums, so its products may be fused.
file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS src/*_kernel.cpp)
set_property(SOURCE ${kernel_sources} APPEND PROPERTY COMPILE_OPTIONS -ffp-contract=fast -Wno-psabi)
target_compile_definitions(selfforce_solver1d PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
