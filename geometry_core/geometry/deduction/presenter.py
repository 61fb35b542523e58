from geometry_core.geometry.deduction.presentation.presenter import draw_figure as draw  # noqa: F401  # FORWARD
