"""Invents names and numbers, each only once."""

from itertools import count
from string import ascii_uppercase


class Names:
    def __init__(self, chance):
        self._chance, self._numbers, self._taken = chance, count(1), set()

    def number(self):
        return next(self._numbers)

    def word(self):
        """Three capitals. No Z: the products that only fill the list come last with it."""
        while (word := "".join(self._chance.choices(ascii_uppercase[:-1], k=3))) in self._taken:
            pass
        self._taken.add(word)
        return word

    def product_id(self):
        return f"{self.word()}G"

    def isin(self):
        body = f"DE{self.number():09}"
        digits = "".join(str(int(character, 36)) for character in body)
        doubled = "".join(str(int(digit) * (2 - place % 2)) for place, digit in enumerate(reversed(digits)))
        return f"{body}{-sum(map(int, doubled)) % 10}"

    def circular(self):
        return f"{self.number():03}/27"
