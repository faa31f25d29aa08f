#include <selfforce/solver1d/solver.hpp>
