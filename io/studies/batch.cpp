#include "io/studies/batch.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/programme/columns.hpp"
#include "engine/programme/totals.hpp"
#include "io/config/list_checks.hpp"
#include "io/text/layout.hpp"

namespace sunlift {
namespace {

// Memory for sites is taken a block at a time. Each part of a block is written by one thread.
constexpr size_t sites_per_block = 8192;
constexpr size_t sites_per_part = 512;
constexpr size_t blocks_in_flight = 3;

struct Applicant {
  SiteInput input;
  int tile = -1;  // of the weather that it needs
  Assessment found;
  std::string error;
  std::vector<std::string> place_doubts;
};

struct SizedBlock {
  std::vector<Applicant> applicants;
  std::vector<TableWriter> parts;
};

class Batch {
 public:
  Batch(const Table& list, const Settings& defaults, const DemandTable* table)
      : list_(list),
        table_(table),
        study_(table != nullptr ? &table->study() : nullptr),
        columns_(list),
        checks_(list, columns_),
        sites_(list, columns_.id(), checks_.totals),
        defaults_(defaults ? defaults : Settings::of_table("the defaults")) {
    const std::vector<Keyed> plots = Keyed(defaults_, Where::site)["plots"].items();
    if (plots.size() == 1) default_plot_ = *plots.front();
    if (table != nullptr) sun_.emplace(*table);
    appraises_ = columns_.asks_for_appraisal() || read_inquiry(defaults_).scope > Inquiry::Scope::sizing;
    has_places_ = columns_.names_places() || names_place(defaults_);
    if (!columns_.changes_country()) {
      country_ = read_country(defaults_, study_);
      for (const std::string_view key : country_keys()) defaults_.erase(key);
    }
  }

  [[nodiscard]] std::string account() const {
    std::string text = fmt::format("Reading {}. Rows: {}. Sites: {}.\n", list_.name(),
                                   in_lakhs(static_cast<double>(list_.rows() - checks_.totals.size())),
                                   in_lakhs(static_cast<double>(sites_.size())));
    text += columns_.account();
    for (const Remarks* remarks : {&list_.remarks(), &checks_.remarks}) {
      for (const std::string& note : remarks->notes) text += paragraph(note);
    }
    return text;
  }

  BatchResult run() {
    std::vector<std::string> further;
    for (const AppraisalColumn& column : further_columns()) further.push_back(column.spec.id);
    if (has_places_) further.insert(further.end(), {"district", "state", "lat", "lon", "from_district"});
    const std::vector<std::string> names = columns_.header(result_columns(), further);
    BatchResult result{TableWriter(names), {.sites = sites_.size()}};
    for (const auto* warnings :
         {&list_.remarks().warnings, &columns_.warnings(), &std::as_const(checks_).remarks.warnings}) {
      std::ranges::copy(*warnings, std::back_inserter(result.summary.warnings));
    }
    if (country_) std::ranges::copy(country_->warnings, std::back_inserter(result.summary.warnings));
    size_t next = 0;
    const auto take = [&](tbb::flow_control& flow) {
      if (next >= sites_.size()) flow.stop();
      return std::exchange(next, next + sites_per_block);
    };
    const auto keep = [&](const SizedBlock& block) {
      for (const TableWriter& part : block.parts) result.table.append(part);
      for (const Applicant& applicant : block.applicants) count(result.summary, applicant);
    };
    tbb::parallel_pipeline(blocks_in_flight,
                           tbb::make_filter<void, size_t>(tbb::filter_mode::serial_in_order, take) &
                               tbb::make_filter<size_t, SizedBlock>(
                                   tbb::filter_mode::parallel, [&](size_t first) { return size_block(first, names); }) &
                               tbb::make_filter<SizedBlock, void>(tbb::filter_mode::serial_in_order, keep));
    BatchSummary& summary = result.summary;
    Totals all = priced_;
    all += other_currencies_;
    summary.ok = static_cast<size_t>(all.sized + all.no_need);
    summary.redesign = static_cast<size_t>(all.redesign);
    summary.errors = static_cast<size_t>(all.no_data);
    summary.pv_wp = all.pv_wp;
    summary.cost = priced_.cost.total;
    summary.subsidy = priced_.cost.subsidy;
    if (other_currencies_.pumps > 0) {
      summary.warnings.push_back(
          fmt::format("the totals of money count only the sites priced in {}.", summary.currency));
    }
    if (summary.doubted > 0) {
      summary.warnings.push_back(
          fmt::format("there are doubts about {} of the sites, in the column `warnings`. The first: {}",
                      in_lakhs(static_cast<double>(summary.doubted)), first_doubt_));
    }
    return result;
  }

