"""Takes in Eurex's product list: its differences are stored, and held against what was announced.

`intake` leads a file through the other modules, in this order:

1. `stored_lists` has the lists that came before it.
2. `columns` turns its printed rows into products.
3. `hearing` loads the announced changes that it should show.
4. `comparing` finds its moves and which of them are news, and `oddities` words what is odd about the file.
5. `stored_lists` stores it, and `hearing` records and tells the verdicts.

The rules are in `specs.product_list`.
"""

from notifier.ingest.product_list.intake import ListResult, take_list

__all__ = ["ListResult", "take_list"]
