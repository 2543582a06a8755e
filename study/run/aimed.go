package run

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/model"
)

// aimed is an adversary whose first models are linear, as steep as f, and fall in the given
// directions. After those another takes over.
type aimed struct {
	degrees []float64
	then    model.Adversary
}

func (a aimed) Mislead(good model.Model, at *model.Site) model.Model {
	earlier := (at.K - at.Walk) / 2
	if earlier >= int64(len(a.degrees)) {
		return a.then.Mislead(good, at)
	}
	g := at.Vector()
	sin, cos := math.Sincos(a.degrees[earlier] * math.Pi / 180)
	g[0], g[1] = -cos*at.Point.GradNorm, -sin*at.Point.GradNorm
	return model.Model{G: g}
}
