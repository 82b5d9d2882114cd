"""Long work runs on a worker: the window stays in use, shows progress, and loses nothing."""

import ast
import gc
import math
import threading
from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QThread, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox, QToolButton

import mechdraw
from mechdraw.base.errors import Part
from mechdraw.base.progress import report_progress
from mechdraw.gui.files import filing
from mechdraw.gui.panels import work_bar
from mechdraw.gui.panels.gallery import Gallery
from mechdraw.gui.work import tasks
from mechdraw.gui.work.jobs import workers
from mechdraw.kinematics.solver import Solver
from tests.gui.holds import SOLVING
from tests.gui.tutorial import follow
from tests.gui.user import LEFT, wait_until

Button = QMessageBox.StandardButton
# Each of these turns the event loop before it returns.
TURNING = {"processEvents", "sendPostedEvents", "exec", "exec_", "QEventLoop", "QProgressDialog", "showMenu", "setMenu"}
STATIC_DIALOGS = {"about", "aboutQt", "critical", "information", "question", "warning"}


def turning_calls(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Name) and node.id in TURNING:
            yield node.id
        elif isinstance(node, ast.Attribute):
            owner = ast.unparse(node.value)
            is_dialog = owner == "QMessageBox" or (owner.startswith("Q") and owner.endswith("Dialog"))
            if node.attr in TURNING or (is_dialog and (node.attr in STATIC_DIALOGS or node.attr.startswith("get"))):
                yield ast.unparse(node)


def test_only_the_application_turns_the_event_loop():
    files = Path(mechdraw.__file__).parent.rglob("*.py")
    found = [(file.name, call) for file in files for call in turning_calls(file)]
    assert found == [("application.py", "application.exec")]


def test_the_search_for_event_loops_finds_each_kind(tmp_path):
    calls = ["QApplication.processEvents", "menu.exec", "QMessageBox.about", "QFileDialog.getOpenFileName"]
    (tmp_path / "a.py").write_text("\n".join(f"{call}()" for call in calls))
    assert list(turning_calls(tmp_path / "a.py")) == calls


def test_the_more_menu_opens_without_an_event_loop(user):
    levels = []
    QTimer.singleShot(0, lambda: levels.append(QThread.currentThread().loopLevel()) or user.close_popup())
    more = next(
        button for button in user.window.findChildren(QToolButton) if button.accessibleName().startswith("More poles")
    )
    QTest.mouseClick(more, LEFT)
    assert "All poles" in [action.text() for action in QApplication.activePopupWidget().actions()]
    user.wait()
    assert levels == [0]


def test_the_planetary_train_opens_from_the_examples_however_slowly(user, hold):
    user.workspace.menus.actions["examples"].trigger()
    gallery = next(own for own in user.window.findChildren(Gallery) if own.isWindow())
    item = gallery.findItems("Planetary train", Qt.MatchFlag.MatchExactly)[0]
    gallery.scrollToItem(item)
    hold("Opening")
    QTest.mouseClick(gallery.viewport(), LEFT, pos=gallery.visualItemRect(item).center())
    hold.wait_for_bar("Opening")
    assert QApplication.activeModalWidget() is None
    hold.release()
    assert user.mechanism == mechdraw.load("example:planetary")
    assert user.workspace.bar.slider.isEnabled()


def test_an_export_shows_progress_and_writes_nothing_when_cancelled(user, monkeypatch, tmp_path):
    monkeypatch.setattr(work_bar, "DELAY", 0)
    user.open("example:six-bar")
    user.in_export = lambda dialog: dialog.kind.setCurrentText("Animated GIF")
    user.answer(tmp_path / "a.gif")
    user.is_patient, bar = False, user.workspace.work
    user.key("Ctrl+E")
    wait_until(lambda: bar.isVisible() and bar.words.text() == "Exporting…" and bar.progress.value() > 0)
    assert QApplication.activeModalWidget() is None
    user.press(bar.cancel)
    user.finish()
    assert user.notice == "exporting was cancelled"
    assert not bar.isVisible() and not (tmp_path / "a.gif").exists()


