#include "engine/programme/overview.hpp"

#include <tbb/parallel_for.h>

#include <deque>

#include <cmath>
#include <numeric>
#include <utility>

namespace sunlift {
namespace {

// Each farm with the pumps that it stands for.
std::vector<std::pair<int, double>> sample_of(const Pumps& pumps, size_t most) {
  std::vector<double> counts(pumps.map.farms.size());
  for_each_sized(pumps, [&](size_t /*piece*/, int farm, double count) { counts[farm] += count; });
  const double step = std::reduce(counts.begin(), counts.end()) / static_cast<double>(most);
  const bool takes_all =
      std::cmp_less_equal(std::ranges::count_if(counts, [](double count) { return count > 0; }), most);
  std::vector<std::pair<int, double>> sample;
  double passed = step / 2;
  for (int farm = 0; farm < std::ssize(counts) && step > 0; ++farm) {
    const double hits = std::floor((passed + counts[farm]) / step) - std::floor(passed / step);
    passed += counts[farm];
    if (takes_all ? counts[farm] > 0 : hits > 0) sample.emplace_back(farm, takes_all ? counts[farm] : hits * step);
  }
  return sample;
}

void change(Site& site, const Trial& trial) {
  const double factor = trial.factor;
  switch (trial.subject) {
    case Trial::Subject::prices:
      site.price_factor *= factor;
      return;
    case Trial::Subject::holdings:
      if (site.holding_m2) *site.holding_m2 *= factor;
      return scale_need(site, factor);
    case Trial::Subject::depth:
      site.source.depth_m *= factor;
      site.lift_m *= factor;
      if (site.head_m) *site.head_m *= factor;
      return;
    case Trial::Subject::efficiency:
      for (Plot& plot : site.plots) plot.efficiency = std::min(1.0, plot.efficiency * factor);
      return;
    case Trial::Subject::pumping_days:
      site.days_per_month *= factor;
  }
}

}  // namespace

std::map<double, double> pumps_by_size(const Pumps& pumps) {
  std::map<double, double> sizes;
  for_each_sized(pumps, [&](size_t /*piece*/, int farm, double count) {
    if (count > 0) sizes[pumps.map.sizing(farm)->baseline.pump.hp] += count;
  });
  return sizes;
}

std::vector<Totals> district_totals(const Pumps& pumps) {
  const FarmMap& map = pumps.map;
  if (!map.farmland) return {};
  std::vector<Totals> totals(map.farmland->districts->size());
  for_each_sized(pumps, [&](size_t piece, int farm, double count) {
    if (const int district = map.farms[farm].district; district >= 0) return map.add_to(totals[district], farm, count);
    for (auto [parcel, end] = map.farmland->parcels_of(piece); parcel < end; ++parcel)
      map.add_to(totals[map.farmland->parcels[parcel].district], farm, count * map.farmland->parcel_shares[parcel]);
  });
  return totals;
}

std::vector<TrialResult> run_trials(const Pumps& pumps, std::span<const Trial> trials) {
  const FarmMap& map = pumps.map;
  const bool is_slow = std::ranges::any_of(map.kinds, [](const FarmKind& kind) { return kind.inquiry.by_reliability; });
  const std::vector<std::pair<int, double>> sample = sample_of(pumps, is_slow ? 500 : 20'000);
  std::vector<Cost> costs(sample.size() * trials.size());
  std::deque<SunTable> suns;
  for (const auto& table : map.member_tables.empty() ? std::vector{map.table} : map.member_tables)
    suns.emplace_back(*table);
  tbb::parallel_for(size_t{0}, sample.size(), [&](size_t i) {
    const int farm = sample[i].first;
    const FarmKind& kind = map.kinds[map.farms[farm].type];
    Site own = kind.site;
    map.localise(own, farm);
    for (size_t trial = 0; trial < trials.size(); ++trial) {
      Site site = own;
      change(site, trials[trial]);
      const Inquiry inquiry{.by_reliability = kind.inquiry.by_reliability};
      const Design design =
          assess_site(site, *kind.rules, inquiry, &map.table_of(farm), &suns[map.farms[farm].member]).sizing.baseline;
      costs[i * trials.size() + trial] = design.pump ? design.cost : Cost{};
    }
  });
  std::vector<TrialResult> results;
  for (size_t trial = 0; trial < trials.size(); ++trial) {
    TrialResult before;
    TrialResult after;
    for (size_t i = 0; i < sample.size(); ++i) {
      const auto [farm, count] = sample[i];
      const Cost& was = map.sizing(farm)->baseline.cost;
      const Cost& is = costs[i * trials.size() + trial];
      if (is.total <= 0) continue;
      before = {before.cost + count * was.total, before.subsidy + count * was.subsidy};
      after = {after.cost + count * is.total, after.subsidy + count * is.subsidy};
    }
    results.push_back({before.cost > 0 ? after.cost / before.cost - 1 : 0,
                       before.subsidy > 0 ? after.subsidy / before.subsidy - 1 : 0});
  }
  return results;
}

}  // namespace sunlift
