"""HTML built so that text stays text: only MarkupSafe's Markup goes in unescaped."""

from collections.abc import Iterable

from markupsafe import Markup, escape

_VOID = frozenset({"input", "meta", "link", "br", "img"})


Child = str | None | Iterable["Child"]


def join(*children: Child) -> Markup:
    """The children one after another. Any that is not Markup is escaped."""
    return Markup().join(
        child if isinstance(child, str) else join(*child) for child in children if child
    )


def tag(element: str, /, *children: Child, **attributes: object) -> Markup:
    """`element` may carry classes. In attribute names, _ stands for -. False and None are left out.

    >>> tag("p.note", "1 < 2", data_si=0.5, hidden=False)
    Markup('<p class="note" data-si="0.5">1 &lt; 2</p>')
    """
    name, _, classes = element.partition(".")
    opening = f'<{name} class="{classes.replace(".", " ")}"' if classes else f"<{name}"
    for key, value in attributes.items():
        if value is not None and value is not False:
            written = "" if value is True else f'="{escape(str(value))}"'
            opening += f" {key.rstrip('_').replace('_', '-')}{written}"
    return Markup(f"{opening}>" if name in _VOID else f"{opening}>{join(*children)}</{name}>")


def button(
    label: Child, action: str, value: object = None, style: str = "", **more: object
) -> Markup:
    """A button that sends its page `action` and `value`."""
    return tag(f"button{style}", label, type="button", data_action=action, data_value=value, **more)


def file_button(label: str, name: str, limit: int, accept: str | None = None) -> Markup:
    """Opens a file and sends it to the page, unless it has over `limit` bytes."""
    chooser = tag("input.unseen", type="file", data_file=name, data_limit=limit, accept=accept)
    return tag("label.button", label, chooser)


def fold(
    key: str, summary: Child, *children: Child, style: str = "", unfold: bool = False
) -> Markup:
    """A section that the reader opens. The page opens it too when `unfold` becomes true."""
    return tag(
        f"details{style}",
        tag("summary", summary),
        *children,
        id=key,
        open=unfold,
        data_unfold=unfold,
    )
