#include "io/config/list_checks.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_sort.h>

#include <algorithm>
#include <cmath>

#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

class RowChecker {
 public:
  RowChecker(const Table& list, const ListColumns& columns) : list_(list), id_(columns.id()) {
    for (const ColumnMeaning& meaning : columns.meanings()) {
      if (meaning.column == id_) continue;
      others_.push_back(meaning.column);
      if (!meaning.key.empty()) read_.push_back(meaning.column);
      if (meaning.key == "lat" || meaning.key == "crop") never_summed_.push_back(meaning.column);
    }
  }

  [[nodiscard]] bool is_total(size_t row) const {
    const bool is_last = row + 1 == list_.rows();
    if (row == 0 || (!is_last && filled(row, never_summed_) > 0)) return false;
    if (filled(row, never_summed_) > 0) return list_.is_labelled_total(row) && row > 1 && has_sum(row);
    const bool is_sparse = filled(row, read_) < filled(0, read_);
    if (list_.is_labelled_total(row)) return is_sparse || (is_last && has_sum(row));
    return is_last && row > 1 && is_sparse && id(row).empty() && has_sum(row);
  }

  [[nodiscard]] bool gives_nothing(size_t row) const { return filled(row, read_) == 0; }
  [[nodiscard]] std::string_view id(size_t row) const { return id_ ? list_.text(row, *id_) : ""; }

  // Pairs of a row and the first that it repeats: in all that is read under one id, or else in every cell but the id.
  [[nodiscard]] std::vector<std::pair<std::uint32_t, std::uint32_t>> repeats() const {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> found;
    std::vector<std::pair<size_t, std::uint32_t>> hashes(list_.rows());
    for (const bool by_id : {true, false}) {
      // Without places, two farms may well be alike.
      if (by_id ? !id_ : never_summed_.empty() && others_.size() == read_.size()) continue;
      std::vector<int> columns = by_id ? read_ : others_;
      if (by_id) columns.push_back(*id_);
      tbb::parallel_for(size_t{0}, hashes.size(), [&](size_t row) { hashes[row] = {hash(row, columns), row}; });
      tbb::parallel_sort(hashes.begin(), hashes.end());
      for (size_t first = 0, next = 1; next < hashes.size(); ++next) {
        const std::uint32_t row = hashes[next].second;
        const std::uint32_t earlier = hashes[first].second;
        const auto is_same = [&](int column) { return list_.text(row, column) == list_.text(earlier, column); };
        if (hashes[next].first != hashes[first].first || !std::ranges::all_of(columns, is_same)) {
          first = next;
        } else if (by_id == are_one_site(row, earlier) && !gives_nothing(row)) {
          found.emplace_back(row, earlier);
        }
      }
    }
    std::ranges::sort(found);
    const auto same_row = [](const auto& one, const auto& other) { return one.first == other.first; };
    found.erase(std::unique(found.begin(), found.end(), same_row), found.end());
    return found;
  }

  [[nodiscard]] bool are_one_site(size_t row, size_t other) const {
    return !is_no_id(id(row)) && id(row) == id(other) && !is_rounded_id(id(row));
  }

 private:
  [[nodiscard]] size_t filled(size_t row, const std::vector<int>& columns) const {
    return std::ranges::count_if(columns, [&](int column) { return !list_.text(row, column).empty(); });
  }

  [[nodiscard]] size_t hash(size_t row, const std::vector<int>& columns) const {
    size_t sum = 0;
    for (const int column : columns) sum = sum * 31 + std::hash<std::string_view>{}(list_.text(row, column));
    return sum;
  }

  // Whether some cell is the sum of those above it.
  [[nodiscard]] bool has_sum(size_t last) const {
    const auto amount = [&](size_t row, int column) {
      std::string_view cell = list_.text(row, column);
      return take_amount(cell, list_.spelling()).value_or(0);
    };
    return std::ranges::any_of(read_, [&](int column) {
      const double stated = amount(last, column);
      double sum = 0;
      for (size_t row = 0; stated > 0 && row < last; ++row) sum += amount(row, column);
      return stated > 0 && std::abs(sum - stated) <= 0.002 * stated;
    });
  }

  const Table& list_;
  std::optional<int> id_;
  std::vector<int> others_;  // all but the id
  std::vector<int> read_;    // those of them that give a key
  std::vector<int> never_summed_;
};

}  // namespace

ListChecks::ListChecks(const Table& list, const ListColumns& columns) {
  const RowChecker checker(list, columns);
  std::vector<std::uint32_t> total_lines;
  std::vector<std::uint32_t> unlabelled;
  std::vector<std::uint32_t> rounded;
  std::vector<std::uint32_t> bare;
  std::vector<std::uint32_t> repeated;
  for (std::uint32_t row = 0; row < list.rows(); ++row) {
    if (checker.is_total(row)) {
      totals.push_back(row);
      (list.is_labelled_total(row) ? total_lines : unlabelled).push_back(list.line(row));
    } else if (is_rounded_id(checker.id(row))) {
      rounded.push_back(list.line(row));
      doubts.emplace(row, fmt::format("The id {} has been rounded, so this row is a site by itself.", checker.id(row)));
    } else if (checker.gives_nothing(row)) {
      bare.push_back(list.line(row));
    }
  }
  for (const auto& [row, earlier] : checker.repeats()) {
    if (std::ranges::binary_search(totals, row)) continue;
    repeated.push_back(list.line(row));
    doubts.emplace(row, fmt::format("Line {} repeats line {}, and {}.", list.line(row), list.line(earlier),
                                    checker.are_one_site(row, earlier) ? "both count as plots" : "may be a duplicate"));
  }
  if (!total_lines.empty())
    remarks.notes.push_back(fmt::format("Lines skipped as totals: {}.", brief_lines(total_lines)));
  list.warn_of_lines(remarks, unlabelled, "this line holds the sum of those above it, and is skipped as a total",
                     "Give it an id if it is a site.");
  list.warn_of_lines(remarks, rounded,
                     "a spreadsheet has rounded the ids on these lines, so each row is a site by itself",
                     "Enter the ids again, in a column formatted as text.");
  list.warn_of_lines(remarks, bare, "these lines give nothing in any column that is read",
                     "Fill them in, or remove them.");
  list.warn_of_lines(remarks, repeated, "these lines are duplicates of earlier ones, and are counted too",
                     "Remove any that are there twice.");
}

}  // namespace sunlift
