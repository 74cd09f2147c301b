version: 1
title: Fever and instantaneous pulse rate variability in children
summary: >-
  Two papers report that fever shifts the spectrum of the instantaneous pulse
  rate in 30 children, and propose its very-high-frequency band as a sign of
  peripheral circulation.
text: fever.md
seed: 2016
seeds: 5

lead:
  text: >-
    Nothing here tests fever. The six confirmed claims are all about the
    methods, and several are one test in other words. The main one is that the
    papers' method, iPRV, puts far more of its power in the very-high-frequency (VHF) band than pulse
    intervals (PRV) do: a share of {{mean iprv-ceemd.vhf_share control}} against
    {{mean prv.vhf_share control}}.
  whom: >-
    {{n control}} healthy seated adults (NR2). We chose them, with the data in
    view, to stand in for the papers' 15 children without fever. The papers' own
    recordings are private.
  power: >-
    Not for fever: nobody here had one, and we know of no public pulse
    recordings of feverish children. They were enough to compare the two methods.
  doubt: >-
    A larger VHF share need not be physiology. The paper gives PRV a narrower
    band, but even in iPRV's band the beats hold only a median
    {{median iprv.vhf_beats_kept}} of its power ({{range iprv.vhf_beats_kept}}
    over people). And both papers say that fever lowers the VHF share, while
    their tables show a rise.
  verdicts:
    a-nlf-b: untested
    a-pulse-peak: confirmed
    b-nlf-a-control: confirmed
    b-nhf-a-control: confirmed
    b-nvhf-a-control: confirmed
    b-nlf-b-control: confirmed
    b-nhf-b-control: confirmed
  cohorts: [nr2]

papers:
  huang2016:
    label: Huang 2016
    title: The Analysis of Youngster with Fever by Using Instantaneous Pulse Rate Variability
    authors: [Huang P-H, Chang C-C, Hsiao T-C]
    venue: eTELEMED, 63–67
    year: 2016
  huang-vhf:
    label: Huang, VHF paper
    title: Can Very High Frequency Instantaneous Pulse Rate Variability Serve as an Obvious Indicator of Peripheral Circulation?
    authors: [Huang P-H, Chang C-C, Huang C-Y, Hsiao T-C]
    note: Venue and year not confirmed.

cohorts:
  clinic:
    title: The clinic's 30 children
    evidence: original
    subjects: fever/subjects.csv
    methods: [iprv, iprv-ceemd, prv, robust]
    obtain: >-
      The recordings are private; ask the authors. Put the finger PPG files in
      fever/ under the data folder, with a subjects.csv that has the columns
      file, subject and temperature (°C).
    rate: 200
  nr2:
    title: Seated adults (NR2)
    evidence: stand-in
    dataset: nr2
    where: posture == sitting
    methods: [iprv, iprv-ceemd, prv, robust]
    groups:
      control: {title: Control, where: posture == sitting}
    differences:
      - 30 healthy adults aged 23–53, seated, in place of the 15 supine children without fever. They can test claims about the methods, and say nothing about fever.
      - Two minutes of finger PPG from a hobby sensor at about 64 Hz, in place of ten minutes at 200 Hz.
  simulated:
    title: Simulated children
    simulate:
      spectrum: broad
      draws: matched
      subjects: 15
      rate: 200
      duration: 10m
      basis: >-
        Temperatures, pulse rates and the beat-level (PRV) shares of LF, HF and
        VHF are the printed ones. The papers print no absolute power, so both
        groups are given 1000 ms² in all. Breathing and pulse shape are assumed.
      model: {breathing: 0.3 ± 0.03}
      groups:
        fever:
          variables: {temperature: 38.41 ± 0.46}
          model: {pulse_rate: 115.2 ± 10.8, lf: 567 ± 119, hf: 275 ± 101, vhf: 158 ± 68}
        control:
          variables: {temperature: 36.33 ± 0.32}
          model: {pulse_rate: 90 ± 13.2, lf: 428 ± 158, hf: 439 ± 166, vhf: 132 ± 102}

groups:
  fever:   {title: Fever, where: temperature > 37.9}
  control: {title: Control, where: temperature <= 37.9}

methods:
  iprv:
    title: iPRV (EEMD)
    paper: huang2016
    given: [decomposition, frequency, bands, total, spectrum]
    decomposition: eemd
    frequency: ndq
    bands: {vhf: [0.4, 0.9]}
  iprv-ceemd:
    use: iprv
    title: iPRV (CEEMD)
    paper: huang-vhf
    given: [decomposition, frequency, bands, total, spectrum]
    decomposition: ceemd
    frequency: ndq
    bands: {vhf: [0.4, 0.9]}
  prv:
    paper: huang-vhf
    given: [fiducial, bands, total, spectrum]
    fiducial: peak
    bands: {vhf: [0.4, 0.5]}
  robust: {}
  hrv: {}

