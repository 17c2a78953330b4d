import pytest

from notifier.errors import InputError
from notifier.reading.decode import decode_text

TEXT = "Nestlé […] Währung\nzwei\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_every_usual_encoding_gives_the_same_text(encoding, newline):
    assert decode_text(TEXT.replace("\n", newline).encode(encoding), "a.txt") == TEXT


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"\n<!DOCTYPE html><p>Not found", "HTML"),
        ("<title>Log in</title>".encode("utf-16"), "HTML"),
        (b"<!-- cached -->\n<p>Not found", "HTML"),
        (b"GIF89a and so on", "a GIF image"),
        (b"PK\x03\x04...", "Office"),
        ("Газпром".encode("cp1251"), "Save it as UTF-8"),
        (bytes(range(256)), "binary"),
        (TEXT.encode("utf-16")[:-1], "truncated"),
        ("Nestlé […".encode()[:-1], "truncated"),
    ],
)
def test_what_is_no_text_is_refused_with_name_and_cause(data, cause):
    with pytest.raises(InputError, match=rf"a\.txt .*{cause}"):
        decode_text(data, "a.txt")