 private:
  SizedBlock size_block(size_t first, const std::vector<std::string>& names) {
    std::vector<Applicant> block(std::min(sites_per_block, sites_.size() - first));
    tbb::parallel_for(size_t{0}, block.size(), [&](size_t i) { read(block[i], first + i); });
    std::vector<std::pair<int, size_t>> order(block.size());
    for (size_t i = 0; i < block.size(); ++i) order[i] = {block[i].tile, i};
    std::ranges::sort(order);
    tbb::parallel_for(size_t{0}, order.size(),
                      [&](size_t i) { size(block[order[i].second], first + order[i].second); });

    std::vector<TableWriter> parts((block.size() + sites_per_part - 1) / sites_per_part, TableWriter(names));
    tbb::parallel_for(size_t{0}, parts.size(), [&](size_t part) {
      const size_t end = std::min(block.size(), (part + 1) * sites_per_part);
      for (size_t i = part * sites_per_part; i < end; ++i) write(parts[part], block[i], first + i);
    });
    return {std::move(block), std::move(parts)};
  }

  [[nodiscard]] std::span<const AppraisalColumn> further_columns() const {
    return appraises_ ? std::span(appraisal_figures()) : std::span<const AppraisalColumn>();
  }

  void refuse(Applicant& applicant, size_t site, const InputError& error) const {
    applicant.error =
        error.has_place() ? error.what() : InputError(list_.place(sites_[site].front()), error.what()).what();
  }

  void read(Applicant& applicant, size_t site) const try {
    const Settings settings = columns_.site(sites_[site], defaults_, default_plot_);
    applicant.input = read_site(settings, country_ ? country_ : countries_.get(settings), {});
    for (const std::uint32_t row : checks_.doubts.empty() ? std::span<const std::uint32_t>() : sites_[site]) {
      const auto [first, end] = checks_.doubts.equal_range(row);
      for (auto doubt = first; doubt != end; ++doubt) applicant.input.details.warnings.push_back(doubt->second);
    }
    if (std::string doubt = columns_.doubt_about_names(sites_[site]); !doubt.empty())
      applicant.input.details.warnings.push_back(std::move(doubt));
    const std::optional<LatLon> place = applicant.input.site.location;
    const std::optional<int> cell = place && study_ != nullptr ? study_->land.grid.cell_at(*place) : std::nullopt;
    if (cell) applicant.tile = study_->land.grid.tile_of(*cell);
  } catch (const InputError& error) {
    refuse(applicant, site, error);
  }

  void size(Applicant& applicant, size_t site) const try {
    if (!applicant.error.empty()) return;
    const SiteInput& input = applicant.input;
    const Inquiry inquiry{appraises_ ? Inquiry::Scope::appraisal : Inquiry::Scope::sizing,
                          input.inquiry.by_reliability};
    applicant.found = assess_site(input.site, *input.country, inquiry, table_, sun_ ? &*sun_ : nullptr);
    applicant.place_doubts = doubts_about_place({input, applicant.found.sizing, table_});
  } catch (const InputError& error) {
    if (error.has_place()) throw;  // it names the store, which is damaged: no fault of the row
    refuse(applicant, site, error);
  }

