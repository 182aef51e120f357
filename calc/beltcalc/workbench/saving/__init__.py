"""Changing a project's YAML files in place, so that all else in them stays as it was typed."""
