// Simulates a run and sizes a site: consumer RUN.toml SITE.toml STORE.nc
#include <cstdio>

#include "engine/assess/assess_site.hpp"
#include "io/report/site/answer.hpp"
#include "io/store/store.hpp"
#include "io/studies/simulate.hpp"

int main(int argc, char** argv) {
  using namespace sunlift;
  if (argc != 4) return 2;
  run_simulation(Settings::from_file(argv[1]), argv[3]);
  const DemandTable table(open_store(argv[3]));
  const SiteInput input = read_site(Settings::from_file(argv[2]), &table.study());
  const Assessment found = assess_site(input.site, *input.country, input.inquiry, &table);
  std::fputs(to_text({input, found.sizing, &table, &found}).c_str(), stdout);
}
