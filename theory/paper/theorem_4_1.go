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
			1 with the horizon. A pass needs the power to find a deficit of 0.2 in that share.`,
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
		want := check.ReachChance(p, check.RecordHeight)
		got := stats.ShareOf(top, 2*alpha)
		f.Add(claim.Row{
			Scenario:  s.Name,
			Predicted: fmt.Sprintf("share reaching level %d ≥ %.3f", check.RecordHeight, want),
			Measured:  got.String(),
			Checked:   top.N(),
			Verdict:   stats.Judge(got.High < want, stats.Detects(top.N(), want, 0.2, alpha), claim.Consistent),
		})
		if i == 0 {
			f.Measured = fmt.Sprintf("%.2f ≳ %.2f", got.Value, want)
			check.DrawRecords(&plot, p, reached)
		}
	}
	f.Figures = []figure.Figure{plot}
	return f
}
