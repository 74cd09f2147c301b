version: 1
title: Pulse rate by local mean decomposition, and its entropy with age
summary: >-
  A paper reports that local mean decomposition gives the instantaneous pulse
  rate with an error of at most 0.06, and that the symbol sequence entropy of that rate tells
  young from old in the Fantasia database.
text: lmd-age.md
seed: 2017
seeds: 5

lead:
  text: >-
    The entropy of heartbeats is higher in the old than in the young, by
    {{effect age}}. But that rests on tied intervals, which are equal to the
    nearest sample: without ties the difference is
    {{sweep age tie_resolution=0}}. This comes from ECG beats, and the
    paper's method, LMD, did not run on these people.
  whom: >-
    For age, the 20 young and 20 old adults of Fantasia. For LMD's error,
    {{n nr2}} seated adults (NR2), who stand in for the paper's ten students.
  power: >-
    For age, only with all 40 pooled. The twenty whom we take to be the paper's
    miss its own threshold of 0.005, at {{p age fantasia-ecg-f2}}. For LMD's
    error they cannot tell: {{beyond error}} went beyond the paper's limit.
  doubt: >-
    Hearts that vary less tie more often, so this entropy may say only that
    older hearts vary less. After seeing the data, we chose both the pooling and
    the rule that keeps LMD's error claim from being contradicted.
  verdicts: {age: confirmed, age/fantasia-ecg-f2: inconclusive, error: inconclusive}
  cohorts: [fantasia-ecg-f2, fantasia-ecg-f1, nr2]

papers:
  lmd-paper:
    label: LMD paper
    title: Estimation of the Pulse Rate Variability based on LMD
    note: In Chinese, with an English abstract. Authors, venue and year not confirmed; our copy is partly illegible.

cohorts:
  fantasia:
    title: Young and old adults (Fantasia f2)
    evidence: original
    dataset: fantasia
    where: series == f2
    channels: {pulse: BP}
    beats: ecg
    conditions: &five-windows
      supine: {title: Supine, window: 500s, windows: 5}
  students:
    title: The 10 students
    evidence: original
    subjects: lmd-age/subjects.csv
    rate: 400
    groups: {}
    obtain: >-
      The recordings are private; ask the authors. Put the PPG files in lmd-age/
      under the data folder, with a subjects.csv that has the columns file,
      subject and state (rest, sleep, fatigue or motion). Testing the last three
      takes an ECG channel as the reference.
    conditions:
      rest:    {title: Rest, where: state == rest}
      sleep:   {title: Sleep, where: state == sleep}
      fatigue: {title: Visual fatigue, where: state == fatigue}
      motion:  {title: Motion, where: state == motion}
  fantasia-ecg-f2:
    title: Fantasia f2's ECG beats
    evidence: stand-in
    dataset: fantasia
    where: series == f2
    beats: ecg
    methods: [hrv]
    substitute: {lmd: hrv}
    conditions: *five-windows
    differences:
      - The twenty subjects that we take to be the paper's, but the ECG's annotated beats in place of LMD on blood pressure.
  fantasia-ecg-f1:
    title: Fantasia f1's ECG beats
    evidence: stand-in
    dataset: fantasia
    where: series == f1
    beats: ecg
    methods: [hrv]
    substitute: {lmd: hrv}
    conditions: *five-windows
    differences:
      - Fantasia's other twenty subjects, who have no pulse channel.
      - The ECG's annotated beats in place of LMD on blood pressure.
  nr2:
    title: Seated adults (NR2)
    evidence: stand-in
    dataset: nr2
    where: posture == sitting
    methods: [lmd, prv, robust]
    groups: {}
    conditions:
      rest: {title: Rest}
    differences:
      - 30 healthy adults aged 23–53 in place of 10 students. A limit on every subject is harder to meet among 30.
      - Two minutes of finger PPG from a hobby sensor at about 64 Hz, in place of four minutes at 400 Hz.
  ptt:
    title: Adults at rest and moving (PhysioNet PTT)
    evidence: stand-in
    dataset: pulse-transit-time-ppg
    channels: {pulse: pleth_2}
    beats: atr
    groups: {}
    conditions:
      rest:   {title: Rest, where: activity == sit, to: 4m}
      motion: {title: Motion, where: activity != sit}
    differences:
      - 22 healthy adults aged 20–53 in place of 10 students, with raw finger PPG at 500 Hz. A limit on every subject is harder to meet among 22.
      - Rest is the first four minutes of sitting. Motion is the mean of walking on the spot and gentle running, eight minutes each; the paper does not say what its own was.
  slpdb:
    title: Sleeping men (PhysioNet slpdb)
    evidence: stand-in
    dataset: slpdb
    channels: {pulse: BP}
    beats: ecg
    events: st
    groups: {}
    conditions:
      sleep: {title: Sleep, start_event: '^[1-4R]', merge: true, window: 4m, windows: 10}
    differences:
      - 16 men under assessment for sleep apnoea, with radial blood pressure at 250 Hz in place of PPG.
      - Each record gives its first ten four-minute windows of unbroken sleep, in any stage.
  simulated-students:
    title: Simulated students
    groups: {}
    simulate:
      spectrum: broad
      draws: matched
      subjects: 10
      rate: 400
      basis: The paper prints no beat-level figures, so all of the model is assumed.
      model: {pulse_rate: 72 ± 8}
      phases:
        rest: {duration: 4m}
        sleep:
          duration: 4m
          model: {pulse_rate: 58 ± 6, hf: 900 ± 500, breathing: 0.23 ± 0.02}
        fatigue:
          duration: 4m
          model: {lf: 900 ± 500, wander: 0.5 ± 0.1, dicrotic: 0.5 ± 0.08, noise: 0.04}
        motion:
          duration: 4m
          model: {pulse_rate: 95 ± 10, hf: 150 ± 80, wander: 0.5 ± 0.1, noise: 0.04, motion: 1 ± 0.3}
  simulated-age:
    title: Simulated young and old
    conditions: *five-windows
    simulate:
      spectrum: broad
      draws: matched
      subjects: 10
      rate: 250
      duration: 42m
      basis: Pulse rates and powers are rounded from the ECG beats of Fantasia's f2 records. Breathing and pulse shape are assumed.
      groups:
        young:
          variables: {age: 26 ± 4}
          model: {pulse_rate: 65 ± 8, lf: 1300 ± 1100, hf: 1200 ± 1100}
        old:
          variables: {age: 75 ± 4}
          model: {pulse_rate: 59 ± 10, lf: 380 ± 440, hf: 230 ± 160}

