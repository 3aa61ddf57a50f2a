"""Prints docs/keys.md from the key table of a built program: write_key_page.py PROGRAM."""

import csv
import itertools
import subprocess
import sys

OPENING = """# Keys

This page lists every key that a config may have. `./dev keys` writes it from `configs/keys.csv`, and
`sunlift list keys WORD` prints the keys with that word in their name.

A dot steps into a section: `pipe.length_m` is `length_m` under `[pipe]`. A `*` stands for each item of a list, or for a
name of your own. A default in brackets says where the value comes from. A key's other names work in `--set`, in a
what-if, under `[regional]` and as the columns of a list. A run also takes `country`, `management`, `crops`, `soils`,
`methods` and their `tables`, which are listed with a site's keys.
"""
TITLES = {
    "site": "A site or a scenario",
    "scenario": "A scenario only",
    "run": "A run",
    "fieldtest": "A field test",
}


def line_of(row: dict[str, str]) -> str:
    names = "".join(f" or `{alias}`" for alias in row["aliases"].split(", ") if alias)
    takes = ", ".join(filter(None, (row["type"], row["unit"], row["range"])))
    cells = [f"`{row['key']}`{names}", takes, row["default"], row["help"]]
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def main() -> None:
    listing = subprocess.run([sys.argv[1], "list", "keys", "--csv"], capture_output=True, text=True, check=True)
    rows = list(csv.DictReader(listing.stdout.splitlines()))
    places = {row["key"]: row["where"].split(", ")[0] for row in rows}
    print(OPENING, end="")
    for place, group in itertools.groupby(rows, lambda row: places[row["key"].split(".")[0]]):
        print(f"\n## {TITLES[place]}\n\n| Key | Takes | Default | Meaning |\n|---|---|---|---|")
        for row in group:
            is_narrower = not row["where"].startswith(place)
            print(line_of(row | {"help": row["help"] + (" Only in a scenario." if is_narrower else "")}))


if __name__ == "__main__":
    main()
