"""The words that all readers share; those of one subject are in the `*_words` modules. Add a new one to its line.

Each entry has a line each for English, German, French, Spanish, Polish, Ukrainian and Russian, or one line for all.
Phrases are set apart by commas. Case, accents and punctuation do not matter, and a final * stands for any ending.
"""

#: What a heading can mean. A longer phrase hides the shorter ones inside it; after that, the first entry wins.
HEADINGS = {
    "summary": """
        median, med, min, minimum, max, maximum, std, stdev, stddev, st dev, sd, deviation, sigma, cv, variance, range,
            sum, total, limit, target, spec, threshold, requirement, fit, fitted, forecast, predicted, projected, trend,
            uncertainty, error, tolerance, ref, reference, control, monitor, lower, upper, golden
        standardabw*, stdabw, stabw, abweichung, summe, grenzwert, sollwert, referenz*, *unsicherheit, prognose
        mediane, ecart type, ecart, limite, incertitude, seuil, temoin
        mediana, minimo, maximo, desviacion, desv, incertidumbre, referencia
        odchylenie, odch, maks, maksimum, suma, niepewnosc, wzorzec
        медіана, мін, мінімум, макс, максимум, відхилення, скв, похибка, еталон, норма
        медиана, мин, минимум, отклонение, ско, погрешность, эталон, итого""",
    "other": """
        cct, cri, duv, du v, chromaticity, colour, color, colour temperature, color temperature, voltage, volts, vf,
            efficacy, efficiency, power factor, pf, humidity, rh, wavelength, frequency, thd, pressure, operator,
            technician, loss, depreciation, degradation, decay, drop, change, shift, delta, sdcm, lm w, rated flux,
            nominal flux, rated luminous flux, interval, round, correction, result, verdict, pass fail,
            off time, δu v, δuv, diff, difference, tested by, checked by, approved by, signature,
            cycle time, cycle length
        farbtemperatur, farbort, spannung, lichtausbeute, leistungsfaktor, *feuchte, luftfeuchtigkeit, prufer,
            lichtstromruckgang, verlust, nennlichtstrom
        temperature de couleur, tension, efficacite, humidite, operateur, perte, facteur de puissance
        temperatura de color, voltaje, eficacia, humedad, operador, perdida, depreciacion, factor de potencia
        temperatura barwowa, napiecie, skutecznosc, wilgotnosc, spadek
        колірна температура, напруга, вологість, світлова віддача, оператор, спад
        цветовая температура, напряжение, влажность, световая отдача""",
    "note": """note, notes, comment*, remark*, bemerkung*, kommentar*, anmerkung*, remarque*, observacion*, comentario*,
        observation*, notas, uwagi, примітк*, коментар*, примечани*, комментари*""",
    "declared_life": """
        declared, declared life*, rated life*, claimed life*, nominal life*, rated lamp life, rated hours, claimed,
            claim, b value, l value
        nennlebensdauer, bemessungslebensdauer, angegebene lebensdauer, deklarierte lebensdauer
        duree de vie declaree, duree de vie nominale, duree de vie assignee, duree de vie annoncee
        vida declarada, vida nominal, vida util declarada, vida util nominal
        deklarowana trwalosc, trwalosc deklarowana, trwalosc znamionowa, deklarowana zywotnosc
        заявлен*, номінальний термін служби
        номинальный срок службы""",
    "preheated": "preheat*, vorheiz*, vorgeheizt, prechauff*, precalent*, podgrzew*, підігрів*, подогрев*, прогрев*",
    "date": "date, timestamp, datum, messdatum, prufdatum, fecha, data pomiaru, дата",
    "ambient": """ambient, room, tamb, umgebung*, raumtemperatur, ambiante, ambiente, otoczenia, довкілля,
        навколишн*, окружающ*""",
    "temperature": "temp, temperatur*, tcase, tc, ts, tsp, *temperatur, темп, температур*",
    "current": """current, drive current, strom, betriebsstrom, stromstarke, treiberstrom, vorwartsstrom, courant,
        corriente, prad, струм, ток""",
    "watts": "power, watt, watts, wattage, leistung, nennleistung, puissance, potencia, moc, потужність, мощность",
    "units_tested": """
        units tested, sample size, lamps tested, number of units, number of lamps, number of samples, no of units,
            no of lamps, no of samples, n units, n lamps, samples tested, lamps on test, units on test, samples on test,
            lamps started, lamps at start, lamps put on test
        anzahl pruflinge, anzahl der pruflinge, stichprobenumfang, anzahl lampen, anzahl der lampen
        nombre de lampes, nombre d echantillons
        numero de lamparas, numero de muestras
        liczba probek, liczba lamp
        кількість ламп, кількість зразків
        количество ламп, количество образцов""",
    "failures": """failures, number of failures, number failed, units failed, ausfalle, defaillances, fallos, fallas,
        liczba uszkodzen, відмови, відмов, отказы, отказов""",
    "cycles": """
        cycle*, kcycles, switches, switchings, starts, cycles to failure
        *zyklen, schaltungen, schaltspiele
        commutations, allumages
        ciclo*, encendidos
        cykl*, zalaczen*
        цикл*, вмикань
        включений""",
    "mean": """mean, average, avg, ave, averaged, mttf, ø, mittel, mittelwert, mittlere*, durchschnitt*, moyen,
        moyenne, media, medio, promedio, sredni*, середн*, средн*""",
    "initial": """initial, initiale, initial value, baseline, anfang*, startwert, ausgangswert, inicial, poczatkow*,
        початков*, начальн*, исходн*""",
    "flux": """
        flux, lumen, lumens, output, light, intensity, irradiance, illuminance, luminance, maintenance, maintained,
            radiant power, optical power, radiometric power, uv power, ppf, ppfd, lmf, llmf, lumen maintenance,
            total luminous, total flux, total radiant, total lumens, total light, total output, relative, brightness,
            phi, φ, φv, φe
        lichtstrom*, strahlungsfluss, strahlungsleistung, bestrahlungsstarke, beleuchtungsstarke, intensitat
        maintien, eclairement, intensite lumineuse, puissance rayonnee
        flujo, mantenimiento, irradiancia, iluminancia, lumenes, potencia radiante
        strumien*, natezenie napromienienia, natezenie oswietlenia, moc promieniowania
        потік, потоку, опроміненість, освітленість, інтенсивність, потужність випромінювання
        поток, потока, облученность, освещенность, интенсивность, мощность излучения""",
    "hours": """
        hours, hour, hrs, hr, time, age, duration, elapsed, runtime, kilohours, khrs, days, day, weeks, months, minutes,
            total hours, total time, time to failure, hours to failure, failure time
        *stunden, *dauer, *zeit, tage
        heures, temps, duree, jours
        horas, tiempo, duracion, dias
        czas, swiecenia, godziny, godzin, dni
        час, години, годин, напрацювання, тривалість
        время, часы, часов, наработка, продолжительность, длительность""",
    "life": """life, lifetime, lifespan, lebensdauer, duree de vie, vida, trwalosc, zywotnosc, термін служби,
        срок службы, ресурс""",
    "running": """running, censored, censoring, suspended, suspension*, survived, survivors, surviving, alive, working,
        operating, operational, functional, functioning, still lit, still on, still burning, not failed, zensiert,
        lauft, in betrieb, leuchtet, funktioniert, censure*, en marche, fonctionne, censurad*, funcionando,
        cenzurowan*, dziala, працює, цензур*, работает""",
    "failed": """failed, failure, fail, dead, event, ausgefallen, ausfall, defekt, defaillan*, en panne, panne, fallo,
        falla, fallada, uszkodzon*, awaria, відмова, відмовила, отказ, отказала""",
    "status": "status, state, outcome, zustand, etat, statut, estado, stan, стан, статус, состояние",
    "count": """count, quantity, qty, anzahl, stuck, nombre de, quantite, effectif, cantidad, liczba, ilosc,
        кількість, количество""",
    "lamp_type": """lamp type, technology, lampentyp, lampenart, type de lampe, tipo de lampara, typ lampy,
        rodzaj lampy, тип лампи, тип лампы""",
    "maker": """maker, manufacturer, company, brand, vendor, supplier, make, mfr, hersteller, marke, fabricant, marque,
        fabricante, marca, producent, виробник, производитель, изготовитель""",
    "batch": """batch, lot, group, condition, series, charge, los, gruppe, bedingung, serie, groupe, lote, grupo,
        condicion, partia, partii, seria, grupa, партія, партії, група, серія, партия, партии, группа, серия""",
    "product": """product, model, type, dataset, part number, article, sku, produkt, modell, typ, artikel, produit,
        modele, producto, modelo, tipo, wyrob, виріб, продукт, модель, тип, изделие""",
    "lamp": """
        lamp, lamps, sample, samples, unit, specimen, dut, led, bulb, luminaire, device, module, serial, sn, s n
        lampe, lampen*, prufling*, probe, proben*, muster, leuchte, seriennummer
        echantillon, ampoule, eprouvette
        lampara, muestra, bombilla, unidad
        lampa, lampy, probka, probki, zarowka
        лампа, лампи, зразок, зразка, світильник
        лампы, образец, образца, светильник""",
    "number": "id, no, nr, num, number, item, position, pos, socket, nummer, numero, numer, lp, номер",
    "value": """value, reading, measurement, measured, wert, messwert, valeur, mesure, valor, wartosc, значення,
        значение""",
}

