"""From text or a workbook to rows and columns."""
