"""Tables of members and of tests: reading them, one result for each row, and calibration."""
