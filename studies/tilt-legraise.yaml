version: 1
title: Instantaneous pulse rate variability in head-up tilt and leg raising
summary: >-
  Two papers report that the very-high-frequency power of the instantaneous
  pulse rate falls in head-up tilt and rises in passive leg raising.
text: tilt-legraise.md
seed: 2015
seeds: 5

lead:
  text: >-
    When people stood up, their beat intervals showed high-frequency (HF) power
    about halving: {{reference-ratio d-hf-hut}}. In the same recordings the
    papers' method, iPRV, showed no clear change: {{ratio d-hf-hut}}. Nor did it
    show the fall in very-high-frequency (VHF) power that the papers report.
  whom: >-
    {{n hut nr2}} healthy adults who sat and then stood (NR2). We chose them,
    with the data in view, to stand in for the papers' tilted subjects. Of six
    more who sat, four never stood and two have files of uncertain owner.
    Ten tilted adults (prcp) gave only ECG beats. Nobody's legs were raised.
  power: >-
    Hardly, by iPRV. It is so noisy here that the papers' test had a
    {{power d-hf-hut}} chance of finding their HF effect, and
    {{power d-vhf-hut}} for VHF. The fall in HF was there to be found, since
    beat intervals show it. So do the tilted adults' beats, as
    {{ratio d-hrv-hf-hut}}, though not by the papers' test.
  doubt: >-
    Two minutes of standing, on a hobby sensor, is not ten minutes of tilt. And
    the papers omit several settings, so this is our reading of iPRV and not the
    authors' program. Their claims may yet be true.
  verdicts: {d-hf-hut: inconclusive, d-hf-hut/reference: confirmed, d-vhf-hut: inconclusive, d-vhf-plr: untested, d-hrv-hf-hut: inconclusive}
  cohorts: [nr2, prcp-beats]

papers:
  lin2015:
    label: Lin 2015
    title: The Circulation Assessment of Daily E-health by Using Instantaneous Pulse Rate Variability during Nonstationary Conditions
    authors: [Lin P-C, Chang C-C, Hsiao T-C, Hsu H-Y]
    venue: eTELEMED, 209–212
    year: 2015
    note: Citation matched from other papers' reference lists.
  lin2016:
    label: Lin 2016
    title: Frequency Domain Analysis for Assessing Fluid Responsiveness by Using Instantaneous Pulse Rate Variability
    authors: [Lin P-C, Chang C-C, Hsu H-Y, Hsiao T-C]
    venue: Int J Adv Comput Sci Appl 7(2), 229–233
    year: 2016
    note: Citation matched from other papers' reference lists.

