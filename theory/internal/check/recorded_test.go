package check

import (
	"testing"

	"github.com/trustwalk/trustwalk/internal/claimtest"
	"github.com/trustwalk/trustwalk/internal/recorded"
	"github.com/trustwalk/trustwalk/internal/rigged"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// The records of package paper have the other uses of these checks.
func TestRecordedChecksOfAUsersSetup(t *testing.T) {
	for name, onSetup := range map[string]func(*claim.Env, claim.Scenario) claim.Finding{
		"coin":   ConditionalProbabilityOnSetup,
		"liminf": Convergence{}.OnSetup,
		"lim":    Convergence{Lim: true}.OnSetup,
	} {
		t.Run(name, func(t *testing.T) {
			check := func(e *claim.Env) claim.Finding {
				return onSetup(e, suite.Flags(e, "--dim 1 --x0 4 --noise 0.1 --p 0.7 --iterations 100"))
			}
			f := rigged.Finding(t, claim.Options{Seed: 1, Effort: 0.02}, check)
			runs := claimtest.StandardRuns(t, []claim.Claim{{ID: "runs at the standard effort:", Check: check}})
			recorded.Check(t, claimtest.Finding(f)+runs)
		})
	}
}

func TestRecordedFiguresWithSeveralLaws(t *testing.T) {
	var records, sums figure.Figure
	for _, p := range []float64{0.3, 0.4, 0.5} {
		DrawRecords(&records, p, []martingale.Tally{{Heads: 3, Tails: 1}})
		newWeightedSums(*walker(p, 2, 0.5)).Draw(&sums)
	}
	recorded.Check(t, claimtest.Figure(records)+claimtest.Figure(sums))
}

// The record of a claim has too few runs to show which quantiles a band lies between.
func TestRecordedLimBands(t *testing.T) {
	rigged.Env(t, claim.Options{Seed: 1}, func(e *claim.Env) {
		recorded.Check(t, claimtest.Figure(LimFigure(e, "lim", "--noise 0.1 --iterations 32", "‖∇f‖", 2)))
	})
}
