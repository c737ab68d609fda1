"""The labels and values of a test's details, written like those of `vocabulary`. A label must match whole."""

#: Labels that mean the same above a table and at the head of a column.
COLUMN_LABELS = {
    "customer": """customer, client, customer name, client name, applicant, ordered by, prepared for, requested by,
        kunde, auftraggeber, demandeur, cliente, solicitante, klient, zleceniodawca, замовник, заказчик""",
    "job_number": """
        job, job no, job nr, job number, job id, job ref, order no, order number, work order, project no,
            project number, po number, purchase order
        auftrag, auftragsnummer, auftragsnr, auftrags nr, auftrag nr, projektnummer
        n de commande, no de commande, numero de commande, n de dossier, numero de dossier, dossier
        n de pedido, numero de pedido, orden de trabajo, expediente
        nr zlecenia, numer zlecenia, zlecenie
        номер замовлення, замовлення, no замовлення
        номер заказа, заказ, no заказа""",
    "regime": """
        regime, burning regime, test regime, operating regime, switching regime, burning cycle, operating cycle,
            burning mode, cycling, on off cycle, switching pattern
        schaltrhythmus, betriebsart, brennzyklus
        regime de fonctionnement, cycle de commutation, cycle d allumage
        regimen, ciclo de encendido, ciclo de conmutacion
        tryb pracy, cykl pracy, tryb swiecenia
        режим, режим роботи, режим горіння
        режим работы, режим горения""",
    "method": """method, test method, projection method, test standard, test procedure, methode, verfahren,
        prufverfahren, prufnorm, methode d essai, metodo, metodo de ensayo, metoda, metoda badania, метод, методика""",
    "finished": """test finished, test complete, test completed, test status, prufung beendet, prufung abgeschlossen,
        prufstatus, essai termine, ensayo finalizado, badanie zakonczone, випробування завершено,
        испытание завершено""",
    "on_minutes": """on time, on minutes, minutes on, on min, einschaltzeit, einschaltdauer, temps d allumage,
        tiempo encendido, czas wlaczenia, час увімкнення, время включения""",
    "off_minutes": """off time, off minutes, minutes off, off min, ausschaltzeit, ausschaltdauer, temps d extinction,
        tiempo apagado, czas wylaczenia, час вимкнення, время выключения""",
    "hours_per_start": "hours per start",
    "made_on": """made on, date made, manufactured, manufactured on, date of manufacture, manufacturing date,
        manufacture date, production date, mfg date, herstelldatum, herstellungsdatum, produktionsdatum,
        date de fabrication, fecha de fabricacion, data produkcji, дата виготовлення, дата изготовления""",
    "declared_quantity": "declared quantity, claimed quantity",
    "quantity": "measured quantity",
    "rule_sets": "rule sets, rule set",
    "decision_rule": """decision rule, entscheidungsregel, regle de decision, regla de decision,
        zasada podejmowania decyzji, правило прийняття рішення, правило принятия решения""",
}

#: Labels of a line above or below a table. As a column's heading they can mean other things.
LINE_LABELS = {
    "contact": """contact, contact person, customer contact, attention, attn, ansprechpartner*, kontakt,
        interlocuteur, contacto, persona de contacto, osoba kontaktowa, контакт, контактна особа, контактное лицо""",
    "item_condition": """condition on receipt, condition on arrival, condition as received, condition received,
        item condition, sample condition, condition of samples, condition of items, anlieferungszustand,
        eingangszustand, etat a reception, etat a la reception, estado de recepcion, stan probek, стан зразків,
        состояние образцов""",
    "received_on": """received, received on, date received, received date, date of receipt, receipt date,
        samples received, sample received, eingang, eingangsdatum, probeneingang, date de reception, recu le,
        fecha de recepcion, data przyjecia, data otrzymania, дата отримання, дата надходження, дата получения,
        дата поступления""",
    "started_on": """start, started, started on, start date, date started, test start, test started, test start date,
        start of test, first day, beginn, prufbeginn, testbeginn, startdatum, debut, date de debut, debut de l essai,
        inicio, fecha de inicio, data rozpoczecia, poczatek badania, дата початку, початок випробування, дата начала,
        начало испытания""",
    "ended_on": """end, ended, ended on, end date, date ended, test end, test ended, test end date, end of test,
        last day, finished, finished on, finish date, completed, completed on, date completed, completion date, ende,
        prufende, testende, enddatum, fin, date de fin, fin de l essai, fecha de fin, fecha de finalizacion,
        data zakonczenia, koniec badania, дата закінчення, дата завершення, дата окончания""",
    "period": """test period, test dates, dates of test, period, testing period, prufzeitraum, periode d essai,
        periodo de ensayo, okres badania, період випробування, период испытания""",
    "place": """place, place of test, test location, location, test site, prufort, lieu, lieu d essai, lugar,
        lugar de ensayo, miejsce badania, місце випробування, место испытания""",
    "rack": """rack, rack no, rack number, rack id, test rack, gestell, prufstand, brennrahmen, banc, banc d essai,
        bastidor, stojak, stanowisko, стенд, стійка, стойка""",
    "position": """position, burning position, operating position, lamp position, orientation, mounting, brennlage,
        brennstellung, position de fonctionnement, posicion, posicion de funcionamiento, pozycja, pozycja pracy,
        положення, робоче положення, положение, рабочее положение""",
    "equipment": """equipment, test equipment, measuring equipment, equipment used, instrument, instruments,
        instrumentation, photometer, sphere, integrating sphere, spectrometer, calibration, calibration certificate,
        calibration due, messgerat, messgerate, prufmittel, messmittel, kalibrierung, equipement, appareillage,
        etalonnage, equipo, equipos, calibracion, aparatura, wyposazenie, wzorcowanie, обладнання, калібрування,
        оборудование, калибровка""",
    "measurement_uncertainty": """uncertainty, measurement uncertainty, uncertainty of measurement,
        expanded uncertainty, messunsicherheit, incertitude, incertitude de mesure, incertidumbre,
        incertidumbre de medida, niepewnosc, niepewnosc pomiaru, невизначеність, невизначеність вимірювання,
        неопределенность, неопределенность измерения""",
    "regime": """burning, switching, switching cycle, duty cycle, test cycle, schaltzyklus, cycle de marche,
        cykl zalaczania, цикл вмикання, цикл включения""",
    "eu_cycling": "eu cycling, eu cycle",
    #: A regime, a method or a state, if the value is understood as one.
    "vague": """operation, mode, operating mode, cycle, standard, status,
        test, test type, protocol, betrieb, norm, fonctionnement, norme, funcionamiento, ciclo, norma,
        estado, statut, cykl, цикл, стандарт, статус""",
}