cohorts:
  authors-2015:
    title: The 10 adults of Lin 2015
    evidence: original
    subjects: tilt-legraise/subjects-2015.csv
    rate: 200
    methods: [iprv-nht, prv, robust]
    obtain: >-
      The recordings are private; ask the authors. Put one 35-minute PPG file a
      subject in tilt-legraise/ under the data folder, with a subjects-2015.csv
      that has the columns file and subject.
  authors-2016:
    title: The 26 adults of Lin 2016
    evidence: original
    subjects: tilt-legraise/subjects-2016.csv
    rate: 200
    methods: [iprv, hrv, prv, robust]
    obtain: >-
      The recordings are private; ask the authors. Put one 35-minute file of PPG
      and ECG a subject in tilt-legraise/ under the data folder, with a
      subjects-2016.csv that has the columns file and subject.
  prcp:
    title: Tilted adults (PhysioNet prcp)
    evidence: stand-in
    rank: 1
    dataset: prcp
    channels: {pulse: ABP, ecg: ECG}
    differences:
      - Ten other healthy adults, with finger blood pressure at 250 Hz in place of PPG.
      - Each subject has several tilts of about three minutes, each compared with the equally long supine stretch before it.
      - There is no leg raising.
    conditions:
      baseline: {title: Baseline, channel: Angle, below: 10, precedes: hut, gap: 5s}
      hut: {title: HUT, channel: Angle, above: 60, skip: 15s, at_least: 2m}
  # The same ten people as prcp. No claim is put to both.
  prcp-beats:
    title: Tilted adults' ECG beats (PhysioNet prcp)
    evidence: stand-in
    rank: 1
    dataset: prcp
    beats: wqrs
    classify_beats: true
    events: anI
    methods: [hrv]
    differences:
      - Ten other healthy adults, with the beats that the data set's own detector found in their ECG. Nobody reviewed them, so we mark ectopic and missed beats by their timing.
      - Each subject has three or four tilts of about three minutes, each compared with the equally long supine stretch before it.
      - There is no leg raising.
    conditions:
      baseline: {title: Baseline, precedes: hut, gap: 5s}
      # A note marks the start of each rise and another its end, which is sometimes worded as a start.
      hut: {title: HUT, start_event: tilt up, end_event: tilt.*dow, start_at: last, skip: 15s}
  nr2:
    title: Adults sitting, then standing (NR2)
    evidence: stand-in
    rank: 2
    dataset: nr2
    where: owner == logged
    methods: [iprv, iprv-nht, prv, robust]
    differences:
      - Sitting stands in for lying and standing for tilt. That is a smaller shift of blood, and an active one.
      - 30 healthy adults aged 23–53, of whom 26 also stood. Two standing files are left out, because their time stamps contradict the authors' log of whose they are.
      - Two minutes of finger PPG from a hobby sensor at about 64 Hz, in place of ten minutes at 200 Hz.
      - There is no ECG and no leg raising.
    conditions:
      baseline: {title: Baseline, where: posture == sitting}
      hut: {title: HUT, where: posture == standing}
  ptt:
    title: Seated adults with an ECG (PhysioNet PTT)
    evidence: stand-in
    rank: 2
    dataset: pulse-transit-time-ppg
    where: activity == sit
    channels: {pulse: pleth_2}
    beats: atr
    methods: [iprv, hrv, prv, robust]
    differences:
      - 22 other healthy adults, seated in place of supine, with eight minutes of raw finger PPG at 500 Hz.
      - There is no tilt and no leg raising.
    conditions:
      baseline: {title: Baseline}
  simulated:
    title: Simulated adults
    conditions:
      baseline: {title: Baseline, from: 0s, to: 10m}
      hut: {title: HUT, from: 10m, to: 20m}
      plr: {title: PLR, from: 25m, to: 35m}
    simulate:
      spectrum: broad
      draws: matched
      subjects: 26
      rate: 200
      basis: >-
        LF, HF and VHF powers are those printed for the ECG (HRV), never for
        iPRV. The papers print no pulse rates; we assume 68 bpm supine and
        81 bpm in tilt, the means of four of PhysioNet's posture recordings.
        Breathing and pulse shape are assumed, and the same in every posture.
      model: {pulse_rate: 68 ± 8, lf: 229.73 ± 249.77, hf: 228.23 ± 192.75, vhf: 22.38 ± 27.75, breathing: 0.28 ± 0.03}
      phases:
        baseline: {duration: 10m}
        hut:
          duration: 10m
          model: {pulse_rate: 81 ± 9, lf: 303.92 ± 531.35, hf: 203.23 ± 184.64, vhf: 16 ± 10.87}
        recovery: {duration: 5m}
        plr:
          duration: 10m
          model: {lf: 268.54 ± 412.64, hf: 226.58 ± 183.88, vhf: 28.27 ± 30.34}

conditions:
  baseline: {title: Baseline, from: 0s, to: 10m}
  hut:      {title: HUT, from: 10m, to: 20m}
  recovery: {title: Recovery, from: 20m, to: 25m}
  plr:      {title: PLR, from: 25m, to: 35m}

methods:
  iprv:
    title: iPRV (NDQ)
    paper: lin2016
    given: [decomposition, frequency, bands]
    decomposition: eemd
    frequency: ndq
    agree_with: [hrv, prv]
    # The three narrow bands are ours. They test the papers' spectral peaks.
    bands: &with-peaks {vhf: [0.4, 0.8], slow: [0.08, 0.12], breath: [0.25, 0.35], top: [0.7, 0.8]}
  iprv-nht:
    use: iprv
    title: iPRV (NHT)
    paper: lin2015
    given: [decomposition, frequency, bands]
    decomposition: eemd
    frequency: nht
    bands: *with-peaks
  hrv:
    paper: lin2016
    given: [bands]
    bands: {vhf: [0.4, 0.8]}
    # The paper does not say how it interpolated the intervals. This is the customary way.
    interpolation: spline
  prv:
    bands: {vhf: [0.4, 0.8]}
    agree_with: [hrv]
  robust:
    bands: *with-peaks
    agree_with: [hrv]

