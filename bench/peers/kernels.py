"""The Numba pipeline's loops, each parallel over cells. Daily arrays are cell by day."""

from typing import Any

import numpy as np
from numba import njit, prange
from numpy.typing import NDArray

Array = NDArray[Any]


@njit(parallel=True, cache=True)
def nearest_valid(source: Array, neighbours: Array, max_gap_days: int) -> Array:
    days = source.shape[1]
    cells = np.full((len(neighbours), days), np.nan, np.float32)
    for cell in prange(len(neighbours)):
        values = cells[cell]
        last = -1
        for day in range(days):
            for point in neighbours[cell]:
                if point < 0 or not np.isnan(values[day]):
                    break
                values[day] = source[point, day]
            if np.isnan(values[day]):
                continue
            if 1 < day - last <= max_gap_days + 1:
                before = values[last if last >= 0 else day]
                for gap in range(last + 1, day):
                    values[gap] = before + (values[day] - before) * (gap - last) / (day - last)
            last = day
        if last >= days - 1 - max_gap_days:
            values[last:] = values[last]
    return cells


@njit(parallel=True, cache=True, fastmath=True)
def balance(
    et0: Array, rain: Array, kc: Array, lengths: Array, buckets: Array, puddling: Array, starts: Array, months: Array
) -> Array:
    cells, days = et0.shape
    need = np.zeros((cells, len(kc), len(starts), 12), np.float32)
    calendar_months = months % 12
    weight = 1 / starts.shape[1]
    for cell in prange(cells):
        for crop in range(len(kc)):
            wilting, capacity, brim, max_percolation, trigger, target = buckets[cell, crop]
            for planting in range(len(starts)):
                booked = need[cell, crop, planting]
                for day in starts[planting]:
                    stored = target
                    booked[calendar_months[day]] += puddling[crop] * weight
                    for age in range(lengths[crop]):
                        if stored < trigger:
                            booked[calendar_months[day]] += (target - stored) * weight
                            stored = target
                        stored = min(max(stored + (rain[cell, day] - kc[crop, age] * et0[cell, day]), wilting), brim)
                        if stored > capacity:
                            stored = max(capacity, stored - max_percolation)
                        day = day + 1 if day + 1 < days else 0
    return need


@njit(parallel=True, cache=True, fastmath=True)
def etir(
    et0: Array, rain: Array, kc: Array, lengths: Array, buckets: Array, puddling: Array, starts: Array, months: Array
) -> tuple[Array, Array]:
    """By prefix sums over the stretches in which neither Kc nor the month changes."""
    cells, days = et0.shape
    need = np.zeros((cells, len(kc), len(starts), 12), np.float32)
    crop_et = np.zeros_like(need)
    month_ends = np.searchsorted(months, months, side="right")
    stage_ends = np.full(kc.shape, kc.shape[1])
    for crop in range(len(kc)):
        for age in range(kc.shape[1] - 2, -1, -1):
            stage_ends[crop, age] = (
                stage_ends[crop, age + 1] if abs(kc[crop, age] - kc[crop, age + 1]) < 1e-9 else age + 1
            )
    weight = 1 / starts.shape[1]
    for cell in prange(cells):
        sums = np.zeros((days + 1, 2))
        for day in range(days):
            sums[day + 1, 0] = sums[day, 0] + et0[cell, day]
            sums[day + 1, 1] = sums[day, 1] + rain[cell, day]
        used, fallen, seeped = np.zeros(months[-1] + 1), np.zeros(months[-1] + 1), np.zeros(months[-1] + 1)
        for crop in range(len(kc)):
            percolation = buckets[cell, crop, 3] if buckets[cell, crop, 5] > buckets[cell, crop, 1] else 0.0
            for planting in range(len(starts)):
                for day in starts[planting]:
                    seeped[months[day]] += puddling[crop]
                    age = 0
                    while age < lengths[crop]:
                        span = min(month_ends[day] - day, stage_ends[crop, age] - age, lengths[crop] - age)
                        used[months[day]] += kc[crop, age] * (sums[day + span, 0] - sums[day, 0])
                        fallen[months[day]] += sums[day + span, 1] - sums[day, 1]
                        seeped[months[day]] += percolation * span
                        age, day = age + span, day + span if day + span < days else 0
                for month in range(len(used)):
                    if used[month] > 0:
                        p = fallen[month]
                        effective = p * (1 - 0.0016 * p) if p <= 250 else 125 + 0.1 * p
                        need[cell, crop, planting, month % 12] += (
                            max(used[month] - effective, 0) + seeped[month]
                        ) * weight
                        crop_et[cell, crop, planting, month % 12] += used[month] * weight
                    used[month] = fallen[month] = seeped[month] = 0
    return need, crop_et
