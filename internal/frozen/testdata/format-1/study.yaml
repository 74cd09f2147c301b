version: 2
cohorts:
  lab: {subjects: subjects.csv, edits: edits.csv, where: consent == yes}
conditions:
  rest: {to: 140s}
  standing: {from: 160s, to: 300s}
methods: {hrv: {}}
claims:
  - {says: Standing raises the heart rate, measure: hrv.pulse_rate, expect: standing > rest}
  - {says: There is LF, measure: hrv.lf, in: rest, expect: "> 100"}
sweep:
  hrv.spectrum: [ar]
