"""The words of tests to failure, written as in the shared vocabulary."""

from functools import cache, lru_cache

from lampcore.readers.language.words import Phrases, cell_word, compile_phrases, meanings, says_failed, words

_TABLES = {
    # Headings of the two looks between which a lamp failed.
    "looks": {
        "last_seen": """last seen, last working, last ok, last good, last alive, last lit, last known, last inspect*,
            last check*, last observed, last pass*, previous inspection, previous check, seen working, working at, ok at
            zuletzt, letzte prufung, letzte kontrolle
            vu en marche, vue en marche, dernier controle, derniere inspection
            ultima vez, ultima inspeccion, ostatnio, востаннє, последний раз""",
        "found": """found, detected, discovered, first seen, failed at, failed by, dead at, dead by, seen failed,
            gefunden, festgestellt, entdeckt, ausgefallen bei, trouve*, constate*, encontrad*, detectad*, stwierdzon*,
            виявлен*, обнаружен*""",
    },
    # Headings that say nothing else but which end of a span they are.
    "ends": {
        "last_seen": """lower, low, from, left, after, l, tl, lb, von, ab, unter*, de, inferieur*, desde, inferior, od,
            doln*, від, от, нижн*""",
        "found": """upper, high, to, right, until, before, r, u, tr, tu, ub, bis, ober*, a, superieur*, hasta,
            superior, do, gorn*, до, верхн*""",
        "start": "start, begin, beginning, beginn, debut, inicio",
        "end": "end, stop, ende, fin",
        "filler": """bound, limit, interval, of, the, in, time, t, inspection, failure, grenze, intervall, borne,
            limite, granica, межа, граница, k, x, kilo*, thousand*""",
    },
    "inspection": {
        "inspection": """inspect*, check*, readout, read out, look, round, found, kontroll*, inspekt*, controle,
            inspeccion, revision, przeglad*, огляд*, осмотр*""",
    },
    "columns": {
        "cycles": "kilocycle*, kcycle*, kcyc, megacycle*, mcycles, kilociclo*, кілоцикл*, килоцикл*",
        "cnsr": "cnsr",
        "censored": "cens, censor*, zensiert, zensur*, censur*, cenzur*, цензур*",
        "mode": "mode, cause, reason, mechanism, ursache, *ursache, ausfallart, causa, modo, przyczyna, причина",
        "condition": """volt*, vac, mains, supply, stress, load, humidity, rh, orientation, burning position, ballast,
            *spannung, *feuchte, brennlage, tension, humidite, humedad, napiecie, напруга, напряжение""",
        "counter": "counter, meter, *zahler*, compteur, contador, licznik*, лічильник*, счетчик*",
        "rack_time": "elapsed, rack, calendar, clock, duration, verstrichen*, ecoule*, transcurrid*",
    },
    "replacements": {
        "replacement": """replacement*, replaces, replacing, substitute, second lamp, ersatzlampe*, ersatz,
            remplacante, repuesto, zamiennik*""",
        "replaced": """replaced, swapped, exchanged, ersetzt, getauscht, remplacee, sustituida, wymienion*, замінен*,
            заменен*, relamped, new lamp fitted, new lamp installed, spare fitted, spare installed""",
    },
    # A counter that goes up at switching on and again at switching off.
    "halves": {
        "halves": "half cycle*, each on and each off, every on and every off, toggles, halbzykl*, demi cycle*",
        "both": "on and off, on off, ons and offs, ein und aus*, ein aus*",
        "apart": "separate*, apart, individually, twice, as two, as 2, getrennt, einzeln, doppelt",
        "counted": "count*, switchings, operations, zahl*, gezahlt",
    },
    "switched": {
        "on_minutes": """on, ein, einschalt*, marche, allum*, encendid*, wlacz*, увімк*, вкл*""",
        "off_minutes": """off, aus, ausschalt*, pause, arret, eteint*, apagad*, wylacz*, вимк*, выкл*""",
    },
    "multiples": {
        "100": "hundreds",
        "1000": """thousand*, kilo*, kcycle*, kcyc, k cycles, cycles k, kh, khr, khrs, khours, k hours, tsd, tausend*,
            milliers, en miles, miles de, tys, тис, тыс, кіло*, кило*""",
        "1000000": "million*, mega*, mcycles, mio, millones, mln, млн",
    },
    # What a cell of a status column can say, whole, beyond the shared words.
    "kinds": {
        "left": "left, left censored, left censoring, linkszensiert, before first inspection",
        "interval": "interval, interval censored, interval censoring, intervall, intervallzensiert",
        "failed": "exact, observed, event, uncensored, not censored, complete failure, out, off",
        "running": """right, right censoring, rechtszensiert, cens, censor, susp, survivor, end of test, test end,
            removed, withdrawn, stopped, terminated, run out, runout, no event, in service, not yet, entnommen""",
        "open": "inf, infinity, infinite, unendlich, open",
    },
}


@cache
def _phrases(table: str) -> Phrases:
    return compile_phrases(_TABLES[table])


def said(text: str, table: str) -> list[str]:
    """The meanings of one of the tables that a text holds."""
    return meanings(text, _phrases(table))


@lru_cache(maxsize=2**12)
def kind_of(text: str) -> str | None:
    """`failed`, `running`, `left`, `interval` or `open` for a cell that says so of its lamp."""
    own = next((kind for kind, pattern in _phrases("kinds") if pattern.fullmatch(words(text))), None)
    if own is None and cell_word(text) == "running":
        return "running"
    if own is None and says_failed(text):
        return "failed"
    return own
