"""What tariffs and clerks call the prices. Where two columns share a name, the unit decides."""

GROUP_ALIASES = ("grupa", "grupa taryfowa", "symbol grupy", "symbol", "grupa odbiorców")

_PER_MW = {
    "capacity": (
        "cena za zamówioną moc cieplną",
        "cena za moc zamówioną",
        "cena za moc",
        "cena mocy",
        "capacity price",
    ),
    "fixed": (
        "stawka opłaty stałej za usługi przesyłowe",
        "stawka opłaty stałej za usługę przesyłową",
        "stawka opłaty stałej",
        "stawka stała",
        "opłata stała",
        "fixed rate",
    ),
    "service": ("stawka opłaty za obsługę odbiorców", "obsługa odbiorców", "service rate"),
}


def _for_period(names: tuple[str, ...], *words: str) -> tuple[str, ...]:
    before = (f"{word} {name}" for name in names for word in words)
    after = (f"{name} {word}" for name in names for word in words)
    return (*names, *before, *after)


PRICE_ALIASES = {
    **{
        f"{charge}_year": _for_period(names, "roczna", "rocznie")
        for charge, names in _PER_MW.items()
    },
    **{
        f"{charge}_month": _for_period(
            names, "miesięczna", "miesięcznie", "rata miesięczna", "rata"
        )
        for charge, names in _PER_MW.items()
    },
    "heat": ("cena ciepła", "cena za ciepło", "stawka opłaty za ciepło"),
    "carrier": ("cena nośnika ciepła", "cena nośnika", "cena za nośnik ciepła"),
    "variable": (
        "stawka opłaty zmiennej za usługi przesyłowe",
        "stawka opłaty zmiennej za usługę przesyłową",
        "stawka opłaty zmiennej",
        "stawka zmienna",
        "opłata zmienna",
    ),
}
PRICE_ALIASES["capacity_month"] += ("stawka opłaty miesięcznej za zamówioną moc cieplną",)
