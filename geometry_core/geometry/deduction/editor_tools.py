from geometry_core.geometry.deduction.authoring.editor_tools import EDITOR_TOOLS as TOOLS  # noqa: F401  # FORWARD
