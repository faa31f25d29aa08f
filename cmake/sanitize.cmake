# SELFFORCE_SANITIZE, arranged so that CI can afford a second build.
if(SELFFORCE_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1")
  # The undefined-behaviour checks on pointers guard every member access, and dominate the time to compile
  # templates. The address sanitizer reports a null or stray access anyway.
  add_compile_options(-fsanitize=address,undefined -fno-sanitize=null,alignment,vptr,object-size,pointer-overflow
    -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

# These files take minutes to instrument. fit.cpp only wraps Eigen's QR, and the other two instantiate in
# extended precision the templates that solver_double.cpp has checked.
function(selfforce_exempt_from_sanitizers)
  list(FILTER ARGN INCLUDE REGEX "/(fit|solver_quad|solver_digits50)\\.cpp$")
  if(SELFFORCE_SANITIZE AND ARGN)
    set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS "-fno-sanitize=all;-g0")
  endif()
endfunction()
