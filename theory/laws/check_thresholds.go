package laws

import (
	"context"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

const thresholdsMethod = `
	The threshold search, on the real algorithm, must return a bracket narrower than 0.04 that contains the prediction.
	A pass also needs its real runs to confirm the bracket: some get stuck below it, and none above.`

// driftRoot returns the p at which log δ has no drift, if a good model multiplies δ by grow, and a bad
// one does so with the chance luck and otherwise multiplies it by shrink.
func driftRoot(grow, shrink, luck float64) float64 {
	ifBad := luck*math.Log(grow) + (1-luck)*math.Log(shrink)
	return root(func(p float64) float64 { return p*math.Log(grow) + (1-p)*ifBad }, 0, 1)
}

// exactThreshold holds both the claim's formula and [Threshold], which the commands print, against the truth.
func exactThreshold(s claim.Scenario, formula, truth float64) []exactValue {
	printed, _ := Threshold(s.Setup)
	return []exactValue{
		{where: s.Name, formula: formula, truth: stats.Exactly(truth)},
		{where: s.Name + ", as the commands print it", formula: printed, truth: stats.Exactly(truth)},
	}
}

// newSearch returns the search for the critical p of a scenario, as thorough as the effort asks.
func newSearch(e *claim.Env, s claim.Scenario, alpha float64) montecarlo.Search {
	return montecarlo.Search{
		Setup:   func(p float64) algo.Setup { return e.Batch(withP(s, p), 1).Setup },
		Seed:    s.Seed,
		Alpha:   alpha,
		Width:   min(0.039, 0.025/math.Sqrt(e.Effort())),
		Runs:    int(math.Ceil(8 * math.Sqrt(e.Effort()))),
		Budget:  int64(2e7 * max(1, e.Effort())),
		Workers: e.Batch(s, 1).Workers,
	}
}

// searchThreshold holds the prediction against the search for the critical p of a scenario, and draws
// the bracket at x. It makes one statistical test.
func searchThreshold(l *ledger, s claim.Scenario, formula string, want float64, points *figure.Series, x float64) {
	search := newSearch(l.e, s, l.nextAlpha())
	l.e.Do(func(ctx context.Context) (runs, iterations int64, err error) {
		search.Progress = func(done int) { runs += int64(done) }
		found, err := search.Run(ctx)
		if err != nil {
			return 0, 0, err
		}
		addBracket(l, s, formula, want, found)
		points.AddRange(x, found.Estimate, found.Interval.Low, found.Interval.High)
		return runs, probeIterations(found), nil
	})
}

func probeIterations(found montecarlo.Threshold) (iterations int64) {
	for _, probe := range found.Probes {
		iterations += probe.Iterations
	}
	return iterations
}

// addBracket holds the prediction against what a search found.
func addBracket(l *ledger, s claim.Scenario, formula string, want float64, found montecarlo.Threshold) {
	got := stats.Estimate{Value: found.Estimate, Interval: found.Interval}
	// The search has a width of its own to reach, in place of a margin.
	l.addMeasured(got.Value/want-1, claim.Row{
		Scenario:  s.Name,
		Predicted: fmt.Sprintf("%s = %.4f", formula, want),
		Measured: fmt.Sprintf("%v; %d of %d real runs got stuck below it, and %d above",
			got, found.Below.Stuck, found.Below.Runs, found.Above.Stuck),
		Checked:    probeIterations(found),
		Resolution: max(got.High-want, want-got.Low) / want,
		Verdict:    stats.Judge(!got.Contains(want), found.Exists && found.Narrow && found.Confirmed, l.pass),
	})
}

func withP(s claim.Scenario, p float64) claim.Scenario {
	models, _ := s.Setup.Models.(model.Controlled) // Every built-in scenario has controlled models.
	models.P = p
	s.Setup.Models = models
	return s
}
