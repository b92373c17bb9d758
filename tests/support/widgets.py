"""Where the panels' widgets are, so that a test can click them."""

from imgui_bundle import imgui


def watch_widgets(labels=None):
    """A dictionary that gets each drawn widget's middle, in pixels, under its label or id.

    `labels` gets the words on each of them, and whether they have room.
    """
    places = {}

    def watched(draw):
        def draw_and_note(label, *arguments):
            result = draw(label, *arguments)
            low, high = imgui.get_item_rect_min(), imgui.get_item_rect_max()
            x, y = (low.x + high.x) / 2, (low.y + high.y) / 2
            if imgui.is_item_visible() and imgui.is_rect_visible((low.x, y - 1), (high.x, y + 1)):
                scale = imgui.get_io().display_framebuffer_scale.x
                words = label.partition("##")[0]
                if labels is not None and words:
                    labels[words] = imgui.calc_text_size(words).x <= high.x - low.x
                places[label.rpartition("#")[2]] = [x * scale, y * scale]
            return result

        return draw_and_note

    for name in [
        "button",
        "checkbox",
        "selectable",
        "input_text",
        "input_text_multiline",
        "input_text_with_hint",
        "invisible_button",
        "tree_node_ex",
    ]:
        setattr(imgui, name, watched(getattr(imgui, name)))
    return places
