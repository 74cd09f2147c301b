package method

import (
	"context"

	"reproduce/internal/role"
	"reproduce/internal/signal/motion"
)

// Run is a method's Estimate, with the warnings that all pulse methods share. One that
// takes no heed of movement keeps its numbers, but says where it may have followed that.
func Run(ctx context.Context, in Input) (Estimate, error) {
	kind := Of(in.Method)
	kind.MethodKind = in.Method.Kind()
	e, err := kind.Estimate(ctx, in)
	if in.Twin && err == nil {
		return e, nil
	}
	if kind.Reads == role.Pulse && err == nil {
		e.Track.Warnings = append(e.Track.Warnings, in.Survey.halvedRate()...)
	}
	if kind.Reads == role.Heart || kind.HeedsMovement || ctx.Err() != nil {
		return e, err
	}
	var verdict motion.Verdict
	if kind.Beatwise && err == nil {
		verdict = in.Sensor.Judge(in.Pulse.Wave, in.Pulse.Bad, e.Track.BeatsS, false)
	} else {
		verdict = in.Survey.judge(in.Pulse, in.Sensor)
	}
	if err != nil {
		return e, verdict.Blame(err)
	}
	e.Track.Warnings = verdict.Warn(e.Track.Warnings, "this method may have followed that and not the heart, whereas robust leaves it out")
	return e, nil
}