controls:
  beside: robust
  twin: [iprv, iprv-ceemd]
  band_sources: iprv
  rate_only:
    spectrum: broad
    draws: matched
    pulse_rate: {fever: 115.2, control: 90}
    basis: The pulse rates are the printed means, 1.92 and 1.5 Hz.
    subjects: 15
    duration: 10m
    rate: 200
    model: {pulse_rate: 100 ± 12, breathing: 0.3 ± 0.03, lf: 428 ± 158, hf: 439 ± 166, vhf: 132 ± 102}
  text: |
    Fever speeds the pulse, and iPRV's VHF power depends on pulse rate even when
    every beat is equally long. The steady twin keeps a median
    {{median iprv.vhf_twin_kept}} of iPRV's VHF power, against
    {{median iprv.lf_twin_kept}} of its LF power. With pulse rate as the only
    difference, the fever group's nVHF a moves by {{rate-only a-nvhf-a}}, its
    nHF a by {{rate-only a-nhf-a}} and its nLF b by {{rate-only a-nlf-b}}.

    These controls describe our reading of the method, with our assumed
    settings. They cannot show what the authors' program did, nor whether fever
    changes the circulation of these children.

tables:
  - id: a-table-1
    mirrors: huang2016 Table I
    title: Temperature, pulse rate and iPRV indices, by EEMD
    caption: "Suffix a: share of LF + HF + VHF. Suffix b: share of LF + HF."
    columns: [fever, control]
    marks: {"*": fever}
    published_n: [15]
    rows:
      - {label: Temperature, measure: temperature, unit: °C, published: [38.41 ± 0.46, 36.33 ± 0.32 *]}
      - {label: Pulse rate, measure: prv.pulse_rate, scale: 0.0166666666667, unit: Hz, published: [1.92 ± 0.18, 1.5 ± 0.22 *]}
      - {label: nLF b, measure: iprv.nlf, published: [0.63 ± 0.13, 0.47 ± 0.16 *]}
      - {label: nHF b, measure: iprv.nhf, published: [0.38 ± 0.13, 0.54 ± 0.16 *]}
      - {label: nLF a, measure: iprv.lf_share, published: [0.33 ± 0.12, 0.26 ± 0.11]}
      - {label: nHF a, measure: iprv.hf_share, published: [0.19 ± 0.07, 0.31 ± 0.12 *]}
      - {label: nVHF a, measure: iprv.vhf_share, published: [0.49 ± 0.14, 0.43 ± 0.1]}
      - {label: LF/HF, measure: iprv.lf_hf, published: [2.08 ± 1.36, 1.1 ± 0.87 *]}
  - id: b-table-1
    mirrors: huang-vhf Table 1
    title: iPRV indices, by CEEMD
    columns: [control, fever]
    marks: {"*": fever}
    published_n: [15]
    rows:
      - {label: nLF a, measure: iprv-ceemd.lf_share, scale: 100, unit: "%", published: [26.4 ± 10.9, 32.5 ± 11.7]}
      - {label: nHF a, measure: iprv-ceemd.hf_share, scale: 100, unit: "%", published: [30.5 ± 11.5 *, 18.8 ± 7.4]}
      - {label: nVHF a, measure: iprv-ceemd.vhf_share, scale: 100, unit: "%", published: [43.1 ± 10.4, 48.7 ± 13.6]}
      - {label: nLF b, measure: iprv-ceemd.nlf, scale: 100, unit: "%", published: [46.5 ± 16.4 *, 62.5 ± 12.8]}
      - {label: nHF b, measure: iprv-ceemd.nhf, scale: 100, unit: "%", published: [53.5 ± 16.4 *, 37.5 ± 12.8]}
      - {label: LF/HF, measure: iprv-ceemd.lf_hf, scale: 100, unit: "%", published: [109.9 ± 86.9 *, 207.5 ± 136.2]}
  - id: b-table-2
    mirrors: huang-vhf Table 2
    title: PRV beside iPRV
    caption: VHF is 0.4–0.5 Hz for PRV and 0.4–0.9 Hz for iPRV.
    columns: [control/prv, control/iprv-ceemd, fever/prv, fever/iprv-ceemd]
    marks: {"*": fever, "#": iprv-ceemd}
    published_n: [15]
    rows:
      - {label: nLF a, measure: lf_share, scale: 100, unit: "%", published: ["42.8 ± 15.8 *#", 26.4 ± 10.9, "56.7 ± 11.9 #", 32.5 ± 11.7]}
      - {label: nHF a, measure: hf_share, scale: 100, unit: "%", published: ["43.9 ± 16.6 *#", 30.5 ± 11.5 *, "27.5 ± 10.1 #", 18.8 ± 7.4]}
      - {label: nVHF a, measure: vhf_share, scale: 100, unit: "%", published: ["13.2 ± 10.2 #", 43.1 ± 10.4, "15.8 ± 6.8 #", 48.7 ± 13.6]}
      - {label: nLF b, measure: nlf, scale: 100, unit: "%", published: [49.6 ± 16.6 *, 46.5 ± 16.4 *, 67.2 ± 12.4, 62.5 ± 12.8]}
      - {label: nHF b, measure: nhf, scale: 100, unit: "%", published: [50.4 ± 16.6 *, 53.5 ± 16.4 *, 32.8 ± 12.4, 37.5 ± 12.8]}
      - {label: LF/HF, measure: lf_hf, scale: 100, unit: "%", published: [128.8 ± 112.6 *, 109.9 ± 86.9 *, 263.6 ± 187.0, 207.5 ± 136.2]}
  - id: powers
    title: Absolute powers, with the steady twin and the robust estimator
    caption: The papers print shares only. Powers are skewed, so we compare their logarithms.
    transform: log
    columns: [fever, control]
    marks: {"*": fever}
    rows:
      - {measure: iprv.lf}
      - {measure: robust.lf}
      - {measure: iprv.hf}
      - {measure: iprv.hf_twin}
      - {measure: robust.hf}
      - {measure: iprv.vhf}
      - {measure: iprv.vhf_twin}
      - {measure: robust.vhf}

