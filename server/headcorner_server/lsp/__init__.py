"""The language server: a module for each feature, and the worker process."""