def test_an_export_is_of_what_was_on_show_though_the_user_goes_on(user, hold, tmp_path):
    user.open("example:four-bar")
    user.answer(tmp_path / "a.svg")
    hold("Exporting")
    user.key("Ctrl+E")
    hold.wait_for_bar("Exporting")
    user.click("E")
    user.key("Del")
    wait_until(lambda: "E" not in user.points)
    hold.release()
    assert 'id="point-E"' in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_a_cancelled_construction_leaves_the_mechanism_on_show(user, hold):
    user.open("example:jansen")
    hold("Constructing")
    user.key("Ctrl+9")
    hold.cancel("Constructing")
    assert user.notice.startswith("constructing was cancelled")
    assert not user.document.scene.poles and len(user.points) == 8
    user.key("Right")
    assert len(user.document.scene.poles) == 28 and not user.notice


def test_a_file_whose_overlays_are_cancelled_still_opens(user, hold):
    hold("Constructing")
    user.workspace.filing.open("example:six-bar")
    hold.cancel("Constructing")
    assert user.mechanism == mechdraw.load("example:six-bar")
    assert not user.document.scene.poles and user.notice.startswith("constructing was cancelled")


def test_a_cancelled_movement_does_not_start_again(user, hold):
    user.open("example:jansen")
    user.key("Space")
    wait_until(lambda: user.document.move)
    hold("Following the motion")
    hold.cancel("Following the motion")
    assert user.notice == "following the motion was cancelled"
    assert not user.workspace.bar.is_playing and not user.document.is_moving


def test_a_frame_that_turns_out_slow_is_handed_to_a_worker(user, monkeypatch):
    monkeypatch.setattr(tasks, "PATIENCE", 3600)
    threads = []

    def work():
        threads.append(threading.current_thread())
        if len(threads) == 3:
            tasks.PATIENCE = -1
        report_progress()

    async def three_frames():
        for _ in range(3):
            await user.document.tasks.frame("Following the motion", work)

    user.document.tasks.in_turn(three_frames)
    user.wait()
    assert [thread is threading.main_thread() for thread in threads] == [False, True, True, False]


def test_a_drag_ends_though_a_dialog_took_the_release(user):
    user.open("example:four-bar")
    user.drag("B", 40j, release=False)
    move = user.document.move
    user.point_at(-10 + 38j)
    assert user.document.move == move != 0


def test_a_cancelled_edit_changes_nothing(user, hold):
    user.open("example:four-bar")
    before = user.mechanism
    hold(SOLVING)
    user.key("Ctrl+F")
    hold.cancel(SOLVING)
    assert user.notice == "solving the dimensions was cancelled"
    assert user.mechanism is before and not user.document.history.changes


def test_clicks_and_keys_wait_behind_a_slow_edit_and_keep_their_order(user, hold):
    hold(SOLVING)
    user.key("L")
    user.click(0, 40j)
    user.point_at(100 + 40j)
    user.type("<0", end=Qt.Key.Key_Tab)
    user.type("b = 70")
    user.key("F")
    user.click(0)
    zoom = user.canvas.view.zoom
    user.key("Ctrl+-")
    assert user.canvas.view.zoom == pytest.approx(0.8 * zoom), "the view does not wait"
    assert not user.mechanism.points
    hold.release()
    assert user.points["C"] - user.points["B"] == pytest.approx(70)
    assert user.mechanism.parameters == {"b": "70 mm"}
    assert user.mechanism.links == {"1": ("A",), "2": ("A", "B"), "3": ("B", "C")}


def test_undo_during_a_slow_edit_is_for_that_edit(user, hold):
    user.open("example:four-bar")
    before = user.mechanism
    user.click("E")
    hold(SOLVING)
    user.key("Del")
    hold.wait_for_bar(SOLVING)
    user.key("Ctrl+Z")
    hold.release()
    assert user.mechanism is before and user.document.history.to_redo.label == "Delete"


def test_an_edit_made_while_a_file_opens_goes_to_the_document_on_show(user, hold):
    user.open("example:four-bar")
    hold("Opening")
    user.workspace.filing.open("example:six-bar")
    user.click("E")
    user.key("Del")
    hold.release()
    assert list(user.window.workspaces[0].document.mechanism.points) == list("ABCD")
    assert user.mechanism == mechdraw.load("example:six-bar")


def test_a_file_waits_for_typing_but_not_for_text_that_is_left_lying(user, hold, monkeypatch):
    monkeypatch.setattr(filing, "TYPING_PAUSE", 3600)
    user.open("example:four-bar")
    user.show_tab("Parts")
    hold("Opening")
    user.workspace.filing.open("example:six-bar")
    user.fill(user.workspace.properties.fields["Title"], "Mi", end=None)
    hold.words.clear()
    wait_until(lambda: not user.document.tasks.jobs)
    user.type("ne", end=None)
    monkeypatch.setattr(filing, "TYPING_PAUSE", 0)
    hold.release()
    assert (user.window.workspaces[0].document.mechanism.title, user.document.name) == ("Mine", "six-bar")


