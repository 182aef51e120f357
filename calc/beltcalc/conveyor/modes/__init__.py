"""The operating modes of one machine: a tripper's positions, a reversing belt's directions and a stacker's slopes."""
