package method

import (
	"context"
	"embed"
	"fmt"
	"sync"

	"reproduce/internal/cache"
	"reproduce/internal/describe"
	"reproduce/internal/median"
	"reproduce/internal/method/iprv"
	"reproduce/internal/role"
	"reproduce/internal/signal"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/emd"
	"reproduce/internal/signal/instfreq"
	"reproduce/internal/study/spec"
)

var iPRV = Kind{
	MethodKind: spec.MethodKind{
		Name: "iprv", Title: "iPRV", Reads: role.Pulse, Doc: "instantaneous period of the pulse's empirical mode, as published",
		Settings: []any{iprvSettings{}}, Default: true, Demodulates: true, Steadiness: 1,
	},
	Estimate: upright(func(ctx context.Context, in Input) (Estimate, error) {
		own := spec.OwnSettings[iprvSettings](in.Method)
		mode, err := pulseMode(ctx, in, own.decomposing(in.Seed))
		if err != nil {
			return Estimate{}, err
		}
		track, err := iprv.Track(mode, in.Pulse.Bad, own.Frequency)
		if err == nil && own.LinearPeriod {
			oscillation, _ := instfreq.Demodulate(mode.Wave, own.Frequency) // the track came from it
			track.PeriodMS = instfreq.LinearPeriod(oscillation.FrequencyHz, track.Excluded)
		}
		return Estimate{Track: track, Mode: mode.Wave}, err
	}),
	Describe: func(m spec.Method, _ []beats.Source) []describe.Step {
		own := spec.OwnSettings[iprvSettings](m)
		settings := own.decomposing(0)
		frequency := instfreq.Describe(own.Frequency)
		if own.LinearPeriod {
			frequency.Text += " The period was taken to first order in the frequency's changes about its mean."
		}
		return fromPulse(emd.Describe(settings.Decomposition), iprv.Describe(settings), frequency)
	},
	Seeded: func(m spec.Method) bool { return spec.OwnSettings[iprvSettings](m).Noisy() },
	Sifts: func(m spec.Method) int {
		sifting := spec.OwnSettings[iprvSettings](m).decomposing(0).Decomposition
		return sifting.Members * sifting.Sifts
	},
}

type iprvSettings struct {
	Decomposition string  `yaml:"decomposition" costly:"true" default:"ceemd" enum:"emd,eemd,ceemd" doc:"How the pulse signal is split into modes."`
	Ensemble      int     `yaml:"ensemble" costly:"true" default:"50" range:"1..10000" doc:"Members of the ensemble; even for ceemd."`
	Noise         float64 `yaml:"noise" costly:"true" default:"0.2" range:"0..10" doc:"SD of the added noise, as a share of the signal's."`
	Sifts         int     `yaml:"sifts" costly:"true" default:"10" range:"1..1000" doc:"Sifts for each mode; with s_number, the most."`
	SNumber       int     `yaml:"s_number" costly:"true" range:"0,1..100" doc:"Stops sifting once the counts of extrema and zero crossings have held this many times."`
	WorkingRateHz float64 `yaml:"working_rate" costly:"true" range:"0,16..2000" zero:"chosen for each recording" doc:"Rate in Hz at which to decompose. The default, 0, is the recording's own, with a second try at about 50 samples a beat when the pulse splits between two modes."`
	Frequency     string  `yaml:"frequency" default:"ndq" enum:"ndq,nht" doc:"Normalised direct quadrature or normalised Hilbert transform."`
	LinearPeriod  bool    `yaml:"linear_period" doc:"Scales the frequency's own changes to ms, in place of inverting each sample, which makes spikes. It is not the published method."`
}

func (s iprvSettings) Noisy() bool { return s.Decomposition != "emd" }

func (s iprvSettings) Idle() (keys []string) {
	if !s.Noisy() {
		keys = append(keys, "ensemble", "noise")
	}
	if !s.LinearPeriod {
		keys = append(keys, "linear_period")
	}
	if s.SNumber == 0 {
		keys = append(keys, "s_number")
	}
	return keys
}

func (s iprvSettings) Conflicts() (found []spec.Conflict) {
	switch {
	case s.Noisy() && s.Ensemble == 1:
		found = append(found, spec.Blame("ensemble", "raise it, or write decomposition: emd", "an ensemble of 1 cannot average its noise out"))
	case s.Decomposition == "ceemd" && s.Ensemble%2 != 0:
		hint := fmt.Sprintf("write %d, or decomposition: eemd", s.Ensemble+1)
		found = append(found, spec.Blame("ensemble", hint, "ceemd adds noise in pairs, so its ensemble cannot be %d", s.Ensemble))
	}
	if s.Noisy() && s.Noise == 0 {
		found = append(found, spec.Blame("noise", "raise it, or write decomposition: emd", "without noise, all members of the ensemble are the same"))
	}
	if s.SNumber > s.Sifts {
		found = append(found, spec.Blame("s_number", "raise sifts", "s_number cannot reach %d in %d sifts", s.SNumber, s.Sifts))
	}
	return found
}

func (s iprvSettings) decomposing(seed uint64) iprv.Settings {
	sifting := emd.Settings{Members: 1, Sifts: s.Sifts, SNumber: s.SNumber}
	if s.Noisy() {
		sifting.Members, sifting.Noise, sifting.Paired, sifting.Seed = s.Ensemble, s.Noise, s.Decomposition == "ceemd", seed
	}
	return iprv.Settings{Decomposition: sifting, WorkingRateHz: s.WorkingRateHz}
}

// DecompositionStep names the cached pulse modes.
const DecompositionStep = "decomposition"

//go:embed iprv/*[^t].go
var iprvSource embed.FS

var decomposer = sync.OnceValue(func() string { return cache.Source(iprvSource, signal.DecompositionSource, median.Source) })

// pulseMode is the one costly step, so its entries last as long as the code behind them, not just the build.
func pulseMode(ctx context.Context, in Input, settings iprv.Settings) (iprv.Mode, error) {
	wave := in.Pulse.Wave
	key := cache.NewKey(DecompositionStep, decomposer(), settings, wave.RateHz, wave.StartS, wave.Values, in.Pulse.Bad)
	return cache.Get(in.Cache, key, func() (iprv.Mode, error) {
		settings.Decomposition.Jobs, settings.Decomposition.Slots = in.Jobs, in.Slots
		return iprv.PulseMode(ctx, in.Pulse, settings)
	})
}
