"""A traceback as the reader should see it, with a word on whatever a page does differently."""

import os

_LONGEST = 20_000  # characters
_ELSEWHERE = "It works in a notebook on your own computer."


def describe(error: BaseException) -> str:
    import traceback  # only now, since a first run waits for every import

    start = error.__traceback__
    while start and start.tb_frame.f_code.co_filename.startswith(os.path.dirname(__file__)):
        start = start.tb_next
    text = "".join(traceback.format_exception(type(error), error, start))
    if len(text) > _LONGEST:
        text = f"{text[: _LONGEST // 2]}\n[…]\n{text[-_LONGEST // 2 :]}"
    return f"{text}\n{_advice(error)}".strip()


def _advice(error: BaseException) -> str:
    if isinstance(error, SyntaxError) and (error.text or "").lstrip().startswith(("%", "!")):
        return f"The page runs plain Python, with no lines that begin with % or !. {_ELSEWHERE}"
    if isinstance(error, ModuleNotFoundError):
        return (
            "The page has NumPy, SciPy, matplotlib, pandas, emcee and pedagogy_lib, and cannot "
            "install more. For anything else, use a notebook on your own computer."
        )
    if isinstance(error.__context__ or error, FileNotFoundError):
        return "The page sees only the files that you have chosen since it was last loaded."
    if isinstance(error, EOFError):
        return f"The page cannot answer input(). {_ELSEWHERE}"
    return ""