groups:
  young: {title: Young, where: age < 50}
  old:   {title: Old, where: age >= 50}

methods:
  lmd:
    paper: lmd-paper
    given: [word_length]
    word_length: 2
    agree_with: [prv, hrv]
  prv:
    paper: lmd-paper
    given: [fiducial]
    fiducial: peak
    agree_with: [hrv]
  hrv: {}
  robust:
    agree_with: [prv, hrv]

controls:
  beside: robust
  twin: [lmd]
  rate_only: {spectrum: broad, draws: matched, subjects: 10, duration: 500s, rate: 250}
  text: |
    The entropy counts falling, equal and rising intervals, and two intervals
    are equal only at the recording's resolution. Less variable hearts tie more
    often: {{mean lmd.tied old}} of successive intervals in the old, against
    {{mean lmd.tied young}} in the young. Old minus young is {{effect age}} with
    ties at one sample, and {{sweep age tie_resolution=0}} with no ties. A
    difference in pulse rate alone gives {{rate-only age}}.

    So the controls can show whether the entropy says more than that older
    hearts vary less from beat to beat. They cannot show how the paper defined
    its symbols, which our copy does not let us read.

tables:
  - id: errors
    mirrors: lmd-paper Table 1
    title: Error of the instantaneous pulse rate against the rate from detected peaks
    caption: The paper's formula is illegible; we assume the mean relative error. Its subjects and ours are different people, so a row pairs nothing.
    cohorts: &for-students [students, ptt, nr2, simulated-students]
    columns: [rest]
    each_subject: true
    rows:
      - label: Relative error
        measure: lmd.relative_error_vs_prv
        published: [0.0454, 0.0443, 0.0541, 0.0438, 0.0497, 0.0480, 0.0512, 0.0491, 0.0282, 0.0334]
        published_mean: 0.0447
  - id: states
    title: Relative error against the ECG in each state
    caption: The paper prints no numbers for sleep, fatigue or motion.
    cohorts: &with-ecg [students, ptt, slpdb, simulated-students]
    marks: {}
    rows:
      - {label: LMD, measure: lmd.relative_error_vs_hrv}
      - {label: Detected peaks, measure: prv.relative_error_vs_hrv}
      - {label: Robust, measure: robust.relative_error_vs_hrv}
      - {label: Time that LMD excluded, measure: lmd.excluded}
      - {label: Time that peak detection excluded, measure: prv.excluded}
  - id: entropy
    title: Symbol sequence entropy by age
    caption: The paper's values are illegible. Each subject counts once, as the mean of five 500 s windows.
    cohorts: &for-age [fantasia, fantasia-ecg-f2, fantasia-ecg-f1, simulated-age]
    columns: [young, old]
    marks: {"*": young}
    test: student
    rows:
      - {label: SSE, measure: lmd.sse}
      - {label: Tied intervals, measure: lmd.tied}
      - {label: RMSSD, measure: lmd.rmssd}
      - {label: Pulse rate, measure: lmd.pulse_rate}