SUPPLY_VOLTAGE = {
    "voltage": """volt, volts, voltage, voltage v, vac, supply, supply voltage, mains, mains voltage, test voltage,
        input voltage, line voltage, applied voltage, spannung, netzspannung, prufspannung, versorgungsspannung,
        tension, tension d alimentation, voltaje, tension de alimentacion, napiecie, napiecie zasilania, напруга,
        напруга живлення, напряжение, напряжение питания""",
}

#: How the lamps were burnt.
REGIME_WORDS = {
    "eu-cycling": "eu cycling, eu cycle, eu cycled, eu endurance*, eu regime",
    "continuous": """
        continuous, continuously, non stop, nonstop, 24 7, always on, constantly on, steady burning, no cycling,
            no switching, not cycled, not switched, uncycled, without cycling, without switching
        dauerbetrieb, dauerlicht, dauerbrand, kontinuierlich*, durchgehend, ohne schalten
        continu, en permanence, permanent
        continuo, continua, continuamente
        ciagl*
        безперервн*, постійн*
        непрерывн*, постоянн*""",
    "other": "other, other regime, not continuous, not continuously, non continuous",
}

#: Words beside which "continuous" in free text speaks of the burning, and not of the logging.
BURNING_WORDS = {
    "burning": """burn*, operat*, lit, run, ran, running, on, test*, cycl*, switch*, uncycled, dauerbetrieb, dauerlicht,
        dauerbrand, betrieb*, fonctionnement, allum*, funcionamiento, encendid*, prac*, swiec*, горін*, робот*, режим,
        горен*, работ*""",
}

#: Labels under which "no" or "none" means that the lamps burnt continuously.
SWITCHING_WORDS = {"switching": "cycl*, switch*, schalt*"}

POSITIONS = {"position": "base up, base down, cap up, cap down, horizontal*, vertical*"}

#: Words that deny what stands beside them.
DENIALS = {"denial": "not, no, non, without, nicht, kein*, ohne, pas, sans, sin, nie, bez, не, без"}

PROGRESS_WORDS = {
    "running": """running, ongoing, in progress, interim, not finished, not complete*, unfinished, incomplete, lauft,
        nicht abgeschlossen, nicht beendet, en cours, en curso, w toku, триває, не завершен*, продолжается""",
    "finished": """finished, complete, completed, ended, closed, done, beendet, abgeschlossen, termine, finalizado,
        terminado, zakonczon*, завершен*, закінчен*, окончен*""",
}

DECISION_RULES = {"guard-band": "guard band*, guardband*, guarded", "simple": "simple, simple acceptance, shared risk"}

MONTHS = {
    "1": "jan, january, januar, janv, janvier, ene, enero, stycz*, січ*, янв*",
    "2": "feb, february, februar, fev, fevr, fevrier, febrero, lut*, лют*, фев*",
    "3": "mar, march, marz, mrz, mars, marzo, marca, marzec, берез*, мар*",
    "4": "apr, april, avr, avril, abr, abril, kwie*, квіт*, апр*",
    "5": "may, mai, mayo, maj, maja, трав*, мая, май",
    "6": "jun, june, juni, juin, junio, czerw*, черв*, июн*",
    "7": "jul, july, juli, juil, juillet, julio, lip*, лип*, июл*",
    "8": "aug, august, aout, ago, agosto, sierp*, серп*, авг*",
    "9": "sep, sept, september, septembre, septiembre, wrze*, верес*, сен*",
    "10": "oct, october, okt, oktober, octobre, octubre, pazdz*, жовт*, окт*",
    "11": "nov, november, novembre, noviembre, listop*, листоп*, ноя*",
    "12": "dec, december, dez, dezember, decembre, dic, diciembre, grud*, груд*, дек*",
}

#: Patterns for folded text.
ON = r"on|ein|an|allumee?s?|marche|encendid[oa]s?|wl|wlacz\w*|увімк\w*|вкл\w*"
OFF = r"off|aus|eteinte?s?|arret|apagad[oa]s?|wyl|wylacz\w*|вимк\w*|выкл\w*|откл\w*"
MINUTES = r"min(?:ut\w*|s)?|хв(?:илин\w*)?|мин(?:ут\w*)?|m"
SECONDS = r"sec(?:ond\w*|s)?|sek(?:und\w*)?|seg(?:undos)?|сек\w*|s|с"
