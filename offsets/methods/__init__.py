"""The trees, formulas and rounding. Nothing here touches the database, a request or a template."""
