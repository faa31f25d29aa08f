selfforce_module(analytic PUBLIC selfforce::background)

# The sources read much of Boost, to evaluate a few points. Inlining that would only lengthen the build.
selfforce_compile_as_one(selfforce_analytic)
target_compile_options(selfforce_analytic PRIVATE -O1 -fno-inline ${SELFFORCE_LIGHT_BOOST})
