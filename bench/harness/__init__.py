"""The benchmark harness. `groups` says what is measured; the other modules say how."""