#: Words in a flux heading that tell its kind.
QUALITIES = {
    "relative": """relative, rel, relativ*, relatif, normali*, normiert*, norm, percent*, pct, prozent, pourcent*,
        porcent*, procent*, fraction, ratio, factor, *faktor, facteur, maintenance, maintained, lmf, llmf, *erhalt,
        *erhaltung, maintien, mantenimiento, wzgledn*, zachowani*, utrzymani*, відносн*, збереження, коефіцієнт,
        относительн*, сохранени*, коэффициент""",
    "photon": "photon*, ppf, ppfd, fotonow, fotones, фотон*",
    "radiant": """radiant*, radiometric, irradian*, optical power, uv, uva, uvb, uvc, φe, strahlung*, bestrahlung*,
        energetique, rayonnee, promieniowania, napromienienia, випромінювання, опроміненість, излучения,
        облученность""",
    "luminous": """lumin*, lumen*, illuminance, φv, lichtstrom*, beleuchtung*, swietln*, світлов*, светов*""",
}

#: Units, whole. Here % and / count, and spaces do not.
UNITS = {
    "hours": "h, hr, hrs, hour, hours, std, stunden, heure, heures, hora, horas, godz, godzin, godziny, год, годин, "
    "години, ч, час, часов, часы",
    "kilohours": "kh, khr, khrs, khours, kilohour, kilohours, 1000h, x1000h, 103h, x103h, 1000hours, 1000hrs, x1000, "
    "thousandhours, thousandsofhours, tsdh, tysh, tysgodz, тисгод, тысч, тысчасов, кч",
    "days": "d, day, days, tag, tage, jour, jours, dia, dias, dni, діб, доба, днів, дні, сут, суток, дней, дни",
    "minutes": "min, mins, minute, minutes, minuten, minutos, minuty, хв, мин",
    "seconds": "s, sec, secs, seconds, sekunden, сек",
    "calendar": "week, weeks, month, months, year, years, wochen, monate, jahre, semaines, mois, semanas, meses, "
    "tygodnie, miesiace, тижні, місяці, недели, месяцы",
    "percent": "%, pct, percent",
    "luminous": "lm, klm, lumen, lumens, lx, lux, cd, mcd, cd/m2, лм, лк, кд",
    "radiant": "mw, µw, uw, w/m2, mw/m2, w/cm2, mw/cm2, µw/cm2, uw/cm2, мвт, вт/м2, мвт/см2, мквт/см2",
    "photon": "µmol/s, umol/s, µmol/m2/s, umol/m2/s",
    "arbitrary": "au, counts",
    "watts": "w, watt, watts, вт",
    "celsius": "c, degc, celsius, oc, с",
    "kelvin": "k, kelvin, к",
    "fahrenheit": "f, degf, fahrenheit",
    "milliamps": "ma, ма",
    "amps": "a, amp, amps, а",
    "cycles": "cycles, zyklen, ciclos, cykli, циклів, циклов",
    "other": "v, mv, в, hz, nm, lm/w, лм/вт, %rh, hpa",
}

