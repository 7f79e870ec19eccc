"""Pack the course into the wheel, where ``pedagogy init`` finds it."""

import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class PackCourse(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # an editable install reads the checkout itself
            return
        sys.path.insert(0, self.root)
        from pedagogy_lib.course.material import NPM_FILES, PACKED, course_files

        for name in [*course_files(Path(self.root)), *NPM_FILES]:
            packed = f"pedagogy_lib/course/{PACKED.name}/{name}"
            build_data["force_include"][str(Path(self.root, name))] = packed
