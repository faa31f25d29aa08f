#pragma once

#include <map>
#include <string>
#include <vector>

namespace selfforce {

/// Named arrays of numbers: the form in which results cross threads, processes and files.
using Record = std::map<std::string, std::vector<double>>;

/// A record whose arrays are columns of equal length. A complex column x is split into x_re and x_im.
using Table = Record;

}  // namespace selfforce
