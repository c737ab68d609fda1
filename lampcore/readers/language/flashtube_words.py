"""The words of flashtube tables. Spellings are set apart by commas; case and accents do not count."""

#: Headings without their unit, for each field of Design, a row's name and its preset tube.
COLUMNS = {
    "name": "name,design,design name,id,label,bezeichnung,nom,nombre,nazwa,назва,название",
    "tube": "tube,preset,preset tube",
    "bore_mm": "bore,bore diameter,inner diameter,inside diameter,innendurchmesser,bohrung,diamètre intérieur,"
    "diámetro interior,średnica wewnętrzna,внутрішній діаметр,внутренний диаметр",
    "arc_mm": "arc,arc length,bogenlänge,longueur d'arc,longitud de arco,długość łuku,довжина дуги,длина дуги",
    "gas": "gas,fill gas,gaz,газ",
    "pressure_torr": "pressure,fill pressure,druck,fülldruck,pression,presión,ciśnienie,тиск,давление",
    "energy_j": "energy,flash energy,pulse energy,energie,blitzenergie,energia,енергія,энергия",
    "capacitance_uf": "capacitor,capacitance,kapazität,capacité,capacidad,pojemność,ємність,ёмкость",
    "voltage_v": "voltage,charging voltage,spannung,ladespannung,tension,napięcie,напруга,напряжение",
    "pulse_us": "pulse,pulse width,pulse duration,pulse length,pulsdauer,pulsbreite,durée d'impulsion,"
    "duración del pulso,czas impulsu,тривалість імпульсу,длительность импульса",
    "rate_hz": "rate,pulse rate,repetition rate,frequency,frequenz,fréquence,frecuencia,częstotliwość,частота",
    "cooling": "cooling,kühlung,refroidissement,refrigeración,chłodzenie,охолодження,охлаждение",
    "seal": "seal,sealing,dichtung,scellement,sello,uszczelnienie,ущільнення,уплотнение",
    "operating_factor": "operating factor,betriebsfaktor,коефіцієнт експлуатації,коэффициент эксплуатации",
    "impedance": "impedance,impedance k0,k0,impedanz,impedancia,impedancja,імпеданс,импеданс",
    "max_energy_j": "max energy,maximum energy,maximale energie,максимальна енергія,максимальная энергия",
    "peak_current_a": "peak current,spitzenstrom,courant de crête,prąd szczytowy,піковий струм,пиковый ток",
    "explosion_energy_j": "explosion energy,explosionsenergie,енергія руйнування,энергия разрушения",
    "explosion_pulse_us": "explosion pulse,pulse width of the explosion energy",
    "explosion_energy2_j": "explosion energy2,second explosion energy",
    "explosion_pulse2_us": "explosion pulse2,pulse width of the second explosion energy",
    "pulses": "pulses,pulses to survive",
    "observed_rate": "observed rate,observed failure rate",
    "observed_failures": "observed failures,failures observed",
    "observed_pulses": "observed pulses,pulses fired",
}

#: For each unit that an input is kept in: other units, and how many of it they make.
UNITS = {
    "mm": {"mm,мм": 1.0, "cm,см": 10.0, "m,м": 1000.0, "in,inch,inches,zoll": 25.4},
    "Torr": {
        "torr,mmhg,торр,мм рт ст": 1.0,
        "pa,па": 760 / 101_325,
        "hpa,mbar": 760 / 1013.25,
        "kpa,кпа": 760 / 101.325,
        "bar,бар": 760 / 1.01325,
        "atm,атм": 760.0,
    },
    "J": {"j,joule,joules,ws,дж": 1.0, "kj,кдж": 1e3, "mj,мдж": 1e-3},
    "µs": {"µs,us,usec,µsec,microseconds,мкс": 1.0, "ns,нс": 1e-3, "ms,msec,milliseconds,мс": 1e3, "s,sec,с": 1e6},
    "Hz": {"hz,pps,1/s,гц": 1.0, "khz,кгц": 1e3, "1/min,per minute": 1 / 60},
    "µF": {"µf,uf,мкф": 1.0, "nf,нф": 1e-3, "f,ф": 1e6},
    "V": {"v,volts,в": 1.0, "kv,кв": 1e3},
    "A": {"a,amps,а": 1.0, "ka,ка": 1e3},
}

_COOLINGS = {
    "convection": "convection air,natural convection,konvektion,convección,konwekcja,конвекція,конвекция",
    "forced-air": "air forced,fan,gebläse,zwangsluft,air forcé,aire forzado,обдув",
    "water": "water cooling,water cooled,liquid,wasser,eau,agua,woda,вода,водяне,водяное",
}
_SEALS = {"ribbon": "ribbon seal", "solder": "solder seal", "rod": "rod seal"}
#: What a cell may say for each option, besides the option's own name.
OPTIONS = {
    "gas": {"xenon": "xe,ksenon,ксенон", "krypton": "kr,criptón,криптон"},
    "cooling": _COOLINGS,
    "seal": _SEALS,
}

#: The names of the items that a panel scores, besides each item's own.
SCORED = {
    "cooling-importance": "importance of cooling,cooling system,cooling",
    "seal-importance": "importance of the seal,importance of seal,importance of sealing,sealing method,seal",
    **_COOLINGS,
    **_SEALS,
}
MEMBER = "member,name,expert,panel member"
#: Names of rows that sum up other rows, and of any row or column that sums up the members' scores.
TOTALS = "total,sum,mean,average,summe,mittelwert,moyenne,średnia,разом,итого,середнє,среднее"
SUMMARY = (
    f"{TOTALS},factor,importance factor,influence factor,mean score,avg,median,minimum,maximum,lowest,highest,sd,std,"
    "stdev,standard deviation,faktor,media"
)
