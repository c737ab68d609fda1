// The layout of every PDF report. Its text comes from report.json as strings, which typst never reads as markup.
#let report = json("report.json")
#let picture = bytes(json("logo.json"))
#let accent = rgb("#0F5C94")
#let alarm = rgb("#B3261E")
#let amber = rgb("#E69F00")
#let quiet = luma(85)
#let hairline = 0.4pt + luma(205)

#set document(title: report.number + ": " + report.subject, author: report.lab, description: report.answer)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", number-width: "tabular", ligatures: false)
#set par(leading: 0.55em, spacing: 0.9em)
#set list(spacing: 0.75em)

#let small(body) = text(size: 8.5pt, fill: quiet, body)
#let mono(body) = text(font: "DejaVu Sans Mono", size: 7.5pt, body)
#let cut(words, most) = {
  let signs = words.replace("\n", " ").clusters()
  if signs.len() > most { signs.slice(0, most).join() + "…" } else { signs.join() }
}

// A link or a file name has no spaces, and must still break at the margin. A number stays with its unit.
#let prose(words, longest: 28) = {
  show regex("\d[\d,.]{0,14} (%|(h|W|V|J|A|°C|kWh|mm)\b)"): box
  show regex("\d[\d.]{0,8} × 10|[+−]\d"): box
  show regex("\S{" + str(longest) + ",}"): run => run.text.clusters().map(box).join()
  words
}

#let badge(verdict) = box(
  fill: rgb(verdict.colour).lighten(86%),
  stroke: 0.6pt + rgb(verdict.colour),
  radius: 3pt,
  inset: (x: 4pt),
  outset: (y: 2.6pt),
  text(size: 9pt, weight: "bold")[#text(font: "DejaVu Sans Mono", verdict.symbol)~#verdict.word],
)

#let data-table(part) = block(breakable: part.breakable, above: 1.2em, below: 1.2em, {
  if part.title != "" { block(sticky: true, below: 0.55em, strong(prose(part.title))) }
  set text(size: 9pt)
  set table.cell(breakable: part.wordy)
  let room(index) = calc.max(int(calc.min(28, 85 * part.widths.at(index) / part.widths.sum())), 12)
  let cell(words, index) = if words.len() < 12 { words } else {
    prose(words, longest: room(calc.rem(index, part.widths.len())))
  }
  let follows-number(x) = x > 0 and part.numeric.at(x - 1) and not part.numeric.at(x)
  let header = part.headings.map(words => table.cell(fill: luma(243), strong(prose(words, longest: 20))))
  block(above: 0pt, below: 0.6em, width: calc.min(100, 1.4 * part.widths.sum()) * 1%, table(
    columns: part.widths.zip(part.badged).map(((width, badged)) => if badged { auto } else { width * 1fr }),
    align: (x, _) => if part.numeric.at(x) { right } else { left },
    stroke: (y: hairline, x: none),
    inset: (x, _) => (left: if follows-number(x) { 12pt } else { 4pt }, right: 4pt, y: 3.4pt),
    ..if header.len() > 0 { (table.header(..header),) },
    ..part.cells.enumerate().map(((index, it)) => if type(it) == str { cell(it, index) } else { badge(it) }),
  ))
  if part.note != "" { small(prose(part.note)) }
})

#let chart(part) = block(breakable: false, above: 1em, below: 1.2em, {
  image(bytes(part.svg), format: "svg", width: 100%, alt: part.caption)
  block(above: 0.4em, small(prose(part.caption)))
})

// A line or two that lead to a table or a chart stay with it, and so keep their heading from the foot of a page.
#let parts(all) = for (index, part) in all.enumerate() {
  if part.kind == "chart" { chart(part) } else if part.kind == "table" { data-table(part) } else {
    block(sticky: index + 1 < all.len() and part.text.len() < 200, prose(part.text))
  }
}

#let named(pairs) = {
  set text(size: 9.5pt)
  grid(
    columns: (auto, 1fr),
    column-gutter: 1.2em,
    row-gutter: 0.6em,
    ..pairs.map(((name, value)) => (text(fill: quiet, name), prose(value))).flatten(),
  )
}

#let marked(body) = block(stroke: (left: 2pt + amber), inset: (left: 8pt, y: 2pt), text(size: 9.5pt, body))

#let verdicts(checks, ..columns, cells) = {
  set text(size: 9.5pt)
  set table.cell(breakable: false)
  table(
    columns: (27%, auto, 1fr),
    stroke: (y: hairline, x: none),
    inset: (x, _) => (left: if x == 0 { 0pt } else { 7pt }, y: 4.8pt),
    ..if columns.pos().len() > 0 { (table.header(..columns.pos().map(name => text(fill: quiet, name))),) },
    ..checks.map(check => (strong(prose(check.title, longest: 22)), badge(check.badge), cells(check))).flatten(),
  )
}