controls:
  beside: robust
  twin: [iprv, iprv-nht]
  band_sources: iprv
  rate_only:
    spectrum: broad
    draws: matched
    pulse_rate: {baseline: 68, hut: 81}
    basis: The papers print no pulse rates; these are the means of four of PhysioNet's posture recordings.
    subjects: 26
    duration: 10m
    rate: 200
    model: {pulse_rate: 68 ± 8, lf: 229.73 ± 249.77, hf: 228.23 ± 192.75, vhf: 22.38 ± 27.75, breathing: 0.28 ± 0.03}
  text: |
    Tilt speeds the pulse, and iPRV's VHF power depends on pulse rate even when
    every beat is equally long. At baseline the median VHF power is
    {{median iprv.vhf baseline}} by iPRV, and by the same recordings' pulse
    intervals {{median prv.vhf baseline}}. Of iPRV's, the steady twin keeps a median
    {{median iprv.vhf_twin_kept baseline}}. Tilt, or what stands in for it, changes
    iPRV's VHF power by {{effect d-vhf-hut}}; a faster pulse alone changes it by
    {{rate-only d-vhf-hut}}.

    The two simulations of a faster pulse disagree on iPRV's HF power. The
    rate-only control gives {{rate-only d-hf-hut}}, and the simulated cohort
    {{effect d-hf-hut simulated}}. The cause is that iPRV's error jumps with pulse
    rate. At 200 Hz, a pulse of about 74 to 80 bpm is partly split between two
    modes, and its power reads several times too high. A person's HF then rises
    if tilt takes them into that range, and falls if it takes them out. Each mean
    depends on how many such people were drawn, so neither says what share of a
    real effect comes from pulse rate.

    These controls describe our reading of the method, with our assumed
    settings. They cannot show what the authors' program did. Nor can they rule
    out a real change in the pulse's shape with posture, which the twin keeps.

tables:
  - id: c-table-1
    mirrors: lin2015 Table I
    title: iPRV power in each posture, by NHT
    caption: The paper makes no tests.
    cohorts: &for-2015 [authors-2015, prcp, nr2, simulated]
    columns: &postures [baseline, hut, plr]
    marks: {}
    published_n: [10]
    rows:
      - {label: LF, measure: iprv-nht.lf, published: [222.20 ± 185.87, 291.20 ± 263.87, 287.60 ± 221.97]}
      - {label: HF, measure: iprv-nht.hf, published: [297.00 ± 212.79, 274.20 ± 188.25, 417.80 ± 302.50]}
      - {label: VHF, measure: iprv-nht.vhf, published: [366.10 ± 382.74, 234.20 ± 179.83, 505.40 ± 506.27]}
  - id: d-table-1
    mirrors: lin2016 Table I
    title: Agreement of the low-passed instantaneous period with RR intervals
    caption: The paper gives neither the low-pass cut-off nor the error's unit. We assume 0.4 Hz and s².
    cohorts: &for-2016 [authors-2016, prcp, ptt, nr2, simulated]
    columns: *postures
    marks: {"*": baseline}
    published_n: [26]
    rows:
      - {label: Cross-correlation, measure: iprv.r_vs_hrv, published: [0.667 ± 0.109, 0.672 ± 0.096, 0.675 ± 0.105]}
      - {label: Mean square error, measure: iprv.mse_vs_hrv, published: [0.005 ± 0.004, 0.004 ± 0.005, 0.005 ± 0.005]}
  - id: d-table-2
    mirrors: lin2016 Table II
    title: HRV and iPRV power in each posture, by NDQ
    caption: The star is defined as in the paper's footnote.
    cohorts: [authors-2016, prcp, ptt, nr2, prcp-beats, simulated]
    columns: *postures
    marks: {"*": hrv}
    published_n: [26]
    rows:
      - {label: HRV LF, measure: hrv.lf, published: [229.73 ± 249.77, 303.92 ± 531.35, 268.54 ± 412.64]}
      - {label: HRV HF, measure: hrv.hf, published: [228.23 ± 192.75, 203.23 ± 184.64, 226.58 ± 183.88]}
      - {label: HRV VHF, measure: hrv.vhf, published: [22.38 ± 27.75, 16.00 ± 10.87, 28.27 ± 30.34]}
      - {label: iPRV LF, measure: iprv.lf, published: [324.58 ± 393.67, 401.85 ± 771.51, 427.50 ± 691.18]}
      - {label: iPRV HF, measure: iprv.hf, published: [474.23 ± 430.27, 363.00 ± 284.71, 515.50 ± 448.09]}
      - {label: iPRV VHF, measure: iprv.vhf, published: [573.96 ± 756.36, 348.00 ± 434.92 *, 718.92 ± 973.70]}
  - id: likeness
    title: Is our iPRV theirs? Its VHF share, and its power over that of the beats
    caption: >-
      No claim rests on this table. The paper's values are worked out from the means in its Table II,
      and ours are medians of the subjects' own shares and ratios. Where there is no ECG, only the ratios to PRV
      can be given; PRV reads more HF and VHF power than an ECG does, so they are smaller.
    cohorts: *for-2016
    columns: *postures
    marks: {}
    rows:
      - {label: VHF share of iPRV, measure: iprv.vhf_share, summary: median, published: [0.42, 0.31, 0.43]}
      - {label: "LF, iPRV over HRV", measure: iprv.lf_ratio_vs_hrv, summary: median, published: [1.4, 1.3, 1.6]}
      - {label: "HF, iPRV over HRV", measure: iprv.hf_ratio_vs_hrv, summary: median, published: [2.1, 1.8, 2.3]}
      - {label: "VHF, iPRV over HRV", measure: iprv.vhf_ratio_vs_hrv, summary: median, published: [26, 22, 25]}
      - {label: "LF, iPRV over PRV", measure: iprv.lf_ratio_vs_prv, summary: median}
      - {label: "HF, iPRV over PRV", measure: iprv.hf_ratio_vs_prv, summary: median}
      - {label: "VHF, iPRV over PRV", measure: iprv.vhf_ratio_vs_prv, summary: median}
  - id: beside
    title: Pulse rate, the steady twin and the robust estimator in each posture
    caption: Powers are skewed, so we compare their logarithms.
    columns: *postures
    marks: {"*": baseline}
    rows:
      - {measure: prv.pulse_rate}
      - {measure: iprv.vhf, transform: log}
      - {measure: iprv.vhf_twin, transform: log}
      - {measure: robust.vhf, transform: log}
      - {measure: robust.lf, transform: log}
      - {measure: robust.hf, transform: log}
      - {measure: robust.r_vs_hrv}

