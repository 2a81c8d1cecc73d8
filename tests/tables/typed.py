"""One small calibration, and ways to write it down."""

import openpyxl

LEVELS = {1: (101, 97, 104), 2: (198, 205, 201), 4: (395, 404, 409), 8: (806, 792, 799)}
POINTS = sorted((x, y) for x, ys in LEVELS.items() for y in ys)
TRIPLED = [(x, 3 * y) for x, y in POINTS]


def long(pattern, after=""):
    """A line for each injection, and `after` each level. `first` is the amount, typed once."""
    lines, n = [], 0
    for level, (x, ys) in enumerate(LEVELS.items(), 1):
        for i, y in enumerate(ys, 1):
            n += 1
            own = {"y": y, "z": 3 * y, "h": y / 5, "i": i, "n": n, "first": x if i == 1 else ""}
            own["calc"] = f"{(y - 1.7) / 99.73:.4f}"
            lines.append(pattern.format(**own, **_level(level, x, ys)))
        lines += [after.format(**_level(level, x, ys))] * bool(after)
    return "\n".join(lines) + "\n"


def wide(pattern):
    """A line for each level: a, b and c are its responses, and A, B and C three times those."""
    return "".join(
        pattern.format(**_level(n, *one)) + "\n" for n, one in enumerate(LEVELS.items(), 1)
    )


def _level(level, x, ys):
    mean = sum(ys) / 3
    sd = (sum((y - mean) ** 2 for y in ys) / 2) ** 0.5
    own = dict(zip("abcABC", [*ys, *(3 * y for y in ys)], strict=True))
    own |= {"mean": f"{mean:.1f}", "sd": f"{sd:.2f}", "rsd": f"{100 * sd / mean:.2f}"}
    return own | {"x": x, "level": level, "pct": 25 * x, "ng": 1000 * x}


def workbook(path, worksheets, merged=(), formats=None):
    """From each worksheet's name and its comma-separated text."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in worksheets.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append([_value(cell) for cell in line.split(",")])
    for cells in merged:
        sheet.merge_cells(cells)
    for cell, code in (formats or {}).items():
        sheet[cell].number_format = code
    book.save(path)
    return path


def _value(text):
    try:
        return float(text)
    except ValueError:
        return text or None
