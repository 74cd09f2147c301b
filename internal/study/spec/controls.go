package spec

// Controls are the checks that tell physiology from artefact.
type Controls struct {
	Beside      string    `yaml:"beside" doc:"A method, usually robust, on which claims about one method are tested as well."`
	Twin        []string  `yaml:"twin" doc:"Pulse methods to rerun on each recording's steady twin, in which all beats are equally long."`
	BandSources string    `yaml:"band_sources" doc:"An iprv method, also listed under twin, whose band powers on real recordings are set beside those of the twin, a four times larger ensemble, the frequency before it is inverted, and the beats. It triples the time of the decompositions."`
	RateOnly    *RateOnly `yaml:"rate_only" doc:"Simulates groups or conditions that differ in nothing but mean pulse rate. Write {} for the defaults."`
	Text        string    `yaml:"text" doc:"Markdown, with live values, that opens the report's controls section."`
}

// RateOnly is the rate-only control.
type RateOnly struct {
	PulseBPM Named[float64] `yaml:"pulse_rate" range:"30..240" doc:"Mean pulse rate in bpm of each group, or of each condition. Defaults to those measured in the first cohort that has them."`
	Basis    string         `yaml:"basis" doc:"Where the pulse rates come from, for the report."`
	Subjects int            `yaml:"subjects" default:"15" range:"2..10000" doc:"Subjects in each group or condition."`
	Duration Duration       `yaml:"duration" default:"5m" range:"30..172800" doc:"Length of each recording."`
	RateHz   float64        `yaml:"rate" range:"20..10000" doc:"Sampling rate in Hz. Defaults to that of the first cohort analysed."`
	Spectrum string         `yaml:"spectrum" enum:"lines,broad" default:"lines" doc:"As for a simulated cohort."`
	Draws    string         `yaml:"draws" enum:"random,matched" default:"random" doc:"As for a simulated cohort."`
	Model    Model          `yaml:"model" doc:"What the simulated subjects share. The SD of pulse_rate spreads them round each mean."`
}
