selfforce_module(analytic PUBLIC selfforce::background)

# The catalogue evaluates a few points in 100 digits. Inlining that arithmetic would only lengthen the build.
set_source_files_properties(src/catalogue.cpp PROPERTIES COMPILE_OPTIONS "-O1;-fno-inline")
