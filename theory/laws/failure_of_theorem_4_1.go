package laws

import (
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func theorem41Fails() claim.Claim {
	return claim.Claim{
		ID:        "theorem-4.1-fails",
		Title:     "Below ½ the walk neither converges nor is unbounded above",
		Predicted: "sup W < ∞",
		Statement: `
			For $p < ½$, $W$ is not a submartingale. It still cannot converge, but it reaches level $m$ only with
			probability $(p/q)ᵐ$, where $q = 1 − p$.`,
		RestsOn: []string{"walk-drift"},
		Method: `
			The share of runs whose $W$ reaches level 3 within 1,000 iterations is compared with its exact probability,
			which is below $(p/q)³ < 1$.`,
		Check: checkTheorem41Fails,
	}
}

func checkTheorem41Fails(e *claim.Env) claim.Finding {
	var f claim.Finding
	plot := check.RecordFigure(e, "Below ½ the walk has a highest point")
	scenarios := suite.Cross(e, "", []string{
		"--problem hill",
		"--problem rosenbrock --algorithm 4.1 --bad stale",
	}, 0.4, 0.45)
	for i, s := range scenarios {
		p := s.Setup.Guarantee().P
		reached := check.WalkRecords(e, s, 1200)
		want := martingale.Interval{Low: check.ReachChance(p, 3), High: martingale.ClimbProbability(p, 3)}
		got := stats.ShareOf(reached[2], e.Alpha(len(scenarios)))
		f.Add(stats.Agreement(s.Name, "(p/q)³", want, got, reached[2].N(), claim.FailsAsPredicted))
		if i < 2 {
			check.DrawRecords(&plot, p, reached)
		}
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Figures = []figure.Figure{plot}
	return f
}
