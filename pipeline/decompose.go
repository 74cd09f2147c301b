package pipeline

import (
	"cmp"
	"context"
	"fmt"

	"reproduce/data"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/emd"
	"reproduce/internal/signal/lmd"
	"reproduce/internal/signal/series"
)

// DecomposeOptions choose a channel and how to decompose it. The zero value is
// CEEMD with 50 members, noise of 0.2 SD and 10 sifts.
type DecomposeOptions struct {
	Method   string  // emd, eemd, ceemd or lmd
	Channel  string  // needed unless the file has one channel, or one pulse
	RateHz   float64 // needed when the file does not hold it
	Ensemble int     // members, for eemd and ceemd
	Noise    float64 // its SD as a share of the signal's, for eemd and ceemd
	Seed     uint64  // of that noise
	Sifts    int     // for each mode; for lmd, the most iterations
	Modes    int     // before the residue; 0 is as many as the length allows
	Jobs     int     // 0 is every core
}

// Decomposition is a channel's modes, fastest first, and what is left after them.
type Decomposition struct {
	RateHz   float64
	Modes    [][]float64
	Residue  []float64
	Warnings []string
}

// Validate says which option is out of range or contradicts another.
func (o DecomposeOptions) Validate() error {
	switch cmp.Or(o.Method, "ceemd") {
	case "lmd":
		return o.lmd().Validate()
	case "emd", "eemd", "ceemd":
		return o.emd().Validate()
	}
	return fmt.Errorf("there is no decomposition %q; choose emd, eemd, ceemd or lmd", o.Method)
}

func (o DecomposeOptions) lmd() lmd.Settings { return lmd.Settings{PFs: o.Modes, Iterations: o.Sifts} }

func (o DecomposeOptions) emd() emd.Settings {
	s := emd.Settings{Members: 1, Sifts: cmp.Or(o.Sifts, 10), Modes: o.Modes, Jobs: o.Jobs}
	if o.Method != "emd" {
		s.Members, s.Noise, s.Paired, s.Seed = cmp.Or(o.Ensemble, 50), o.Noise, o.Method != "eemd", o.Seed
		if s.Members > 1 {
			s.Noise = cmp.Or(s.Noise, 0.2)
		}
	}
	return s
}

// Decompose splits one channel of a recording into modes, or product functions.
// Missing samples are first bridged by straight lines.
func Decompose(ctx context.Context, path string, o DecomposeOptions) (*Decomposition, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	signal, warnings, err := readChannel(path, o)
	if err != nil {
		return nil, err
	}
	d, err := decompose(ctx, signal, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	d.Warnings = append(warnings, d.Warnings...)
	return d, nil
}

// DecomposeSamples is Decompose for evenly spaced samples in memory, which it
// does not change. NaN marks a missing one. The options' RateHz defaults to 1.
func DecomposeSamples(ctx context.Context, samples []float64, o DecomposeOptions) (*Decomposition, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if !(o.RateHz >= 0 && o.RateHz < 1e9) {
		return nil, fmt.Errorf("the rate is %g Hz; give the sampling rate, or 0", o.RateHz)
	}
	return decompose(ctx, series.Signal{RateHz: cmp.Or(o.RateHz, 1), Values: samples}, o)
}

func decompose(ctx context.Context, signal series.Signal, o DecomposeOptions) (_ *Decomposition, err error) {
	d := &Decomposition{RateHz: signal.RateHz}
	if lostS := series.CoveredS(dsp.Lost(signal, nil)); lostS > 0 {
		signal = dsp.Bridge(signal, nil)
		d.Warnings = append(d.Warnings, fmt.Sprintf("%.3g s of missing samples were bridged by straight lines", lostS))
	}
	if o.Method == "lmd" {
		var pfs []lmd.PF
		pfs, d.Residue, err = lmd.Decompose(signal.Values, o.lmd())
		for _, pf := range pfs {
			d.Modes = append(d.Modes, pf.Values)
		}
	} else {
		d.Modes, d.Residue, err = emd.Decompose(ctx, signal.Values, o.emd())
	}
	if err != nil {
		return nil, err
	}
	return d, nil
}

func readChannel(path string, o DecomposeOptions) (series.Signal, []string, error) {
	file, err := data.Open(path, data.Options{RateHz: o.RateHz})
	if err != nil {
		return series.Signal{}, nil, err
	}
	kind := data.Other // any channel will do once it is named, or alone
	if o.Channel == "" && len(file.Channels) > 1 {
		kind = data.Pulse
	}
	i, err := file.Find(o.Channel, kind)
	if err != nil {
		return series.Signal{}, nil, err
	}
	values, err := file.Read(i)
	return series.Signal{RateHz: file.Channels[i].RateHz, Values: values}, file.Warnings, err
}