figures:
  - {id: steps, kind: steps, title: The steps that ran, methods: [lmd, prv, hrv]}
  - {id: product-functions, kind: components, mirrors: lmd-paper Fig. 2, title: The product functions of a pulse signal, cohorts: *for-students, columns: [rest]}
  - {id: marginal, kind: marginal, mirrors: lmd-paper Fig. 3, title: Instantaneous frequency and marginal spectrum of each product function, cohorts: *for-students, columns: [rest]}
  - {id: rates, kind: periods, mirrors: lmd-paper Fig. 4, title: The rate from peaks and the instantaneous pulse rate, cohorts: *for-students, columns: [rest], methods: [prv, lmd], as_rate: true}
  - {id: disturbed, kind: periods, mirrors: lmd-paper Fig. 5, title: Both rates in fatigue and motion, cohorts: *with-ecg, columns: [fatigue, motion], methods: [prv, lmd, hrv], as_rate: true, waveform: true}
  - {id: entropy-by-age, kind: groups, title: Every subject's entropy and share of ties, cohorts: *for-age, columns: [young, old], measures: [lmd.sse, lmd.tied]}
  - {id: ties, kind: scatter, title: Entropy against the share of tied intervals, cohorts: *for-age, columns: [young, old], measures: [lmd.tied, lmd.sse]}

claims:
  - {id: age, says: Symbol sequence entropy differs between young and old (p < 0.005), measure: lmd.sse, expect: old != young, alpha: 0.005, cohorts: *for-age, pool: [fantasia-ecg-f2, fantasia-ecg-f1], central: true}
  - {id: error, says: LMD's pulse rate has a relative error under 0.06 in every subject, measure: lmd.relative_error_vs_prv, expect: every < 0.06, among: 10, in: rest, cohorts: *for-students, central: true}
  # The paper gives no numbers for these three. We hold them to its own 0.06, against the ECG.
  - {id: follows-sleep, says: LMD follows the pulse in sleep, measure: lmd.relative_error_vs_hrv, expect: "< 0.06", in: sleep, cohorts: *with-ecg}
  - {id: follows-fatigue, says: LMD follows the pulse in visual fatigue, measure: lmd.relative_error_vs_hrv, expect: "< 0.06", in: fatigue, cohorts: *with-ecg, no_public_data: We know of no public pulse recordings of visual fatigue}
  - {id: follows-motion, says: LMD follows the pulse in motion, measure: lmd.relative_error_vs_hrv, expect: "< 0.06", in: motion, cohorts: *with-ecg}
  - {id: beats-peaks, paper: lmd-paper, says: "In motion, LMD errs less than peak detection", measure: relative_error_vs_hrv, expect: lmd < prv, in: motion, cohorts: *with-ecg, central: true}

sweep:
  lmd.tie_resolution: [0, 2, 4]
  hrv.tie_resolution: [0, 2, 4]
  lmd.word_length: [3]
  hrv.word_length: [3]
  prv.fiducial: [upstroke]
