package paper

import (
	"fmt"

	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func theorem41() claim.Claim {
	return claim.Claim{
		ID:        "theorem-4.1",
		Title:     "A submartingale with bounded steps converges or is unbounded above",
		Predicted: "limsup W = ∞",
		Statement: `
			A submartingale with bounded increments converges to a finite limit or has limsup $+∞$, almost surely. The
			walk $W$ moves by $±1$ and cannot converge, so for $p ≥ ½$ it passes every level.`,
		RestsOn: []string{"walk-drift"},
		Method: `
			The theorem is checked on $W$, the process that the paper applies it to. Under Definition 3.2, $W$ reaches
			level 12 within 1,000 iterations at least as often as an independent walk, whose exact probability tends to
			1 with the horizon. With the independent coin the two must be equal. A pass needs the share to within a
			tenth of its value at the standard preset.`,
		Check: checkTheorem41,
	}
}

func checkTheorem41(e *claim.Env) claim.Finding {
	var f claim.Finding
	plot := check.RecordFigure(e, "At p = ½ the walk passes every level, given time")
	scenarios := suite.Cross(e, "", []string{
		"--problem hill",
		"--problem quadratic --coin adaptive",
		"--problem rosenbrock --coin bursty",
	}, 0.5, 0.52)
	alpha := e.Alpha(len(scenarios))
	for i, s := range scenarios {
		p := s.Setup.Guarantee().P
		reached := check.WalkRecords(e, s, 1600)
		top := reached[check.RecordHeight-1]
		law := stats.Equality{
			Scenario: s.Name,
			Formula:  fmt.Sprintf("the walk's chance of reaching level %d", check.RecordHeight),
			Want:     check.ReachChance(p, check.RecordHeight),
			Got:      stats.ShareOf(top, alpha),
			Cases:    top.N(),
			Margin:   0.1,
		}
		if suite.HasIndependentCoin(s) {
			f.Add(law.Row(e, claim.Consistent))
		} else {
			f.Add(law.AtLeast(e, claim.Consistent))
		}
		if i == 0 {
			check.DrawRecords(&plot, p, reached)
		}
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Power = stats.EqualityPower(f.Rows)
	f.Figures = []figure.Figure{plot}
	return f
}
