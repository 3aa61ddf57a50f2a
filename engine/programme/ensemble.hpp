// One map from those of several weathers: the spread among them, and the pump that serves a share of them.
#pragma once

#include "engine/programme/farms.hpp"

namespace sunlift {

/// How many of `members` make up at least `share` of them.
int members_in_share(double share, size_t members);

/// `members` are one scenario on the same cells, assessed and added up. `map` is a copy of one of them from before its
/// farms were placed. Each farm gets the answer of the member whose pump is the `served`th smallest, where a member
/// with no answer counts as the largest. It is then ready for add_up().
void join_members(FarmMap& map, std::span<const FarmMap* const> members, int served);

/// After add_up(): gives the totals of the nation and of each region those of every member.
void add_members_totals(FarmMap& map, std::span<const FarmMap* const> members);

}  // namespace sunlift
