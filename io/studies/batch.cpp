#include "io/studies/batch.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <unordered_map>
#include <utility>

#include "engine/core/names.hpp"
#include "io/config/country_cache.hpp"
#include "io/config/list_columns.hpp"

namespace sunlift {
namespace {

// Memory for sites is taken a block at a time. Each part of a block is written by one thread.
constexpr size_t sites_per_block = 8192;
constexpr size_t sites_per_part = 512;
constexpr size_t blocks_in_flight = 3;

// The rows of each site, with the sites in the order of their first rows.
class SiteRows {
 public:
  SiteRows(const Table& list, std::optional<int> id_column) : rows_(list.rows()) {
    std::vector<std::uint32_t> site_of_row(list.rows());
    std::unordered_map<std::string_view, std::uint32_t> site_of_id(id_column ? list.rows() : 0);
    for (size_t row = 0; row < list.rows(); ++row) {
      const std::string_view id = id_column ? list.text(row, *id_column) : "";
      const auto next = static_cast<std::uint32_t>(starts_.size());
      site_of_row[row] = id.empty() ? next : site_of_id.try_emplace(id, next).first->second;
      if (site_of_row[row] == next) starts_.push_back(0);
      ++starts_[site_of_row[row]];
    }
    starts_.push_back(0);
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (size_t row = list.rows(); row-- > 0;) rows_[--starts_[site_of_row[row]]] = row;
  }

  [[nodiscard]] size_t size() const { return starts_.size() - 1; }
  std::span<const std::uint32_t> operator[](size_t site) const {
    return std::span(rows_).subspan(starts_[site], starts_[site + 1] - starts_[site]);
  }

 private:
  std::vector<std::uint32_t> rows_;
  std::vector<std::uint32_t> starts_;
};

struct Applicant {
  SiteInput input;
  Settings own;  // the extension's keys
  Sizing sizing;
  std::vector<std::string> further;
  std::string error;
};

struct SizedBlock {
  std::vector<Applicant> applicants;
  std::vector<TableWriter> parts;
};

class Batch {
 public:
  Batch(const Table& list, const Settings& defaults, const DemandTable* table, const BatchExtension& extension)
      : list_(list),
        table_(table),
        study_(table != nullptr ? &table->study() : nullptr),
        extension_(extension),
        columns_(list, extension.keys),
        sites_(list, columns_.id()),
        defaults_(defaults ? defaults : Settings::of_table("the defaults")) {
    std::vector<std::string_view> keys(extension.keys.begin(), extension.keys.end());
    keys.insert(keys.end(), site_keys().begin(), site_keys().end());
    keys.insert(keys.end(), country_keys().begin(), country_keys().end());
    defaults_.allow_only(keys);
    if (const Settings& plots = defaults_["plots"]; plots.is_table() || plots.items().size() == 1) {
      default_plot_ = plots.is_table() ? plots : plots.items().front();
      default_plot_.allow_only(plot_keys());
    }
    if (!columns_.changes_country()) {
      country_ = read_country(defaults_, study_);
      for (const std::string_view key : country_keys()) defaults_.erase(key);
    }
  }

  BatchResult run() {
    const std::vector<std::string> names = header();
    BatchResult result{TableWriter(names), {.sites = sites_.size(), .warnings = columns_.warnings()}};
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
    if (other_currency_) {
      result.summary.warnings.push_back(
          fmt::format("the totals of money count only the sites priced in {}.", result.summary.currency));
    }
    return result;
  }

 private:
  SizedBlock size_block(size_t first, const std::vector<std::string>& names) {
    std::vector<Applicant> block(std::min(sites_per_block, sites_.size() - first));
    tbb::parallel_for(size_t{0}, block.size(), [&](size_t i) { read(block[i], first + i); });
    const std::vector<std::pair<int, std::uint32_t>> order = in_order_of_tiles(block);
    tbb::parallel_for(size_t{0}, order.size(),
                      [&](size_t i) { size(block[order[i].second], first + order[i].second); });

    std::vector<TableWriter> parts((block.size() + sites_per_part - 1) / sites_per_part, TableWriter(names));
    tbb::parallel_for(size_t{0}, parts.size(), [&](size_t part) {
      const size_t end = std::min(block.size(), (part + 1) * sites_per_part);
      for (size_t i = part * sites_per_part; i < end; ++i) write(parts[part], block[i], first + i);
    });
    return {std::move(block), std::move(parts)};
  }

  // An input column with the name of a result is kept under another name.
  [[nodiscard]] std::vector<std::string> header() const {
    std::vector<std::string> names{"id"};
    names.insert(names.end(), result_columns().begin(), result_columns().end());
    names.insert(names.end(), extension_.columns.begin(), extension_.columns.end());
    std::set<std::string> results;
    for (const std::string& name : names) results.insert(fold_name(name));
    for (int column = 0; column < std::ssize(list_.header()); ++column) {
      const std::string& name = list_.header()[column];
      if (column != columns_.id()) names.push_back(results.contains(fold_name(name)) ? "input_" + name : name);
    }
    return names;
  }