#: What a cell can say in place of a number, whole.
CELLS = {
    "failed": """
        failed, fail, failure, dead, broken, burnt out, burned out, blown, defective, died, doa, lamp failed, no light,
            lamp dead, catastrophic failure, open circuit, short circuit, end of life, eol, ng, nok, not ok,
            not working, does not start, did not start, no start
        ausgefallen, ausfall, defekt, kaputt, durchgebrannt, totalausfall, n i o, nio
        defaillant, defaillante, defaillance, en panne, panne, hs, hors service, grille, grillee
        fallo, falla, fallada, fallado, fallida, fallido, fundida, averiada, averia
        uszkodzona, uszkodzony, uszkodzenie, awaria, przepalona, nie dziala
        відмова, відмовила, згоріла, перегоріла, не працює, несправна, вийшла з ладу
        отказ, отказала, сгорела, перегорела, не работает, неисправна, вышла из строя""",
    "running": """
        ok, running, still running, working, alive, survived, surviving, censored, right censored, suspended,
            suspension, on, good, pass, passed, active, operating, not failed, lit, did not fail, no fail, no failure,
            failure free, failure not observed, unfailed, still working, still alive, still on, still lit, still ok,
            ongoing, in progress, test stopped, test ended
        lauft, lauft noch, in betrieb, i o, io, intakt, zensiert, funktioniert, kein ausfall, nicht ausgefallen
        en marche, en service, fonctionne, censure, censuree, en cours, pas de panne, sans defaillance
        funciona, funcionando, en marcha, censurado, censurada, activa, sin fallo, no fallo
        dziala, sprawna, sprawny, swieci, bez awarii, nieuszkodzona
        працює, справна, горить, ок, не відмовила, без відмови, ще працює
        работает, исправна, горит, не отказала, без отказа, еще работает""",
    "missing": """n a, na, nan, n d, nd, n m, null, none, missing, missed, not measured, no data, tbd, pending, planned,
        skipped, k a, n v, nv, fehlt, nicht gemessen, non mesure, manquant, sin datos, s d, no medido, brak, b d, bd,
        н д, немає, нет данных""",
    "yes": "yes, y, true, t, x, ja, j, wahr, oui, vrai, si, verdadero, tak, prawda, так, істина, да, истина",
    "no": "no, n, false, nein, falsch, non, faux, falso, nie, falsz, ні, хибність, нет, ложь",
}

