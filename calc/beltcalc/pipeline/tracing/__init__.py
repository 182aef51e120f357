"""Works a finished design once more on numbers that remember their arithmetic, for the workbook."""
