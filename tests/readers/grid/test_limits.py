"""Files too large to read. All data is synthetic."""

import io
import zipfile

import pytest

from lampcore.core.errors import InputError
from lampcore.readers import read_decay, read_path
from lampcore.readers.grid import limits
from tests.readers.support import long, read


def test_limits_are_refused_with_their_size(monkeypatch, tmp_path):
    bomb = io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 2**21)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read_decay(bomb.getvalue(), "b.xlsx")
    monkeypatch.setattr(limits, "MAX_READINGS", 8)
    with pytest.raises(InputError, match="limit of 8 readings"):
        read("Lamp,Hours,Flux\n" + long())
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2**20)
    (tmp_path / "big.csv").write_bytes(b"1" * (2**20 + 1))
    for name, cause in (("big.csv", "limit of 1 MB"), ("none.csv", "no file"), (".", "folder")):
        with pytest.raises(InputError, match=cause):
            read_path(tmp_path / name)
