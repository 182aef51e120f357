"""The calculation as an Excel workbook with live formulas. docs/workbook.md describes it."""
