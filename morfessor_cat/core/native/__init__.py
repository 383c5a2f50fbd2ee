"""What the kernels stand on: packed strings, their shared header, and threads."""
