"""Workbooks of live formulas for the appraisal and the investor's view."""