// Strokes and not letters, so that it stays out of the text that is searched or copied.
#let watermark = image(width: 170mm, alt: "Draft", bytes(
  "<svg xmlns='http://www.w3.org/2000/svg' viewBox='-10 -10 450 120'><path fill='none' stroke='#F0F0F0' "
    + "stroke-width='13' stroke-linecap='round' stroke-linejoin='round' d='M0 0V100H20C85 100 85 0 20 0Z "
    + "M98 100V0H126C166 0 166 52 126 52H98M128 52L158 100 M182 100L220 0L258 100M195 68H245 "
    + "M284 100V0H338M284 48H330 M360 0H430M395 0V100'/></svg>",
))

#let number = if report.draft { text(fill: alarm, weight: "bold", report.number) } else [Report #report.number]

#set page(
  paper: "a4",
  margin: (x: 20mm, top: 19mm, bottom: 20mm),
  background: if report.draft { rotate(-50deg, watermark) },
  header: context if counter(page).get().first() > 1 {
    small[#cut(report.lab, 36) #h(1fr) #cut(report.subject, 50)]
  },
  footer: context small[
    #number · #report.day #h(1fr) Page #counter(page).display() of #counter(page).final().first()
  ],
)
#show heading: it => block(sticky: true, above: 1.35em, below: 0.7em, text(size: 12.5pt, fill: accent, it.body))

#grid(
  columns: (auto, 1fr, auto),
  if picture.len() > 0 {
    pad(right: 12pt, context {
      let logo = image.with(picture, alt: "Logo")
      if measure(logo(height: 15mm)).width > 45mm { logo(width: 45mm) } else { logo(height: 15mm) }
    })
  },
  {
    block(below: 0.6em, text(size: 13pt, weight: "bold", fill: accent, prose(report.lab, longest: 20)))
    small(prose(report.address.replace("\n", ", ")))
  },
  pad(left: 12pt, align(right, context {
    let lines = [
      #text(size: 12pt, weight: "bold", prose(number, longest: 20)) \
      #small[#if report.draft [Made] else [Issued] on #report.day]
    ]
    block(width: calc.min(measure(lines).width, 60mm), lines)
  })),
)
#block(above: 0.8em, line(length: 100%, stroke: 1pt + accent))
#block(above: 0.9em, below: 0.7em, text(size: 11.5pt, fill: quiet, report.title))
#block(below: 1em, {
  let size = if report.subject.clusters().len() > 60 { 13pt } else { 17pt }
  text(size: size, weight: "bold", prose(report.subject))
})
#if report.replacement != "" { marked(prose(report.replacement)) }
#named(report.facts)
#block(width: 100%, fill: accent.lighten(92%), inset: 8pt, radius: 3pt, text(size: 12pt, prose(report.answer)))
#if report.departures.len() > 0 {
  marked[*Set for this report.* #report.departures.map(prose).join(" ")]
}

// A long list of verdicts would push the chart off the first page.
#let applying = report.checks.filter(check => check.applies)
#let at-a-glance = if applying.len() > 0 { verdicts(applying, check => prose(check.comparison)) }
#if applying.len() > 6 { parts(report.chart) + at-a-glance } else { at-a-glance + parts(report.chart) }

#if report.warnings.len() > 0 {
  heading[What limits the result]
  marked(list(..report.warnings.map(prose)))
}

#if report.checks.len() > 0 {
  // A short table stays whole, and so does not start at the foot of the first page.
  let signs = report.checks.map(check => 150 + check.reason.len() + check.title.len()).sum()
  block(breakable: signs > 2500, above: 1.6em, {
    heading[Statements of conformity]
    verdicts(report.checks, [Requirement], [Verdict], [Result, reason, specification and decision rule], check => {
      if check.comparison != "" { prose(check.comparison); linebreak() }
      let rule = if check.applies [Decision rule: #check.rule.]
      small[#prose(check.reason) #emph[Specification: #prose(check.source). #rule]]
    })
  })
} else if report.rules.len() > 0 { heading[Decision rules and specifications] }
#for (name, meaning) in report.rules { block(above: 0.7em, below: 0.7em, small[*#name.* #prose(meaning)]) }

#for section in report.sections {
  heading(section.heading)
  parts(section.parts)
}

#if report.trails.len() > 0 { heading[Traceability] }
#parts(report.trails)
#for (name, checksum) in report.sources {
  block(breakable: false, above: 0.8em, text(size: 9pt)[SHA-256 of #prose(name) \ #mono(checksum)])
}

#block(breakable: false, above: 1.6em, width: 100%, {
  heading[Authorisation]
  if report.draft [This is a draft. Nobody has authorised it, and it has no number.] else {
    named((("Authorised by", report.approver), ("Date of issue", report.day), ("Report number", report.number)))
  }
  par(text(size: 9.5pt)[#report.scope Calculated with #report.software.])
  if report.coded {
    par(small[A sign that no font of the computer could print is given as its Unicode number, in square brackets.])
  }
  align(center, text(fill: quiet)[— End of report —])
})
