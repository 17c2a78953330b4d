"""The mirror of the specs from the manual of version 0.2. Programs that copied it must keep working."""

from itertools import groupby


def specs_on(day, exported_on, export, events):
    """`export` is from `specs --json`, and `events` is the log. Dates are ISO strings."""
    specs = {(s["table"], s["product_id"]): dict(s["values"]) for s in export if s["product_id"]}
    retracted = {e["data"].get("retracts") for e in events}
    due = [
        {"type": e["type"], "changes": {}, **e["data"]}
        for e in events
        if e["type"].startswith("product.") and e["id"] not in retracted and e["data"]["product_id"]
        if exported_on < e["data"]["effective_date"] <= day
    ]
    due.sort(key=lambda e: e["effective_date"])
    for _, group in groupby(due, lambda e: e["effective_date"]):
        today = [((e["table"], e["product_id"]), e) for e in group]
        # First the removals, then all changes of ID at once: two products can swap theirs.
        for key, e in today:
            if e["type"] == "product.removed":
                specs.pop(key, None)
        moved = {key: e["changes"]["product_id"]["old"] for key, e in today if "product_id" in e["changes"]}
        specs.update({key: specs.pop((key[0], old), specs.get(key, {})) for key, old in moved.items()})
        specs.update(
            {key: dict(e["values"]) for key, e in today if e["type"] in ("product.added", "product.observed")}
        )
        for key, e in today:
            for field, change in e["changes"].items():
                row = specs.setdefault(key, {})
                if change["new"] is None:
                    row.pop(field, None)
                elif field != "product_id":
                    row[field] = change["new"]
    return specs
