package noisy

import (
	"testing"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// frozen rejects every step and keeps the radius.
var frozen = rigged.Rule(false, 1)

// rig carries out a check on runs of the given length, with the given changes.
func rig(
	t *testing.T, check func(*claim.Env) claim.Finding, o claim.Options, horizon int64, changes ...rigged.Tamper,
) claim.Finding {
	t.Helper()
	o.Tamper = rigged.All(append(changes, rigged.Horizon(horizon))...)
	return rigged.Finding(t, o, check)
}

// exact takes the noise away.
func exact(s algo.Setup) algo.Setup {
	s.Estimates = nil
	return s
}

func fromRadius(delta0 float64) rigged.Tamper {
	return func(s algo.Setup) algo.Setup {
		s.Method.Delta0 = delta0
		return s
	}
}

// creeping takes every step of a linear model, at a tiny radius. It goes downhill on heads and uphill on tails.
func creeping(side model.Side) rigged.Tamper {
	linear := func(s algo.Setup) algo.Setup {
		s.Models = model.Controlled{Good: model.Linear{}, Bad: model.Flip{}}
		return s
	}
	return rigged.All(linear, rigged.Always(side), rigged.Rule(true, 1), fromRadius(1e-9))
}

// evenSplit returns the width of the exact interval for 50 heads in 100 tosses.
func evenSplit(alpha float64) float64 { return montecarlo.ExactInterval(50, 100, alpha).Width() }