def test_each_file_asked_for_opens_once(user, hold):
    hold("Opening")
    for name in ("six-bar", "watt", "six-bar"):
        user.window.open(f"example:{name}")
    hold.release()
    assert sorted(own.document.name for own in user.window.workspaces) == ["six-bar", "watt"]


def test_a_value_for_a_part_that_goes_meanwhile_is_refused(user, hold):
    user.open("example:four-bar")
    user.document.select([Part("dimensions", 0)])
    user.wait()
    others = user.mechanism.dimensions[1:]
    hold(SOLVING)
    user.key("Del")
    user.fill(user.workspace.properties.fields["Value"], "33")
    hold.release()
    assert user.mechanism.dimensions == others
    assert user.notice.startswith('"33" was not applied')


def test_a_stale_plot_is_dropped(user, hold):
    user.open("example:four-bar")
    hold("Plotting")
    user.key("Ctrl+8")
    user.document.select([Part("drivers", 0)])
    user.type("25 rad/s")
    wait_until(lambda: user.document.is_modified)
    user.workspace.plots.subject.setCurrentText("point B")
    user.workspace.plots.refresh()
    hold.release()
    assert user.workspace.plots.curve.getData()[1] == pytest.approx([0.040 * 25] * 721)


def test_a_stale_answer_of_explore_is_not_applied(user, hold):
    user.open("example:two-inclines")
    panel, friction = user.workspace.side.explore, user.mechanism.parameters["f"]
    user.show_tab("Explore")
    panel.parameter.setCurrentText("f")
    hold("Solving")
    user.fill(panel.goal, "750")
    user.key("Ctrl+7")
    hold.release()
    assert user.mechanism.parameters["f"] == friction
    assert "changed meanwhile" in panel.message.text()


@pytest.mark.parametrize(("words", "key"), [("Plotting", "Ctrl+8"), ("Following the motion", "Space")])
def test_the_window_closes_during_work_and_the_work_stops(user, hold, words, key):
    user.open("example:four-bar")
    hold(words)
    user.key(key)
    hold.wait_for_bar(words)
    user.window.close()
    wait_until(lambda: not user.window.isVisible() and workers.is_idle)
    assert gc.isenabled()


def test_closing_waits_for_an_edit_and_offers_to_save_it(user, hold, tmp_path):
    user.open("example:four-bar")
    user.click("E")
    hold(SOLVING)
    user.key("Del")
    user.window.close()
    assert user.window.isVisible()
    user.answer(Button.Save, tmp_path / "a.mech")
    hold.release()
    wait_until(lambda: not user.window.isVisible())
    assert "E" not in mechdraw.load(tmp_path / "a.mech").points


def test_closing_asks_before_it_stops_an_export(user, hold, tmp_path):
    user.open("example:four-bar")
    user.answer(tmp_path / "a.pdf", Button.Close)
    hold("Exporting")
    user.key("Ctrl+Shift+E")
    hold.wait_for_bar("Exporting")
    user.window.close()
    wait_until(lambda: not user.window.isVisible() and workers.is_idle)
    assert user.messages[0].startswith("Exporting is not finished")
    assert not (tmp_path / "a.pdf").exists()


def test_one_solver_does_not_hold_up_another(monkeypatch):
    """Python 3.11 would lock a cached property for all solvers at once."""
    slow, quick = (Solver(mechdraw.load("example:four-bar")) for _ in range(2))
    has_begun, may_end, waits = threading.Event(), threading.Event(), []
    monkeypatch.setattr(slow, "sweep", lambda steps: has_begun.set() or waits.append(may_end.wait(30)))
    thread = threading.Thread(target=lambda: slow.outline)
    thread.start()
    has_begun.wait()
    assert quick.outline.driver()[90] - quick.outline.driver()[0] == pytest.approx(math.pi / 2)
    may_end.set()
    thread.join()
    assert waits == [True]


def test_the_tutorial_works_when_no_work_is_done_at_once(user, monkeypatch, tmp_path):
    monkeypatch.setattr(tasks, "PATIENCE", 0)
    assert len(list(follow(user, tmp_path))) == 27
    velocity = Solver(mechdraw.load(tmp_path / "six-bar.mech")).instant().velocity("E")[0]
    assert velocity == pytest.approx([-0.11203, 0], abs=5e-7)
