"""Scores what was read from the real amendments against their model-labelled rows."""

import json
from dataclasses import dataclass, field


@dataclass
class Score:
    labelled_rows: int = 0
    clean_cells: int = 0
    flagged_clean_cells: int = 0
    missed_rows: list = field(default_factory=list)
    extra_rows: list = field(default_factory=list)
    wrong_names: list = field(default_factory=list)
    wrong_values: list = field(default_factory=list)
    """Cells other than names that differ from their label and carry no flag."""

    def add(self, label, row):
        wanted = label["values"] | {name: tuple(pair) for name, pair in label.get("fused", {}).items()}
        wanted["product_id"] = label["product_id"]
        read = row.values | row.fused | {"product_id": row.product_id}
        for name in wanted | read:
            flagged = name in row.unclear
            if name not in label.get("unclear", ()):
                self.clean_cells += 1
                self.flagged_clean_cells += flagged
            if wanted.get(name) != read.get(name) and (name == "name" or not flagged):
                wrong = self.wrong_names if name == "name" else self.wrong_values
                wrong.append((label["product_id"], name, wanted.get(name), read.get(name)))


def score(labels_file, documents):
    """`documents` are by file name."""
    result = Score()
    left = {name: [row for row in document.rows if row.product_id] for name, document in documents.items()}
    for label in map(json.loads, labels_file.read_text("utf-8").splitlines()):
        result.labelled_rows += 1
        if row := _row_of(label, left[label["document"]]):
            left[label["document"]].remove(row)
            result.add(label, row)
        else:
            result.missed_rows.append(label)
    result.extra_rows = [row for rows in left.values() for row in rows]
    return result


def _row_of(label, rows):
    rows = [row for row in rows if row.table == label["table"]]
    same = [row for row in rows if row.product_id == label["product_id"]]
    name = label["values"].get("name")
    garbled = [row for row in rows if "product_id" in row.unclear and row.values["name"] == name]
    return next(iter(same + garbled), None)
