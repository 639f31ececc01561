"""How large a file may be."""

MAX_UPLOAD_BYTES = 1024 * 2**20
