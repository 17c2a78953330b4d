"""The products that a text names: by ID, by whole name, or through their group."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property

from notifier.specs.figures.names import Contract, ContractScope, Found, Name, Names, contract_in, products_of
from notifier.specs.product_list.table import ALL_TABLES, PRODUCT_LIST
from notifier.specs.tables import Table
from notifier.specs.values import family_members, squash
from notifier.specs.vocabulary.ids import find_in_clause

Specs = Mapping[str, Mapping[str, Mapping[str, str]]]
"""The values of each product, by table and ID."""

_GROUP = re.compile(r"(?<![\w/-])[A-Z]{2}[0-9]{2}(?!\w)")
_GLOSS = re.compile(r"[®*\s]*\((?:Produ[ck]t[ -]?(?:IDs?|kennung):? ?)?[„“\"]?")
_REST_OF_NAME = re.compile(rf"(?: [A-Z][\w®-]*)+{_GLOSS.pattern}")
_SUFFIXES = {
    "dividend": "dividend",
    "totalreturn": "total return",
    "tracking": "tracking",
}
_ANYWHERE = ContractScope()


class ProductFinder:
    def __init__(self, specs: Specs) -> None:
        self._found: dict[tuple[str, ContractScope], list[Found]] = {}
        self._specs = {table: rows for table, rows in specs.items() if ALL_TABLES[table].has_ids}

    @cached_property
    def ids(self) -> frozenset[str]:
        printed = (key for rows in self._specs.values() for key in rows)
        return frozenset(product_id for key in printed for product_id in (key, *family_members(key)))

    def find(self, text: str, scope: ContractScope = _ANYWHERE) -> list[Found]:
        """Where the text names products, in printed order. An ID in brackets overrules the name before it."""
        if (text, scope) not in self._found:
            self._found[text, scope] = self._find(text, scope)
        return self._found[text, scope]

    def named(self, text: str, scope: ContractScope = _ANYWHERE) -> tuple[str, ...]:
        """The IDs of all products that the text names."""
        return products_of(self.find(text, scope))

    def _find(self, text: str, scope: ContractScope) -> list[Found]:
        ids = [Found(*match.span(), (match[0],)) for match in find_in_clause(text, self.ids)]
        groups = [Found(*match.span(), self._members(match[0])) for match in _GROUP.finditer(text)]
        starts = {code.start for code in ids}
        names = [
            Found(name.start, name.end, ()) if _glossed_at(text, name) in starts else name
            for name in self._names.find(text, scope)
        ]
        loose = []
        for code in ids:
            is_in_known_name = any(name.start <= code.start < name.end for name in names)
            # As EMEA is in "MSCI EM EMEA Small Cap Index (FMTE)".
            rest = _REST_OF_NAME.match(text, code.end)
            is_in_unknown_name = (
                rest is not None and rest.end() in starts and code.product_ids[0] not in self.ids
            )
            if not is_in_known_name and not is_in_unknown_name:
                loose.append(code)
        return sorted((*names, *loose, *groups), key=lambda place: place.start)

    def of_kind(self, product_ids: tuple[str, ...], kind: Contract | None) -> tuple[str, ...]:
        """The products, without those that are known to be of the other kind."""
        if not kind:
            return product_ids
        return tuple(product_id for product_id in product_ids if self._kinds.get(product_id) in (kind, None))

    def groups_in(self, text: str) -> list[str]:
        return [word for word in dict.fromkeys(_GROUP.findall(text)) if word not in self._real_ids]

    def of_class(self, text: str) -> tuple[str, ...]:
        """The products of a class such as "Single stock futures", if the text is nothing but its name."""
        return tuple(dict.fromkeys(self._classes.get(squash(text), ())))

    def _members(self, group: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self._groups.get(group, ())))

    def _all(self) -> Iterator[tuple[Table, str, Mapping[str, str]]]:
        for table, specs in self._specs.items():
            yield from ((ALL_TABLES[table], key, values) for key, values in specs.items())

    @cached_property
    def _real_ids(self) -> set[str]:
        """Annex C has groups where the other tables have products."""
        return {key for table, key, _ in self._all() if not table.covers_groups}

    @cached_property
    def _groups(self) -> dict[str, list[str]]:
        members: dict[str, list[str]] = {}
        for _, key, values in self._all():
            members.setdefault(values.get("group_id", ""), []).append(key)
        return members

    @cached_property
    def _classes(self) -> dict[str, list[str]]:
        members: dict[str, list[str]] = {}
        for table, key, values in self._all():
            is_mixed = table.covers_groups or table is PRODUCT_LIST
            label = values.get("product_type", "") if is_mixed else table.label
            if " " in label:
                members.setdefault(squash(label), []).append(key)
        return members

    @cached_property
    def _printed(self) -> list[Name]:
        return [
            _name(table, key, values)
            for table, key, values in self._all()
            if "name" in values and not self.groups_in(key)
        ]

    @cached_property
    def _names(self) -> Names:
        return Names(self._printed)

    @cached_property
    def _kinds(self) -> dict[str, Contract | None]:
        return {name.product_id: contract_in(name.printed) or name.contract for name in self._printed}


def _name(table: Table, product_id: str, values: Mapping[str, str]) -> Name:
    """The table or the product's type says what a bare company name leaves out."""
    printed = values["name"]
    if table.covers_groups:
        by_letter: dict[str, Contract] = {"F": "future", "O": "option"}
        return Name(product_id, printed, by_letter.get(product_id[0]))
    type_ = squash(values.get("product_type", "") if table is PRODUCT_LIST else table.key)
    kinds: tuple[Contract, ...] = ("option", "future")
    contract = next((kind for kind in kinds if kind in type_), None)
    is_company = table is not PRODUCT_LIST or "stock" in type_ or "equity" in type_
    suffix = next((words for key, words in _SUFFIXES.items() if key in type_), "")
    says_so = re.search(r"(?i)\b(?:divd?|divid|trf|total return|tracking)\b|dividend", printed)
    return Name(product_id, printed, contract, is_company, suffix if is_company and not says_so else "")


def _glossed_at(text: str, name: Found) -> int | None:
    gloss = _GLOSS.match(text, name.end)
    return gloss.end() if gloss else None
