"""Unpacking zips within their limits."""

import tracemalloc
import zipfile

import pytest

from tutor import zips


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_zip_that_understates_its_size_is_not_unpacked(method):
    whole = bytearray(zips.pack({"a": bytes(20_000_000)}, method))
    size = whole.rindex(b"PK\x01\x02") + 24
    whole[size : size + 4] = (5000).to_bytes(4, "little")
    tracemalloc.start()
    try:
        with pytest.raises(zips.Damaged):
            zips.unpack(bytes(whole), 10_000, 1)
        assert tracemalloc.get_traced_memory()[1] < 2_000_000
    finally:
        tracemalloc.stop()
