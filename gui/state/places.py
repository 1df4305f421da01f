"""The names by which projects and lessons refer to the window's workspaces and pages. Files rely on them."""

FIRST_WORKSPACE = "explore"

# In the order of the tabs. Files hold the names, so a new page may go anywhere.
PAGE_NAMES = {
    "analyse": ("r0", "equilibria", "phase", "bifurcation", "map", "sweep"),
    "fit": ("model_fit", "growth"),
    "forecast": ("forecast", "rt", "projection", "assimilation"),
    "plan": ("scenarios", "least_effort", "uncertainty", "chance", "shortest", "late"),
}

# Each page's workspace, and its place there.
PAGES = {
    **{name: (name, 0) for name in (FIRST_WORKSPACE, "data", "editor")},
    **{page: (name, place) for name, pages in PAGE_NAMES.items() for place, page in enumerate(pages)},
}
