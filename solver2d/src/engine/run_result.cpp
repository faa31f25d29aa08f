#include <selfforce/solver2d/detail/run_result.hpp>

#include <selfforce/solver2d/detail/records.hpp>

namespace selfforce::solver2d::detail {

Record encode(const RunResult& result) {
  Record record{{"state", result.state}};
  for (const Estimate<>& steady : result.steady) {
    record["steady"].push_back(steady.value);
    record["relaxation_error"].push_back(steady.relaxation_error);
  }
  for (const auto& [name, value] : result.diagnostics) record["diagnostics/" + name] = {value};
  for (const auto& [name, table] : result.tables) insert(record, "tables/" + name, table);
  return record;
}

RunResult decode(const Record& record) {
  RunResult result{.state = record.at("state")};
  for (int q = 0; q < quantity_count; ++q) {
    result.steady[q] = {.value = record.at("steady").at(q),
                        .relaxation_error = record.at("relaxation_error").at(q)};
  }
  for (const auto& [name, values] : extract(record, "diagnostics")) result.diagnostics[name] = values.at(0);
  for (const auto& [path, column] : extract(record, "tables")) {
    const std::size_t slash = path.find('/');
    result.tables[path.substr(0, slash)][path.substr(slash + 1)] = column;
  }
  return result;
}

}  // namespace selfforce::solver2d::detail