  template <class Step>
  void attempt(Applicant& applicant, size_t site, Step step) const {
    try {
      if (applicant.error.empty()) step();
    } catch (const InputError& error) {
      applicant.error =
          error.has_place() ? error.what() : InputError(list_.place(sites_[site].front()), error.what()).what();
    }
  }

  void read(Applicant& applicant, size_t site) {
    attempt(applicant, site, [&] {
      Settings settings = columns_.site(sites_[site], defaults_, default_plot_);
      applicant.own = Settings::of_table("");
      for (const std::string& key : extension_.keys) {
        if (!settings[key]) continue;
        applicant.own.add(key, settings[key]);
        settings.erase(key);
      }
      applicant.input = read_site(settings, country_ ? country_ : countries_.get(settings), list_.spelling());
      if (table_ != nullptr && needs_weather(applicant.input.site)) {
        applicant.sizing.demand.cell = table_->locate(applicant.input.site.location.value_or(LatLon{}));
      }
    });
  }

  [[nodiscard]] std::vector<std::pair<int, std::uint32_t>> in_order_of_tiles(
      const std::vector<Applicant>& block) const {
    std::vector<std::pair<int, std::uint32_t>> order(block.size());
    for (size_t i = 0; i < block.size(); ++i) {
      const std::optional<int> cell = block[i].sizing.demand.cell;
      order[i] = {cell ? study_->land.grid.tile_of(*cell) : -1, i};
    }
    std::ranges::sort(order);
    return order;
  }

  void size(Applicant& applicant, size_t site) const {
    const SiteInput& input = applicant.input;
    if (!applicant.error.empty()) return;
    try {
      applicant.sizing = size_site(input.site, input.tables(), table_);
    } catch (const InputError& error) {
      if (error.has_place()) throw;  // it names the store, which is damaged: no fault of the row
      applicant.error = fmt::format("{}: {}", list_.place(sites_[site].front()), error.what());
    }
    if (!extension_.run) return;
    attempt(applicant, site, [&] { applicant.further = extension_.run(applicant.own, input, applicant.sizing); });
  }

  void write(TableWriter& out, const Applicant& applicant, size_t site) const {
    const std::span<const std::uint32_t> rows = sites_[site];
    if (const std::optional<int> id = columns_.id()) {
      out.text(list_.text(rows.front(), *id));
    } else {
      out.number(static_cast<double>(site + 1));
    }
    if (applicant.error.empty()) {
      write_result(out, {applicant.input, applicant.sizing, table_});
    } else {
      write_no_result(out, "error", applicant.error);
    }
    for (size_t column = 0; column < extension_.columns.size(); ++column) {
      const std::string_view cell =
          column < applicant.further.size() ? std::string_view(applicant.further[column]) : "";
      const std::optional<double> number = cell.empty() ? std::nullopt : try_parse_number(cell);
      number ? out.number(*number) : out.text(cell);
    }
    for (int column = 0; column < std::ssize(list_.header()); ++column) {
      if (column != columns_.id()) copy_cells(out, rows, column);
    }
  }

  // Where a site's rows differ, the cell lists them all.
  void copy_cells(TableWriter& out, std::span<const std::uint32_t> rows, int column) const {
    std::string_view only;
    const bool agree = std::ranges::all_of(rows, [&](size_t row) {
      const std::string_view text = list_.text(row, column);
      if (only.empty()) only = text;
      return text.empty() || text == only;
    });
    if (agree) {
      out.text(only);
      return;
    }
    std::string all;
    for (const std::uint32_t& row : rows) all.append(&row == rows.data() ? "" : " | ").append(list_.text(row, column));
    out.text(all);
  }

  void count(BatchSummary& summary, const Applicant& applicant) {
    const Design& design = applicant.sizing.baseline;
    ++(!applicant.error.empty() ? summary.errors : design.status == Status::ok ? summary.ok : summary.redesign);
    if (!applicant.error.empty()) return;
    summary.pv_wp += design.pump.pv_wp;
    if (summary.currency.empty()) summary.currency = applicant.input.tables().currency;
    if (summary.currency != applicant.input.tables().currency) {
      other_currency_ = true;
      return;
    }
    summary.cost += design.cost.total;
    summary.subsidy += design.cost.subsidy;
  }

  const Table& list_;
  const DemandTable* table_;
  const Study* study_;
  const BatchExtension& extension_;
  ListColumns columns_;
  SiteRows sites_;
  Settings defaults_;
  Settings default_plot_;
  std::shared_ptr<const Country> country_;  // null if rows may have their own
  CountryCache countries_{study_};
  bool other_currency_ = false;
};

}  // namespace

TableOptions batch_table_options() {
  return {
      {"id", "lat", "lon", "crop", "area", "planting", "method", "source", "depth_m", "litres_per_day", "population"}};
}

BatchResult size_batch(const Table& list, const Settings& defaults, const DemandTable* table,
                       const BatchExtension& extension) {
  BatchResult result = Batch(list, defaults, table, extension).run();
  if (table != nullptr && table->study().is_sample) {
    result.summary.warnings.emplace_back("the weather is sample data, not for planning.");
  }
  return result;
}

}  // namespace sunlift