figures:
  - {id: steps, kind: steps, mirrors: [lin2015 Fig. 1, lin2016 Figs. 1–2], title: The steps that ran, methods: [iprv-nht, iprv, hrv]}
  - {id: spectra-nht, kind: spectrum, mirrors: lin2015 Fig. 2, title: "One subject's iPRV spectrum in each posture, by NHT", cohorts: *for-2015, columns: *postures, methods: [iprv-nht]}
  - {id: periods, kind: periods, mirrors: lin2016 Fig. 3, title: RR intervals and the low-passed instantaneous period, cohorts: [authors-2016, prcp, ptt, simulated], columns: *postures, methods: [hrv, iprv]}
  - {id: spectra-ndq, kind: spectrum, mirrors: lin2016 Fig. 4, title: "One subject's HRV and iPRV spectra in each posture, by NDQ", cohorts: *for-2016, columns: *postures, methods: [hrv, iprv]}
  - {id: vhf, kind: groups, title: Every subject's VHF power, cohorts: *for-2016, columns: *postures, measures: [iprv.vhf, iprv.vhf_twin, robust.vhf, hrv.vhf]}

claims:
  - {id: d-vhf-hut, says: Tilt lowers iPRV's VHF power, measure: iprv.vhf, expect: hut < baseline, reference: prv, cohorts: *for-2016, central: true}
  - {id: d-vhf-plr, says: Leg raising raises iPRV's VHF power, measure: iprv.vhf, expect: plr > baseline, reference: prv, cohorts: *for-2016, no_public_data: &no-plr We know of no public pulse recordings of passive leg raising, central: true}
  - {id: d-lf-hut, says: Tilt raises iPRV's LF power, measure: iprv.lf, expect: hut > baseline, reference: prv, cohorts: *for-2016}
  - {id: d-lf-plr, says: Leg raising raises iPRV's LF power, measure: iprv.lf, expect: plr > baseline, reference: prv, cohorts: *for-2016, no_public_data: *no-plr}
  - {id: d-hf-hut, says: Tilt lowers iPRV's HF power, measure: iprv.hf, expect: hut < baseline, reference: prv, cohorts: *for-2016, central: true}
  - {id: d-hf-plr, says: Leg raising raises iPRV's HF power, measure: iprv.hf, expect: plr > baseline, reference: prv, cohorts: *for-2016, no_public_data: *no-plr}
  - {id: d-hrv-lf-hut, says: Tilt raises HRV's LF power, measure: hrv.lf, expect: hut > baseline, cohorts: &for-hrv [authors-2016, prcp-beats, simulated]}
  - {id: d-hrv-lf-plr, says: Leg raising raises HRV's LF power, measure: hrv.lf, expect: plr > baseline, cohorts: *for-hrv, no_public_data: *no-plr}
  - {id: d-hrv-hf-hut, says: Tilt lowers HRV's HF power, measure: hrv.hf, expect: hut < baseline, cohorts: *for-hrv}
  - {id: d-star, paper: lin2016, says: "In tilt, iPRV's VHF power exceeds HRV's", measure: vhf, expect: iprv > hrv, in: hut, cohorts: *for-2016}
  # The paper names no margins. Ours are about one printed SD.
  - {id: d-r-hut, says: Correlation with the ECG is the same in tilt as supine, measure: iprv.r_vs_hrv, expect: hut = baseline, margin: 0.1, cohorts: &with-ecg [authors-2016, prcp, simulated]}
  - {id: d-r-plr, says: Correlation with the ECG is the same in leg raising as supine, measure: iprv.r_vs_hrv, expect: plr = baseline, margin: 0.1, cohorts: *for-2016, no_public_data: *no-plr}
  - {id: d-mse-hut, says: Error against the ECG is the same in tilt as supine, measure: iprv.mse_vs_hrv, expect: hut = baseline, margin: 0.004, cohorts: *with-ecg}
  - {id: d-mse-plr, says: Error against the ECG is the same in leg raising as supine, measure: iprv.mse_vs_hrv, expect: plr = baseline, margin: 0.004, cohorts: *for-2016, no_public_data: *no-plr}
  - {id: d-peak-slow, says: The iPRV spectrum has a peak near 0.1 Hz, measure: iprv.slow_prominence, expect: "> 0", cohorts: *for-2016}
  - {id: d-peak-breath, says: The iPRV spectrum has a peak near 0.3 Hz, measure: iprv.breath_prominence, expect: "> 0", cohorts: *for-2016}
  - {id: d-peak-top, says: "At rest, the iPRV spectrum has a peak at 0.7–0.8 Hz", measure: iprv.top_prominence, expect: "> 0", in: baseline, cohorts: *for-2016, central: true}
  - {id: d-peak-top-plr, says: "In leg raising, the iPRV spectrum has a peak at 0.7–0.8 Hz", measure: iprv.top_prominence, expect: "> 0", in: plr, cohorts: *for-2016, no_public_data: *no-plr}

  - {id: c-vhf-hut, says: Tilt lowers iPRV's VHF power, measure: iprv-nht.vhf, expect: hut < baseline, reference: prv, cohorts: *for-2015}
  - {id: c-vhf-plr, says: Leg raising raises iPRV's VHF power, measure: iprv-nht.vhf, expect: plr > baseline, reference: prv, cohorts: *for-2015, no_public_data: *no-plr}
  - {id: c-lf-hut, says: Tilt raises iPRV's LF power, measure: iprv-nht.lf, expect: hut > baseline, reference: prv, cohorts: *for-2015}
  - {id: c-lf-plr, says: Leg raising raises iPRV's LF power, measure: iprv-nht.lf, expect: plr > baseline, reference: prv, cohorts: *for-2015, no_public_data: *no-plr}
  - {id: c-hf-hut, says: Tilt lowers iPRV's HF power, measure: iprv-nht.hf, expect: hut < baseline, reference: prv, cohorts: *for-2015}
  - {id: c-hf-plr, says: Leg raising raises iPRV's HF power, measure: iprv-nht.hf, expect: plr > baseline, reference: prv, cohorts: *for-2015, no_public_data: *no-plr}

sweep:
  iprv.noise: [0.1, 0.4]
  iprv.ensemble: [20, 100]
  iprv.working_rate: [60, 100]
  iprv.frequency: [nht]
  iprv.spectrum: [welch]
  iprv-nht.noise: [0.1, 0.4]
  iprv-nht.working_rate: [60, 100]
  iprv-nht.spectrum: [welch]
  hrv.spectrum: [welch, lomb]