#: Marks that one lab writes for a failure, and another for a reading not taken.
FAILURE_MARKS = ("x", "X", "×", "✗", "х", "Х", "f", "F", "†")

LAMP_TYPES = {
    "uv": "uv, uva, uvb, uvc, ultraviolet*, уф, ультрафіолет*, ультрафиолет*",
    "cfl": "cfl, compact fluorescent, kompaktleuchtstoff*, fluocompacte, lfc, swietlowka*, клл",
    "led": "led, leds, світлодіод*, светодиод*",
}

#: Single words of a flux heading that are no part of a lamp's name.
FLUX_WORDS = {
    "flux": """
        flux, luminous, lumen, lumens, lm, mw, lx, light, output, intensity, irradiance, radiant, maintenance, relative,
            rel, normali*, percent, pct, value, reading, measured, total, of, at, phi, φ, φv, φe
        lichtstrom*, strahlungsfluss, bestrahlungsstarke, relativ*, messwert
        lumineux, maintien, relatif, du
        flujo, luminoso, mantenimiento, del
        strumien*, swietln*, wzgledn*
        світлов*, потік, потоку, відносн*, лм
        светов*, поток, потока, относительн*""",
}

#: Words that may stand beside "batch", "product" or "maker" in a label without being its value.
FILLERS = {"filler": "name, code, test, tested, of, under, de, du, del, la, nazwa, nom, nombre, назва, название"}

#: Words of a column of hours or cycles that were only planned or asked for, beside one of those that were reached.
PLANNED = {
    "planned": """plan*, nominal*, scheduled, rated, required, target, soll*, geplant*, gefordert*, prevu*, requis,
        previst*, requerid*, wymagan*, план*, номінал*, номинал*, требуем*""",
}

#: Words that multiply a column of hours or cycles by a thousand.
THOUSANDS = {"thousands": "thousand*, kcycles, k cycles, tsd, tausend, milliers, en miles, miles de, tys, тис, тыс"}

#: Words of a column that counts all failures so far.
CUMULATIVE = {
    "cumulative": """cum, cumul*, total, so far, kumul*, gesamt, acumulad*, skumulowan*, lacznie, накопич*, всього,
        накоплен*, всего""",
}

#: Words of a column that is filled in only for the lamps that failed, as in "Failure mode".
OF_FAILURE = {"detail": "mode, cause, reason, date, at, on, after, time, hours, am, nach, причина, дата"}

#: Words that call a value worked out, and not measured.
PROJECTED = {
    "projected": """projected, projection, extrapol*, estimat*, est, predict*, forecast*, calc, calculated, prognos*,
        hochgerechnet, berechnet, geschatzt, estime*, calcule*, proyect*, estimad*, calculad*, prognoz*, ekstrapol*,
        прогноз*, екстрапол*, экстрапол*, розрахун*, расчет*""",
}

