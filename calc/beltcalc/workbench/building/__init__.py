"""Builds and releases, in processes that are started ahead and have their imports and a kernel ready."""
