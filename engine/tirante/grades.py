"""The six damage grades of the EMS-98 scale."""

GRADES = ("d0", "d1", "d2", "d3", "d4", "d5")

GRADE_LABELS = {
    "d0": "D0 No damage",
    "d1": "D1 Non-structural",
    "d2": "D2 Light structural",
    "d3": "D3 Structural",
    "d4": "D4 Partial collapse",
    "d5": "D5 Total collapse",
}
