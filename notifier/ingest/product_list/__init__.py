"""Takes in Eurex's product list, and announces it by difference.

`intake` leads a file through the other modules, in this order:

1. `stored_lists` has the lists that came before it.
2. `columns` turns its printed rows into products.
3. `extent` says whether it is cut short, and after it is stored, whether it changes too much at once.
4. `oddities` words what is odd about the file.
5. `announcing` asks the record for the list's news, and `judging` stores and tells its verdicts. Both also
   follow each decision and retraction. `legacy` settles what an earlier release held against clauses.

The rules are in `specs.record` and `specs.product_list`.
"""

from notifier.ingest.product_list.intake import ListResult, take_list

__all__ = ["ListResult", "take_list"]
