"""A result in closed form, in C, in JavaScript and in the formulas of a spreadsheet."""
