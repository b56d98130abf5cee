#include "settings.h"

#include <charconv>
#include <map>
#include <sstream>

#include "failure.h"

namespace stand_in {

Settings parseSettings(const std::string& words) {
  Settings settings;
  const std::map<std::string, std::string*> texts{{"skip", &settings.skip},
                                                  {"fail", &settings.fail},
                                                  {"grab", &settings.grab},
                                                  {"gate", &settings.gate},
                                                  {"hold", &settings.hold}};
  const std::map<std::string, uint64_t*> numbers{{"driver", &settings.driver},         {"devices", &settings.devices},
                                                 {"capability", &settings.capability}, {"memory", &settings.memory},
                                                 {"taken", &settings.taken},           {"seed", &settings.seed},
                                                 {"wrong", &settings.wrong},           {"nth", &settings.nth},
                                                 {"status", &settings.status},         {"threads", &settings.threads}};

  std::istringstream stream(words);
  for (std::string word; stream >> word;) {
    const std::string name = word.substr(0, word.find('='));
    const std::string value = word.substr(std::min(name.size() + 1, word.size()));
    const char* end = value.data() + value.size();
    if (texts.contains(name)) {
      *texts.at(name) = value;
    } else if (!numbers.contains(name) || value.empty() ||
               std::from_chars(value.data(), end, *numbers.at(name)).ptr != end) {
      fail(CUDA_ERROR_INVALID_VALUE, "the setting '", word, "' makes no sense");
    }
  }
  return settings;
}

}  // namespace stand_in
