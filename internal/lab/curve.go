package lab

import (
	"context"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	sweepstudy "github.com/trustwalk/trustwalk/study/sweep"
)

// curveGrid is the values of p on the curve, as --p takes them.
const curveGrid = "0.1,0.2,0.3,0.35,0.4:0.6:0.02,0.65,0.7,0.8,0.9,1"

// shareCurve makes the request's runs at every p of the grid. The request's own p plays no part.
func shareCurve(ctx context.Context, r request) (offer, error) {
	ps, _, err := input.Numbers(curveGrid, false)
	if err != nil {
		return offer{}, err
	}
	plan := sweep.Plan{Base: r.Spec, Axes: []sweep.Axis{{Name: "p", Values: ps}}, Runs: r.runs, Seed: r.Seed}
	result, err := sweepstudy.Run(ctx, sweepstudy.Request{Plan: plan})
	if err != nil {
		return offer{}, err
	}
	curve, _ := result.HorizonFigure() // There is one, since p is the only axis.
	if r.picture == curvePicture {
		curve = lastHorizon(curve)
	}
	return newOffer(r.sweepCommand(curveGrid), curve), nil
}
