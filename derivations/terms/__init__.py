"""What bodies and the work equation share: terms of work, loads, notation and the body protocol."""
