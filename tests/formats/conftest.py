import pytest

from equivcheck import load


@pytest.fixture
def read(tmp_path):
    def read(content, suffix=".json", **options):
        path = tmp_path / f"model{suffix}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(path, **options)

    return read
