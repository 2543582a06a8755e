// Package rigged lets a test decide what the runs of a claim do. The claim then judges data that are known
// beforehand, so its verdicts, intervals and false-alarm rates can be worked out by hand.
package rigged

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// OneRun is an effort at which each scenario has a single run.
const OneRun = 1e-4

// EffortFor returns the effort at which a scenario with the standard number of runs has the wanted number.
func EffortFor(wanted, standard int) float64 { return (float64(wanted) - 0.01) / float64(standard) }

// Finding carries out a check that has the whole false-alarm rate to itself. Its runs are made one after another.
func Finding(t *testing.T, o claim.Options, check func(*claim.Env) claim.Finding) claim.Finding {
	t.Helper()
	o.Workers = 1
	reports, err := claim.Verify(t.Context(), []claim.Claim{{ID: "rigged", Check: check}}, 1, o)
	require.NoError(t, err)
	return reports[0].Finding
}

// Env is [Finding] for a part of a check. The finding has only the count of the work.
func Env(t *testing.T, o claim.Options, use func(*claim.Env)) claim.Finding {
	t.Helper()
	return Finding(t, o, func(e *claim.Env) claim.Finding {
		use(e)
		return claim.Finding{}
	})
}

// Tamper is the type of [claim.Options.Tamper].
type Tamper = func(algo.Setup) algo.Setup

// All applies several changes in order.
func All(changes ...Tamper) Tamper {
	return func(s algo.Setup) algo.Setup {
		for _, change := range changes {
			s = change(s)
		}
		return s
	}
}

// Horizon gives every run this many iterations, wherever it goes.
func Horizon(iterations int64) Tamper {
	return func(s algo.Setup) algo.Setup {
		s.Stop = algo.Stop{Iterations: iterations, PastFloor: true}
		return s
	}
}

// Start begins every run at x. Coordinates that are left out are 0.
func Start(x ...float64) Tamper {
	return func(s algo.Setup) algo.Setup {
		s.X0 = make([]float64, len(s.X0))
		copy(s.X0, x)
		return s
	}
}

// Rule accepts every step or none, and multiplies the radius by the factors in turn.
func Rule(accept bool, factors ...float64) Tamper {
	return func(s algo.Setup) algo.Setup {
		s.Method.Rule = algo.RuleFunc(func(t algo.Trial) (bool, wide.Float) {
			return accept, t.Radius.Scale(factors[t.K%int64(len(factors))])
		})
		return s
	}
}

// Coin gives controlled models a coin that follows a script. The runs of each scenario are counted from 0.
func Coin(heads func(run int, k int64) bool) Tamper {
	return func(s algo.Setup) algo.Setup {
		if models, ok := s.Models.(model.Controlled); ok {
			models.P = 0.5 // At 1 the coin would not be asked.
			models.Coin = &script{heads: heads, run: -1}
			s.Models = models
		}
		return s
	}
}

// Always is a [Coin] that shows one side.
func Always(side model.Side) Tamper {
	return Coin(func(int, int64) bool { return side == model.Heads })
}

type script struct {
	heads func(run int, k int64) bool
	run   int
}

func (s *script) Chance(_ float64, at *model.Site) float64 {
	if at.K == 0 {
		s.run++
	}
	if s.heads(s.run, at.K) {
		return 1
	}
	return 0
}

// AssertViolatedFrom wants a violation if the false-alarm rate is 1 % above the level, and none if it is 1 % below.
// For a check that splits the rate among n tests, the level is n times the p-value of the rigged data.
func AssertViolatedFrom(t *testing.T, level float64, verdict func(alpha float64) claim.Verdict) {
	t.Helper()
	assert.Equal(t, claim.Violated, verdict(1.01*level), "just above the level %g", level)
	assert.NotEqual(t, claim.Violated, verdict(0.99*level), "just below the level %g", level)
}

// AssertPassesWithin wants a pass if an interval reaches 1 % less far to each side than is allowed, and an
// inconclusive verdict if it reaches 1 % farther. It sets the width by choosing the interval's level.
func AssertPassesWithin(
	t *testing.T, allowed float64, width func(alpha float64) float64, verdict func(alpha float64) claim.Verdict,
) {
	t.Helper()
	for factor, want := range map[float64]claim.Verdict{0.99: claim.Consistent, 1.01: claim.Inconclusive} {
		low, high := 1e-100, 0.1
		for range 20 {
			if middle := math.Sqrt(low * high); width(middle)/2 > factor*allowed {
				low = middle
			} else {
				high = middle
			}
		}
		require.InEpsilon(t, factor*allowed, width(high)/2, 1e-3, "no level gives the width")
		assert.Equal(t, want, verdict(high), "at %g of the allowed width", factor)
	}
}
