"""Checks that the parts which a user hid or moved are in the figure."""

from mechdraw.analysis.study import Study
from mechdraw.base.errors import suggestion
from mechdraw.figure.documents.page import cropped
from mechdraw.figure.overlays.dimensions import Dimensions, words_for_the_screen
from mechdraw.figure.paper.shapes import Polyline
from mechdraw.figure.scene import Scene
from mechdraw.kinematics.several import posed
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits.adding import with_figure
from mechdraw.model.remarks import idle_id_note, misnamed_ids


def idle_touches(scene: Scene) -> list[str]:
    """A note for each id that this scene does not draw. The study's own notes have those that no scene could."""
    m = scene.study.mechanism
    # Laying the page out again takes time, and most of what is hidden is a point, which every scene draws.
    known = {*misnamed_ids(m), *(f"{kind}-{point}" for point in m.points for kind in ("point", "label-point"))}
    if scene.shows(Dimensions):
        known.update(words_for_the_screen(m))
    asked = [id for id in (*m.figure.hide, *dict(m.figure.labels)) if id not in known]
    if not asked:
        return []
    whole = Study(*posed(Solver(with_figure(m, hide=())), scene.study.moves))
    shapes = cropped(Scene(whole, scene.show)).shapes
    drawn = {shape.tag.group for shape in shapes} | {shape.id for shape in shapes if not isinstance(shape, Polyline)}
    # The caption is set after the hiding, and cannot be touched.
    drawn = {id for id in drawn if id and not id.startswith(("label-caption", "label-scale-bar"))}
    return [idle_id_note(m, id) + suggestion(id, sorted(drawn)) for id in asked if id not in drawn]