  void write(TableWriter& out, const Applicant& applicant, size_t site) const {
    columns_.write_id(out, sites_[site], site);
    if (applicant.error.empty()) {
      write_result(out, {applicant.input, applicant.found.sizing, table_, &applicant.found});
    } else {
      write_no_result(out, "error", applicant.error);
    }
    for (const AppraisalColumn& column : further_columns()) {
      if (!applicant.error.empty() || column.word != nullptr) {
        out.text(applicant.error.empty() ? column.word(applicant.found) : "");
      } else {
        out.number(column.number(applicant.found).value_or(NAN), column.spec.decimals);
      }
    }
    if (has_places_) write_place(out, applicant, site);
    columns_.copy_cells(out, sites_[site]);
  }

  // A row with coordinates of its own keeps the cells that it has under these names.
  void write_place(TableWriter& out, const Applicant& applicant, size_t site) const {
    const SitePlace& place = applicant.input.details.place;
    const auto own = [&](std::string_view name) {
      return place.centre.empty() ? columns_.cell_under(name, sites_[site]) : "";
    };
    for (const auto& [name, found] : {std::pair{"district", &place.district}, {"state", &place.state}})
      out.text(own(name).empty() ? *found : own(name));
    const LatLon point = applicant.input.site.location.value_or(LatLon{NAN, NAN});
    for (const auto& [name, degrees] : {std::pair{"lat", point.lat}, {"lon", point.lon}})
      own(name).empty() || try_parse_number(own(name)) == degrees ? out.number(degrees, 10) : out.text(own(name));
    std::string supplied;
    for (const SitePlace::Supplied& each : place.supplied)
      supplied += fmt::format("{}{} = {}", supplied.empty() ? "" : "; ", each.key, each.value);
    out.text(supplied);
  }

  void count(BatchSummary& summary, const Applicant& applicant) {
    if (!applicant.error.empty()) {
      priced_.add(1, nullptr, 0);
      return;
    }
    const std::vector<std::string>& own =
        applicant.place_doubts.empty() ? applicant.input.details.warnings : applicant.place_doubts;
    const std::vector<std::string>& doubts = own.empty() && !country_ ? applicant.input.country->warnings : own;
    if (!doubts.empty() && summary.doubted++ == 0) first_doubt_ = doubts.front();
    const std::string& currency = applicant.input.tables().currency;
    if (summary.currency.empty()) summary.currency = currency;
    (currency == summary.currency ? priced_ : other_currencies_).add(1, &applicant.found.sizing, 0);
  }

  const Table& list_;
  const DemandTable* table_;
  const Study* study_;

  ListColumns columns_;
  ListChecks checks_;
  SiteRows sites_;
  Settings defaults_;
  Settings default_plot_;
  std::shared_ptr<const Country> country_;  // null if rows may have their own
  CountryCache countries_{study_};
  std::optional<SunTable> sun_;
  bool appraises_ = false;
  bool has_places_ = false;
  Totals priced_;  // the sites in the currency of the first, and those with errors
  Totals other_currencies_;
  std::string first_doubt_;
};

}  // namespace

TableOptions batch_table_options() {
  return {{"id",
           "lat",
           "lon",
           "crop",
           "area",
           "planting",
           "method",
           "source",
           "depth_m",
           "litres_per_day",
           "population",
           "latitude",
           "longitude",
           "depth",
           "planting_date",
           "irrigation_method",
           "फसल",
           "बाली",
           "क्षेत्रफल",
           "place",
           "district",
           "pin"}};
}

BatchResult size_batch(const Table& list, const Settings& defaults, const DemandTable* table,
                       const AccountListener& listener) {
  Batch batch(list, defaults, table);
  if (listener) listener(batch.account());
  BatchResult result = batch.run();
  if (table != nullptr && table->study().is_sample) {
    result.summary.warnings.emplace_back("the weather is sample data, not for planning.");
  }
  return result;
}

}  // namespace sunlift