figures:
  - {id: beats, kind: beats, mirrors: [huang2016 Fig. 1, huang-vhf Fig. 1], title: Peaks and intervals on ECG and PPG, columns: [control], methods: [hrv, prv]}
  - {id: steps, kind: steps, mirrors: huang2016 Figs. 2–4, title: The steps that ran, methods: [iprv, iprv-ceemd, prv]}
  - {id: spectra, kind: spectrum, mirrors: huang2016 Fig. 5, title: PRV spectrum beside iPRV spectrum, methods: [prv, iprv], max_frequency: 2.5}
  - {id: signals-eemd, kind: signals, mirrors: huang2016 Fig. 6, title: From PPG to spectrum by EEMD, methods: [iprv]}
  - {id: signals-ceemd, kind: signals, mirrors: huang-vhf Fig. 2, title: From PPG to spectrum by CEEMD, methods: [iprv-ceemd]}
  - {id: temperature, kind: scatter, mirrors: huang2016 Fig. 7, title: Temperature against pulse rate, cohorts: [clinic, simulated], measures: [temperature, prv.pulse_rate]}
  - {id: bands, kind: spectrum, mirrors: huang-vhf Fig. 3, title: The bands on the iPRV spectrum, methods: [iprv-ceemd, robust], subject: mean}
  - {id: indices, kind: groups, title: Every subject's indices, measures: [iprv.nlf, robust.nlf, iprv.vhf_share, robust.vhf_share]}

claims:
  - {id: a-temperature, paper: huang2016, says: The fever group is warmer (true by its definition), measure: temperature, expect: fever > control, no_public_data: &no-fever We know of no public PPG from children with fever}
  - {id: a-pulse-rate, paper: huang2016, says: Fever raises the pulse rate, measure: prv.pulse_rate, expect: fever > control, no_public_data: *no-fever}
  - {id: a-rate-trend, paper: huang2016, says: Pulse rate rises with temperature, measure: prv.pulse_rate, expect: rises with temperature, cohorts: [clinic, simulated], no_public_data: *no-fever}
  - {id: a-nlf-b, says: Fever raises iPRV's low-frequency share (nLF b), measure: iprv.nlf, expect: fever > control, no_public_data: *no-fever, central: true}
  - {id: a-nhf-b, says: Fever lowers iPRV's nHF b, measure: iprv.nhf, expect: fever < control, no_public_data: *no-fever}
  - {id: a-nhf-a, says: Fever lowers iPRV's nHF a, measure: iprv.hf_share, expect: fever < control, no_public_data: *no-fever}
  - {id: a-lf-hf, says: Fever raises iPRV's LF/HF, measure: iprv.lf_hf, expect: fever > control, no_public_data: *no-fever}
  - {id: a-nvhf-a, says: "Fever lowers iPRV's VHF share (nVHF a; so says the text, while the table shows a rise)", measure: iprv.vhf_share, expect: fever < control, no_public_data: *no-fever, central: true}
  - {id: a-pulse-peak, says: The iPRV spectrum has a peak at the pulse rate, measure: iprv.pulse_prominence, expect: "> 0"}

  - {id: b-nlf-b, says: Fever raises iPRV's nLF b, measure: iprv-ceemd.nlf, expect: fever > control, no_public_data: *no-fever}
  - {id: b-nhf-b, says: Fever lowers iPRV's nHF b, measure: iprv-ceemd.nhf, expect: fever < control, no_public_data: *no-fever}
  - {id: b-nhf-a, says: Fever lowers iPRV's nHF a, measure: iprv-ceemd.hf_share, expect: fever < control, no_public_data: *no-fever}
  - {id: b-lf-hf, says: Fever raises iPRV's LF/HF, measure: iprv-ceemd.lf_hf, expect: fever > control, no_public_data: *no-fever}
  - {id: b-nvhf-a, says: "Fever lowers iPRV's nVHF a (so says the text; the table shows a rise)", measure: iprv-ceemd.vhf_share, expect: fever < control, no_public_data: *no-fever}
  - {id: b-prv-nlf-a, says: Fever raises PRV's nLF a, measure: prv.lf_share, expect: fever > control, no_public_data: *no-fever}
  - {id: b-prv-nhf-a, says: Fever lowers PRV's nHF a, measure: prv.hf_share, expect: fever < control, no_public_data: *no-fever}
  - {id: b-prv-nlf-b, says: Fever raises PRV's nLF b, measure: prv.nlf, expect: fever > control, no_public_data: *no-fever}
  - {id: b-prv-nhf-b, says: Fever lowers PRV's nHF b, measure: prv.nhf, expect: fever < control, no_public_data: *no-fever}
  - {id: b-prv-lf-hf, says: Fever raises PRV's LF/HF, measure: prv.lf_hf, expect: fever > control, no_public_data: *no-fever}
  - {id: b-nlf-a-control, paper: huang-vhf, says: "Without fever, PRV's nLF a exceeds iPRV's", measure: lf_share, expect: prv > iprv-ceemd, in: control}
  - {id: b-nlf-a-fever, paper: huang-vhf, says: "In fever, PRV's nLF a exceeds iPRV's", measure: lf_share, expect: prv > iprv-ceemd, in: fever, no_public_data: *no-fever}
  - {id: b-nhf-a-control, paper: huang-vhf, says: "Without fever, PRV's nHF a exceeds iPRV's", measure: hf_share, expect: prv > iprv-ceemd, in: control}
  - {id: b-nhf-a-fever, paper: huang-vhf, says: "In fever, PRV's nHF a exceeds iPRV's", measure: hf_share, expect: prv > iprv-ceemd, in: fever, no_public_data: *no-fever}
  - {id: b-nvhf-a-control, paper: huang-vhf, says: "Without fever, PRV's VHF share (nVHF a) is below iPRV's", measure: vhf_share, expect: prv < iprv-ceemd, in: control, central: true}
  - {id: b-nvhf-a-fever, paper: huang-vhf, says: "In fever, PRV's nVHF a is below iPRV's", measure: vhf_share, expect: prv < iprv-ceemd, in: fever, no_public_data: *no-fever}
  # The paper names no margin. Ours is half the printed effect of fever on nLF b (0.16).
  - {id: b-nlf-b-control, paper: huang-vhf, says: "Without fever, PRV and iPRV give on average the same low-frequency share (nLF b)", measure: nlf, expect: prv = iprv-ceemd, in: control, margin: 0.08, central: true}
  - {id: b-nlf-b-fever, paper: huang-vhf, says: "In fever, PRV and iPRV give the same nLF b", measure: nlf, expect: prv = iprv-ceemd, in: fever, margin: 0.08, no_public_data: *no-fever}
  - {id: b-nhf-b-control, paper: huang-vhf, says: "Without fever, PRV and iPRV give on average the same nHF b", measure: nhf, expect: prv = iprv-ceemd, in: control, margin: 0.08}
  - {id: b-nhf-b-fever, paper: huang-vhf, says: "In fever, PRV and iPRV give the same nHF b", measure: nhf, expect: prv = iprv-ceemd, in: fever, margin: 0.08, no_public_data: *no-fever}

sweep:
  iprv.noise: [0.1, 0.4]
  iprv.ensemble: [20, 100]
  iprv.working_rate: [100, 140]
  iprv.frequency: [nht]
  iprv.spectrum: [welch]
  iprv-ceemd.noise: [0.1, 0.4]
  iprv-ceemd.working_rate: [100, 140]
  iprv-ceemd.frequency: [nht]
  iprv-ceemd.spectrum: [welch]
  prv.spectrum: [welch, lomb]
