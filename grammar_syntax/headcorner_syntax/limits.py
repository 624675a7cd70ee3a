"""The stated limits. Input past one of them gets `too-large`."""

FILE_BYTES = 64 * 1024 * 1024
NESTING = 200
COPIES = 100_000
MODULE_TREES = 25_000
SENTENCE_WORDS = 1_000
VALUE_PARTS = 1_000_000