#: Words of a footnote which says that the values with its mark are no readings.
UNMEASURED = {
    "unmeasured": """not measured, projected, extrapol*, interpol*, estimated, estimate, predicted, forecast*, assumed,
        carried forward, carried over, copied, nicht gemessen, hochgerechnet, geschatzt, non mesure*, estime*,
        no medid*, estimad*, prognoz*, ekstrapol*, szacowan*, прогноз*, екстрапол*, экстрапол*""",
}
#: What a percentage can be of, other than the initial flux.
BASES = {
    "rated": """of rated, of the rated, to rated, to the rated, of nominal, of the nominal, to nominal, vom nenn*,
        des nenn*, du flux nominal, du nominal, del flujo nominal, del nominal, від номінал*, от номинал*""",
    "previous": """of previous, of the previous, to previous, to the previous, from previous, from the previous,
        vs previous, since previous, since last, since the last, to preceding, vorwert*, vormessung, precedent*,
        anterior, poprzedni*, попередн*, предыдущ*""",
}
#: Remarks on a row that may not be meant to count.
LEFT_OUT = {
    "left_out": """exclude*, invalid, outlier, discard*, do not use, reference, ausgeschlossen, ungultig, referenz*,
        exclu, temoin, excluid*, wykluczon*, виключен*, исключен*, еталон*, эталон*""",
}

#: What a verdict on a lamp says, which may have failed after it met the requirement.
PASSED = {"passed": "pass, passed"}

#: Words in the title of a table that goes on from the one before.
CONTINUED = {
    "continued": """continued, cont, contd, page, fortsetzung, seite, suite, continuacion, pagina, ciag dalszy, strona,
        продовження, сторінка, продолжение, страница""",
}

#: Headings that may name a batch, but may as well describe each reading.
VAGUE = {"vague": "type, typ, tipo, тип, condition, condicion, series, serie, seria, серія, серия"}

#: What is measured beside the flux, where words and not symbols name it. `other` is recognised and not kept.
BESIDE = {
    "shift": """colour shift, color shift, chromaticity shift, chromaticity change, colour change, color change,
        colour maintenance, color maintenance, chromaticity maintenance, farbverschiebung, farbortverschiebung,
        derive de couleur, derive chromatique, cambio de color, desplazamiento de color, przesuniecie barwy,
        зсув кольору, сдвиг цвета, сдвиг цветности""",
    "cct_k": """cct, correlated colour temperature, correlated color temperature, colour temperature, color temperature,
        colour temp, color temp, farbtemperatur, temperature de couleur, temperatura de color, temperatura barwowa,
        колірна температура, цветовая температура, ккт, кцт""",
    "other": """voltage, volts, vf, spannung, durchlassspannung, tension, voltaje, napiecie, напруга, напряжение,
        chromaticity, colour, color, farbort, cri, duv, efficacy, lichtausbeute, power factor, leistungsfaktor,
        wavelength""",
}

#: Words that may stand beside a quantity in the title of its table.
TITLE_WORDS = {
    "filler": """table, tab, data, set, test, result*, measur*, reading*, value*, forward, input, electrical, lamp*, of,
        the, at, for, vs, versus, over, time, hours, h, and, continued, cont, coordinates, cie, delta, δ, δu, u, v, k,
        w, du, tabelle, messwerte, tableau, tabla, таблиця, таблица""",
}

#: Words that call a power the one on the label, or the one that was measured.
POWER = {
    "rated": """rated, nominal*, declared, claimed, label*, nenn*, bemessung*, assignee, znamionow*, номінал*,
        номинал*""",
    "measured": "measured, actual, gemessen*, mesure*, medid*, zmierzon*, вимірян*, измерен*",
}

#: Words of a heading whose values are the flux lost. A `change` is below zero where flux is lost.
LOSSES = {
    "loss": """loss, lost, depreciation, degradation, decay, drop, decline, decrease, reduction, *ruckgang, *verlust,
        *abnahme, perte, baisse, perdida, depreciacion, spadek, utrata, спад, втрат*, потер*, снижение""",
    "change": "change, *anderung, variation, cambio, zmiana, зміна, изменение",
    "fraction": "fraction, ratio, anteil, fraccion, ulamek, частка, доля",
}

