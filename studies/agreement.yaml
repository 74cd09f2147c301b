version: 1
title: How well each pulse method agrees with the ECG
summary: >-
  Every pulse method of this program, scored against the ECG on intensive-care
  recordings and on simulated ones with known truth. It mirrors no paper, and
  settles nothing about healthy people.
text: agreement.md
seed: 1
seeds: 5

lead:
  text: >-
    On average, every pulse method gets the mean rate right and overstates
    variability. In the median patient, RMSSD lies above the ECG's by
    {{median auto.rmssd_excess_vs_hrv}} with auto,
    {{median robust.rmssd_excess_vs_hrv}} with the robust estimator,
    {{median prv.rmssd_excess_vs_hrv}} with PRV,
    {{median lmd.rmssd_excess_vs_hrv}} with LMD and
    {{median iprv.rmssd_excess_vs_hrv}} with iPRV.
  whom: >-
    {{n}} intensive-care patients (BIDMC), each with a finger pulse and an ECG.
    About a quarter have an irregular rhythm.
  power: >-
    Yes, as the ECG gives the true beats. Single patients fare worse: iPRV's
    error in mean rate runs from {{range iprv.rate_error_vs_hrv}}. These hearts
    vary very little, so a small error makes a large percentage. Healthy people
    would give other figures.
  doubt: >-
    The claims are our own, and we worded them with the data in view. We also
    tuned auto, the robust estimator and PRV's detector on these recordings, so
    they may do worse on others.
  verdicts: {iprv-rate: confirmed, iprv-nht-rate: confirmed, lmd-rate: confirmed, robust-rate: confirmed, prv-rate: confirmed}
  cohorts: [bidmc]

cohorts:
  bidmc:
    title: Intensive-care patients (BIDMC)
    evidence: original
    dataset: bidmc
    channels: {pulse: PLETH, ecg: II}
  simulated:
    title: Simulated adults
    simulate:
      spectrum: broad
      draws: matched
      subjects: 20
      rate: 125
      duration: 8m
      basis: Length and sampling rate are BIDMC's. The rest is assumed, and typical of healthy adults at rest.
      model: {pulse_rate: 78 ± 14}

methods:
  iprv:     {title: iPRV (NDQ), decomposition: ceemd, frequency: ndq, agree_with: [hrv]}
  hrv:      {}
  robust:   {agree_with: [hrv]}
  lmd:      {agree_with: [hrv]}
  prv:      {agree_with: [hrv]}
  iprv-nht: {use: iprv, title: iPRV (NHT), decomposition: ceemd, frequency: nht, agree_with: [hrv]}
  auto:     {agree_with: [hrv]}

controls:
  twin: [iprv, iprv-nht, robust]
  band_sources: iprv
  text: |
    Where the ECG has a median {{median hrv.vhf}} of VHF power, iPRV reads
    {{median iprv.vhf}} and the robust estimator {{median robust.vhf}}. The
    steady twin, whose beats are all equally long, keeps a median
    {{median iprv.vhf_twin_kept}} of iPRV's reading; that part is not beat timing.

    The twin cannot say whether the rest of the waveform or the method is the
    source. Nor is the ECG a perfect reference for a pulse, whose transit time
    varies with breathing and blood pressure.

tables:
  - id: scores
    title: Each method against the ECG
    columns: [iprv, iprv-nht, lmd, robust, prv, auto]
    marks: {}
    rows:
      - {label: Error in mean rate, measure: rate_error_vs_hrv}
      - {label: Correlation, measure: r_vs_hrv}
      - {label: Relative error, measure: relative_error_vs_hrv, scale: 100, unit: "%"}
      - {label: Mean square error, measure: mse_vs_hrv, scale: 1000000, unit: ms²}
      - {label: Bias, measure: bias_vs_hrv}
      - {label: Lower limit of agreement, measure: lower_limit_vs_hrv}
      - {label: Upper limit of agreement, measure: upper_limit_vs_hrv}
      - {label: Time excluded, measure: excluded}
  - id: variability
    title: Variability by each method
    columns: [hrv, iprv, iprv-nht, lmd, robust, prv, auto]
    marks: {"*": hrv}
    test: wilcoxon
    rows:
      - {measure: pulse_rate}
      - {measure: lf}
      - {measure: hf}
      - {measure: vhf}
      - {measure: nlf}
      - {measure: sdnn}
      - {measure: rmssd}
  - id: excess
    title: How far each index lies above the ECG's
    columns: [iprv, iprv-nht, lmd, robust, prv, auto]
    marks: {}
    rows:
      - {label: SDNN, measure: sdnn_excess_vs_hrv}
      - {label: RMSSD, measure: rmssd_excess_vs_hrv}
      - {label: LF, measure: lf_excess_vs_hrv}
      - {label: HF, measure: hf_excess_vs_hrv}
      - {label: LF/HF, measure: lf_hf_excess_vs_hrv}
  - id: arrival
    title: Time from R peak to pulse
    columns: [robust, prv]
    marks: {}
    rows:
      - {label: Mean, measure: arrival_vs_hrv}
      - {label: SD, measure: arrival_sd_vs_hrv}
      - {label: RMSSD, measure: arrival_rmssd_vs_hrv}

figures:
  - {id: beats, kind: beats, title: Beats on the ECG and the PPG, methods: [hrv, prv]}
  - {id: periods, kind: periods, title: One subject's period by three methods, methods: [hrv, iprv, robust]}
  - {id: rates, kind: bland-altman, title: Mean pulse rate by each method against the ECG's, methods: [iprv, lmd, robust, prv, hrv]}
  - {id: correlations, kind: groups, title: Every subject's agreement with the ECG, columns: [iprv, iprv-nht, lmd, robust, prv, auto], measures: [r_vs_hrv, relative_error_vs_hrv]}
  - {id: spectra, kind: spectrum, title: Spectra over all subjects, methods: [hrv, iprv, robust], subject: mean}

claims:
  - {id: iprv-rate, says: "On average, iPRV's mean rate by NDQ is within 2 bpm of the ECG's", measure: iprv.rate_error_vs_hrv, expect: "< 2", central: true}
  - {id: iprv-nht-rate, says: "On average, iPRV's mean rate by NHT is within 2 bpm of the ECG's", measure: iprv-nht.rate_error_vs_hrv, expect: "< 2"}
  - {id: lmd-rate, says: "On average, LMD's mean rate is within 2 bpm of the ECG's", measure: lmd.rate_error_vs_hrv, expect: "< 2"}
  - {id: robust-rate, says: "On average, the robust estimator's mean rate is within 2 bpm of the ECG's", measure: robust.rate_error_vs_hrv, expect: "< 2"}
  - {id: prv-rate, says: "On average, PRV's mean rate is within 2 bpm of the ECG's", measure: prv.rate_error_vs_hrv, expect: "< 2"}
  - {id: robust-r, says: The robust estimator follows the ECG more closely than iPRV does, measure: r_vs_hrv, expect: robust > iprv, central: true}
  - {id: iprv-vhf, says: iPRV reads more VHF power than the ECG holds, measure: vhf, expect: iprv > hrv, transform: log, central: true}

sweep:
  iprv.decomposition: [eemd]
  iprv.noise: [0.1, 0.4]
  iprv.ensemble: [20, 100]
  iprv.working_rate: [60]
  iprv.frequency: [nht]
  iprv.spectrum: [welch]
  prv.fiducial: [peak, foot]
