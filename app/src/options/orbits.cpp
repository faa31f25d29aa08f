#include "orbits.hpp"

#include "settings.hpp"
#include "text/text.hpp"

namespace selfforce::app::detail {
namespace {

void check_eccentric_orbit(const Options& options) {
  const auto refuse_if = [&](bool unbuilt, const char* name, const char* fix) {
    if (unbuilt) throw InvalidSetting(name, options.text(name), fix);
  };
  refuse_if(options.has("r0"), "p",
            "--r0 R names a circular orbit and --p P an eccentric one, so give only one of them");
  refuse_if(options.text("solver") == "teukolsky", "solver",
            "this solver takes circular orbits, named by --r0 R; for an eccentric one give --solver 2d or "
            "--solver 1d");
  refuse_if(options.text("scheme") == "paper", "scheme",
            "the paper's scheme takes circular orbits, named by --r0 R; for an eccentric one give --scheme "
            "default");
  refuse_if(options.text("precision") != "double", "precision",
            "extended precision is for circular orbits, named by --r0 R; for an eccentric one give "
            "--precision double");
}

void check_kerr_orbit(const Options& options) {
  const auto refuse_if = [&](bool unbuilt, const char* fix) {
    if (unbuilt) throw InvalidSetting("a", options.text("a"), fix);
  };
  refuse_if(options.has("p") || any_nonzero(options, "e"),
            "no solver takes spin with eccentricity; give --r0 R and --a A for a circular orbit in Kerr, or "
            "--p P and --e E for an eccentric one in Schwarzschild");
  refuse_if(options.text("solver") == "1d",
            "the lm-modes of --solver 1d exist only without spin; in Kerr give --solver 2d, or compute with "
            "--solver teukolsky");
  refuse_if(options.text("scheme") == "paper",
            "--scheme paper works only without spin; in Kerr give --scheme default");
  refuse_if(options.text("precision") != "double",
            "extended precision works only without spin; in Kerr give --precision double");
}

}  // namespace

Geodesic OrbitChoice::geodesic() const {
  if (eccentricity) return Geodesic::eccentric(to_double(size), to_double(*eccentricity));
  return Geodesic::kerr(to_double(spin), to_double(size));
}

Node OrbitChoice::labels() const {
  if (eccentricity) return Node::Map{{"p", exact_number(size)}, {"e", exact_number(*eccentricity)}};
  return Node::Map{{"r0", exact_number(size)}, {"a", exact_number(spin)}};
}

std::vector<OrbitChoice> chosen_orbits(const Options& options) {
  const bool eccentric = options.has("p");
  if (!eccentric && !options.has("r0")) {
    throw BadInput("r0", "r0 is missing; give it, as in --r0 7, or an eccentric orbit, as in --p 7 --e 0.2");
  }
  const char *size_name = eccentric ? "p" : "r0", *other_name = eccentric ? "e" : "a";
  const std::vector<std::string> sizes = options.words(size_name), others = options.words(other_name);
  if (sizes.size() * others.size() > most_orbits) {
    throw BadInput(
        size_name,
        fmt::format("{} values of {} times {} of {} are past the limit of {} orbits; split the run",
                    sizes.size(), size_name, others.size(), other_name, most_orbits));
  }
  std::vector<OrbitChoice> orbits;
  for (const std::string& other : others) {
    for (const std::string& size : sizes)
      orbits.push_back(eccentric ? OrbitChoice{size, "0", other} : OrbitChoice{size, other});
  }
  return orbits;
}

OrbitChoice chosen_orbit(const Options& options) {
  for (const char* name : {"r0", "a", "p", "e"}) {
    if (options.has(name)) required(options, name, "");
  }
  return chosen_orbits(options).front();
}

bool any_nonzero(const Options& options, std::string_view name) {
  for (const std::string& word : options.words(name)) {
    if (to_double(word) != 0) return true;
  }
  return false;
}

void check_kind_of_orbit(const Options& options) {
  if (any_nonzero(options, "a")) check_kerr_orbit(options);
  if (options.has("p")) check_eccentric_orbit(options);
  if (options.has("field") && (options.has("p") || any_nonzero(options, "a"))) {
    const char* name = options.has("p") ? "p" : "a";
    throw InvalidSetting(name, options.text(name),
                         "a field file is judged only on a circular orbit without spin; give --r0 R alone");
  }
}

}  // namespace selfforce::app::detail
