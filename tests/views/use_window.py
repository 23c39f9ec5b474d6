"""Run `girderlab view` on a folder, work its window by mouse and key events, and print what it shows after each."""

import sys
import warnings

import pyvista as pv

from girderlab import cli
from girderlab.views.girder import window

show, create, opened = pv.Plotter.show, window.Window.__init__, []


def remember(self, *arguments):
    create(self, *arguments)
    opened.append(self)


def use(plotter):
    show(plotter, interactive_update=True, auto_close=False)
    events, (width, height), (ours,) = plotter.iren.interactor, plotter.window_size, opened

    def click(x, y):
        events.SetEventPosition(int(x), int(y))
        for event in ("MouseMoveEvent", "LeftButtonPressEvent", "LeftButtonReleaseEvent"):
            events.InvokeEvent(event)

    def button(name):
        click(*(place + window.BUTTON / 2 for place in ours.buttons[name]))

    def key(name):
        events.SetKeySym(name)
        events.InvokeEvent("KeyPressEvent")

    def shown():
        shape, motion = "solid" if ours.view.solid else "flat", "deformed" if ours.view.magnify else "still"
        return f"step {ours.state.index}, {ours.view.field}, {shape}, {motion}"

    def girder_pixels():
        return plotter.screenshot()[height // 4 : 3 * height // 4]

    print(shown())
    for action in (
        lambda: key("Left"),
        lambda: click(0.21 * width, 0.1 * height),
        lambda: button("slip"),
        lambda: click(0.79 * width, 0.1 * height),
        lambda: button("compression"),
        lambda: button("deformed"),
        lambda: button("3D"),
    ):
        before = girder_pixels()
        action()
        print(f"{shown()}: {'redrawn' if (girder_pixels() != before).any() else 'unchanged'}")
    plotter.close()


warnings.simplefilter("error", pv.PyVistaDeprecationWarning)
pv.Plotter.show, window.Window.__init__ = use, remember
sys.argv.insert(1, "view")
cli.main()