#: What a status or a remark can say of a lamp, beside the words of CELLS. A longer phrase hides a shorter one.
FATES = {
    "died": """failed, failure*, fails, dead, died, dies, burnt out, burned out, blown, blew, defective, doa, no light,
            no output, went out, went dark, gone out, extinguished, stopped working, ceased, not working, not lit,
            unlit, does not light, did not light, does not start, did not start, open circuit, short circuit
        ausgefallen, ausfall, totalausfall, defekt, kaputt, durchgebrannt, erloschen
        defaillant*, defaillance*, en panne, hors service, grillee*
        fallo, fallaron, fallada*, fundida*, averiada*
        uszkodzon*, awaria, przepalon*, nie dziala, nie swieci
        відмов*, згоріл*, перегоріл*, не працює, вийшла з ладу, вийшли з ладу
        отказ*, сгорел*, перегорел*, не работает, вышла из строя, вышли из строя""",
    "broken": "broken, broke, damaged, smashed, zerbrochen, cassee, rota, stluczona, розбита, разбита",
    "withdrawn": """withdrawn, withdrawal, withdrew, zuruckgezogen, retiree, retirada, wycofan*, відкликан*, вилучен*,
        отозван*, изъят*""",
    "removed": """removed, taken off, taken out, took off, pulled, discontinued, dropped, returned to, sent to,
        sent back, entnommen, entfernt, ausgebaut, enlevee, quitada, usuniet*, zdjet*, знят*, снят*""",
    "accident": """accident*, by mistake, was dropped, dropped by, dropped during, dropped on the, dropped and,
        dropped while, knocked, mishandled, in handling, during handling, while handling, handling damage, versehen*,
        heruntergefallen, przypadk*, випадков*, случайн*, started late, late start, added late, spater gestartet""",
    "ailing": """flicker*, flash*, blink*, intermittent*, dim, too dim, low output, low flux, faulty, fault, smoke*,
        overheat*, replaced, replacement, swapped, flacker*, ersetzt, remplacee, sustituida, wymienion*,
        замінен*, заменен*""",
    "unrelated": """failure criteri*, failure definition, failure threshold, failure rate, failure fraction, pass fail,
        power failure, mains failure, failure free, failed to measure, failed to read, failed to record, failed to save,
        failed to log, failed reading, failed measurement, failed calibration, reading failed, measurement failed,
        flux dropped, output dropped, dropped to, dropped below, outlier removed, reading removed, dead time""",
}

#: Words that deny a failure which follows them.
DENIALS = {
    "denial": """no, not, none, zero, nil, without, never, if, kein*, nicht, ohne, aucun*, pas, sans, sin, ningun*, nie,
        brak, bez, не, без, немає, нет""",
}

#: Words that say nothing of a lamp's fate, or of the reason for it.
FATE_FILLERS = {
    "filler": """note, notes, nb, remark*, comment*, status, lamp, lamps, sample, samples, unit, units, led, leds, no,
        nr, the, a, an, it, this, was, were, is, are, has, have, had, been, found, both, all, also, and, at, on, in,
        after, about, around, approx, ca, of, from, test, testing, rack, h, hours, hrs, completely, suddenly,
        catastrophic*, driver, yes, x,
        lampe, lampen, prufling*, bemerkung, anmerkung, ist, sind, bei, nach, und, apres, et, est,
        lampara*, tras, las, y, lampa, po, лампа, лампи, лампы, після, после, на, і, и""",
}

#: Words of a column that says why.
REASONS = {"reason": "reason*, cause, why, grund, ursache, raison, motif, motivo, przyczyna, powod, причина"}

#: Words of a heading that counts the lamps behind each round of an averaged curve.
LAMP_COUNTS = {
    "survivors": """survivors, surviving, survived, survival, working, alive, lit, burning, running, operating,
        operational, functioning, functional, not failed, lsf, uberlebend*, in betrieb, intakt*, survivant*,
        en marche, superviviente*, funcionando, sprawn*, dzialajac*, працю*, справн*, работающ*, исправн*""",
    "failed": "failures, failed, dead, died, ausfalle, ausgefallen*, defaillances, fallos, відмов*, отказ*",
    "read": "lamps read, lamps measured, units read, units measured, samples read, samples measured",
    "lamps": "n, lamps, samples, units, leds, specimens, remaining, left, on test, lampen, lampes, lamparas",
}

#: Words that make a quantity in a title a description of the lamps, as in "High power" or "Tunable CCT".
OF_LAMPS = {
    "describes": """high, low, mid, medium, full, half, reduced, max*, min*, constant, mains, line, rated, nominal,
        over, under, tunable, tuneable, selectable, switchable, adjustable, variable, multi, dual, tri, single, warm,
        cool, white, led, leds, lamp, lamps, test""",
}
