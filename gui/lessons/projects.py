"""Keeps a lesson's set-up from being saved in the place of the work that it has set aside."""

from gui.project.commands import ProjectCommands
from gui.project.prompts import Then
from gui.state.lessons import Lessons


class ProjectsBesideLessons(ProjectCommands):
    def save(self) -> bool:
        return self.save_as() if self._session.part(Lessons).run else super().save()

    def after_saving(self, then: Then) -> None:
        self._session.part(Lessons).leave()
        super().after_saving(then)

    def may_close(self) -> bool:
        self._session.part(Lessons).leave()
        return super().may_close()

    def end(self, keep_unsaved: bool) -> None:
        self._session.part(Lessons).leave()
        super().end(keep_unsaved)
