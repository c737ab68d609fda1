"""The words of a maker's claim, written like those of `vocabulary`."""

#: A longer phrase hides the shorter ones inside it. A word that is in no entry is asked about.
CLAIM_WORDS = {
    "result": """
        reported, calculated, calc, projected, projection, extrapol*, estimated, predicted, forecast, measured, result*,
            observed, achieved, actual, computed, fitted, remaining
        berechnet*, hochgerechnet*, gemessen*, ermittelt*, ergebnis*, prognos*, geschatzt*
        calcule*, mesure, mesuree, estime*, projete*
        calculad*, proyectad*, medid*, estimad*, reportad*
        obliczon*, zmierzon*, prognoz*, ekstrapol*, wynik*
        розрахун*, розрахован*, виміря*, прогноз*, екстрапол*, результат*
        расчет*, рассчитан*, измерен*, экстрапол*""",
    "end": """
        end of life, end of useful life, eol, life criterion, failure criterion, failure threshold, life threshold,
            declared level, claimed level, claim level, rated level, maintenance level, l value, life level
        lebensdauerende, lebensende, ende der lebensdauer, ausfallkriterium, lebensdauerkriterium, l wert
        fin de vie, critere de defaillance
        fin de vida, fin de vida util, fin de la vida util, criterio de fallo
        koniec trwalosci, koniec zywotnosci, kryterium trwalosci
        кінець терміну служби, критерій відмови
        конец срока службы, критерий отказа""",
    "share": """declared b, claimed b, rated b, b value, b wert, b share, share b, declared share, failure fraction,
        ausfallanteil, valeur b, valor b, wartosc b""",
    "criterion": """criterion, criteria, threshold, level, lx, lxx, kriterium, schwelle, critere, seuil, niveau,
        criterio, umbral, nivel, kryterium, poziom, критерій, поріг, рівень, критерий, порог, уровень""",
    "rated_life": "nennlebensdauer, bemessungslebensdauer, rated hours, claim, claims, herstellerangabe",
    "declared": """
        declared, declaration, rated, rating, claimed, nominal, specified, stated, guaranteed, advertised, datasheet,
            data sheet
        angegeben*, deklariert*, datenblatt
        declaree, declare, nominale, assignee, annoncee
        declarad*, asignada
        deklarowan*, znamionow*, nominaln*
        заявлен*, номінальн*
        номинальн*""",
    "life": """life, lifetime, lifespan, life time, life span, life expectancy, *lebensdauer, duree de vie, vida,
        trwalosc, zywotnosc, термін служби, строк служби, срок службы, ресурс""",
    "failures": """failure, failures, failed, fail, mortality, ausfall, ausfalle, ausfallrate, defaillance*, fallo*,
        uszkodzen, відмов*, отказ*""",
    "survivors": "surviv*, uberleb*, survie, supervivencia, przezywalnosc, вижива*, выжива*",
    "loss": """loss, depreciation, decay, drop, degradation, *ruckgang, *verlust, perte, perdida, depreciacion,
        spadek, спад*, втрат*, потер*""",
    "photon": "photon*, ppf, fotones, fotonow, фотон*",
    "radiant": "radiant, radiometric, uv, uva, uvb, uvc, strahlungsfluss, уф",
    "flux": """
        flux, lumen, lumens, luminous, light, output, maintenance, maintained, lm, lmf, llmf, *lichtstrom*,
        lumineux, maintien, flujo, luminoso, mantenimiento, strumien*, swietln*, світлов*, потік, потоку, светов*,
        поток, потока""",
    "filler": """
        at, to, of, the, a, an, is, for, with, and, or, in, by, per, up, min, minimum, least, more, than, over, approx,
            about, ca, typ, typical, average, avg, mean, median, useful, service, operating, burning, lamp, lamps, led,
            leds, maker, manufacturer, s, initial, defined, factor, value, ta, tq, tc, tp, ambient, expected, design,
            product, according, acc, as, on, below, under, falls, fallen, drops to, drops below, reaches
        bei, bis, zu, unter, der, des, vom, von, laut, und, mind, mindestens, mittlere, hersteller*, lampe, nach
        de, du, la, le, et, au, moins, jusqu, utile, moyenne, fabricant, initiale
        al, del, el, y, con, hasta, util, media, fabricante, inicial
        przy, do, dla, i, srednia, producenta, poczatkow*, lampy
        при, до, для, не, менше, і, середній, виробник*, початков*, лампи
        менее, и, средний, производител*, начальн*, лампы""",
}

#: Patterns for folded text.
HOURS = r"hours?|hrs?|h|std|(?:betriebs|brenn)?stunden|heures?|horas?|godz(?:in[ya]?)?|годин[иа]?|год|час(?:ов|а|ы)?|ч"
THOUSAND = r"k|к|thousand|tsd|tausend|mille|mil|tys|тис|тыс|x ?1[ ,.]?000|x ?10\^?3"
YEARS = r"years?|yrs?|jahren?|ans|annees|anos|lata?|рок(?:ів|и)|рік|лет|года"
A_DAY = r"(?:/|per|a|pro|am|par|al|por|na|на|в) ?(?:day|d|tag|jour|j|dia|dzien|dobe|день|добу|сутки)|daily|dziennie"
A_YEAR = r"(?:/|per|a|pro|im|par|al|por|na|на|в) ?(?:year|yr|a|jahr|an|ano|rok|рік|год)|rocznie"
