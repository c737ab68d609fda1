// The layout of every PDF report. Its text comes from report.json as strings, which typst never reads as markup.
#let report = json("report.json")
#let accent = rgb("#0F5C94")
#let quiet = luma(85)
#let hairline = 0.4pt + luma(205)

#set document(title: report.title + ": " + report.subject, author: report.lab, description: report.answer)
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
  let room(index) = calc.max(int(calc.min(28, 85 * part.widths.at(index) / part.widths.sum())), 12)
  let cell(words, index) = prose(words, longest: room(calc.rem(index, part.widths.len())))
  let follows-number(x) = x > 0 and part.numeric.at(x - 1) and not part.numeric.at(x)
  let header = part.headings.map(words => table.cell(fill: luma(243), strong(prose(words, longest: 20))))
  block(above: 0pt, below: 0.6em, width: calc.min(100, 1.4 * part.widths.sum()) * 1%, table(
    columns: part.widths.map(width => width * 1fr),
    align: (x, _) => if part.numeric.at(x) { right } else { left },
    stroke: (y: hairline, x: none),
    inset: (x, _) => (left: if follows-number(x) { 12pt } else { 4pt }, right: 4pt, y: 3.8pt),
    ..if header.len() > 0 { (table.header(..header),) },
    ..part.cells.enumerate().map(((index, it)) => if type(it) == str { cell(it, index) } else { badge(it) }),
  ))
  if part.note != "" { small(prose(part.note)) }
})

#let chart(part) = block(breakable: false, above: 1em, below: 1.2em, {
  image(bytes(part.svg), format: "svg", width: 100%, alt: part.caption)
  block(above: 0.4em, small(prose(part.caption)))
})

#set page(
  paper: "a4",
  margin: (x: 20mm, top: 22mm, bottom: 22mm),
  header: context if counter(page).get().first() > 1 {
    small[#cut(report.lab, 40) #h(1fr) #cut(report.subject, 60)]
  },
  footer: context small[
    #report.title · #report.made · #report.software
    #h(1fr) Page #counter(page).display() of #counter(page).final().first()
  ],
)
#show heading: it => block(sticky: true, above: 1.35em, below: 0.7em, text(size: 12.5pt, fill: accent, it.body))

#if report.lab != "" { block(below: 0.7em, text(size: 14pt, weight: "bold", fill: accent, prose(report.lab))) }
#line(length: 100%, stroke: 1pt + accent)
#block(above: 0.9em, below: 0.8em, text(size: 12pt, fill: quiet, report.title))
#block(below: 1.1em, text(size: 18pt, weight: "bold", prose(report.subject)))
#block(width: 100%, fill: accent.lighten(92%), inset: 9pt, radius: 3pt, text(size: 13pt, prose(report.answer)))
#{
  set text(size: 9.5pt)
  grid(
    columns: (auto, 1fr),
    column-gutter: 1em,
    row-gutter: 0.6em,
    text(fill: quiet)[Method], prose(report.method),
    text(fill: quiet)[Stored records], prose(report.basis),
  )
}

#if report.checks.len() > 0 {
  heading[Verdicts]
  set text(size: 9.5pt)
  set table.cell(breakable: false)
  table(
    columns: (22%, auto, 1fr),
    stroke: (y: hairline, x: none),
    inset: (x, _) => (left: if x == 0 { 0pt } else { 7pt }, y: 5.5pt),
    ..report.checks.map(check => (
      strong(prose(check.title, longest: 20)),
      badge(check.badge),
      {
        if check.comparison != "" { prose(check.comparison); linebreak() }
        small[#prose(check.reason) #emph[Source: #prose(check.source).]]
      },
    )).flatten(),
  )
}

#if report.warnings.len() > 0 {
  heading[Warnings]
  set text(size: 9.5pt)
  block(stroke: (left: 2pt + rgb("#E69F00")), inset: (left: 8pt, y: 2pt), list(..report.warnings.map(prose)))
}

#for section in report.sections {
  heading(section.heading)
  for part in section.parts {
    if part.kind == "chart" { chart(part) } else if part.kind == "table" { data-table(part) } else {
      par(prose(part.text))
    }
  }
}

#heading[Traceability]
#for trail in report.trails {
  data-table(trail.table)
  for (name, checksum) in trail.sources {
    block(breakable: false, above: 0.8em, text(size: 9pt)[SHA-256 of #prose(name) \ #mono(checksum)])
  }
}
#block(above: 1.4em, text(size: 9pt)[
  Made with #report.software on #report.made. Added to the address of the lab's dashboard, this link shows the same
  result: \
  #mono(prose(report.link, longest: 90))
])
#if report.coded {
  small[A sign that no font of the computer could print is given as its Unicode number, in square brackets.]
}
