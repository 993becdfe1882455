"""Handing a file's bytes to Arrow."""

import pyarrow as pa

_MOST_COPIED_BYTES = 20_000_000


def arrow_reader(content: bytes) -> pa.BufferReader:
    """A reader of Arrow's own copy, unless the file is large.

    An Arrow thread that lets go of Python's bytes while Python exits aborts the process
    (https://github.com/apache/arrow/issues/33975). A large file takes longer to finish with.
    """
    if len(content) > _MOST_COPIED_BYTES:
        return pa.BufferReader(content)
    copy = pa.BufferOutputStream()
    copy.write(content)
    return pa.BufferReader(copy.getvalue())
