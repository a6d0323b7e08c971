"""Messages that name an input: by its name in code, and by its label on a page."""

from dataclasses import dataclass

from pumpbook.errors import Message, Text


@dataclass(frozen=True)
class Named:
    """A value for a Message. It is written `in_code` unless the message is `labelled`."""

    in_code: str
    on_page: Text

    def __str__(self) -> str:
        return self.in_code


def labelled(text: Text) -> Text:
    """The text as a page shows it.

    >>> text = Message("Give {input}.", input=Named("curve_speed", "the curve speed"))
    >>> str(text), str(labelled(text))
    ('Give curve_speed.', 'Give the curve speed.')
    """
    if isinstance(text, str):
        return text
    return Message(text.template, **{name: _labelled(value) for name, value in text.values})


def _labelled(value: object) -> object:
    if isinstance(value, Named):
        return value.on_page
    return labelled(value) if isinstance(value, Message) else value
