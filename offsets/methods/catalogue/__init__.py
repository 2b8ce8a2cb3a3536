"""The factor catalogue as the `activity` sector uses it: its rows, their questions and their formulas."""
