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
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

const thresholdsMethod = `
	The threshold search brackets the $p$ at which $log δ$ has no drift at tiny radii, on the real algorithm, and the
	bracket must contain the prediction. A pass needs a bracket narrower than 0.04. That the method converges above
	this $p$ and can fail below it is tested by other claims, for the paper's factors only.`

// checkThresholds searches for the critical p of each setup. predict returns the setup's place
// on the figure's axis and the p that theory wants.
func checkThresholds(
	e *claim.Env, setups []string, predict func(algo.Setup) (x, want float64),
) (claim.Finding, figure.Series) {
	var f claim.Finding
	points := figure.Series{Label: "measured", Kind: figure.Points, Color: 1}
	for _, flags := range setups {
		s := suite.Flags(e, flags)
		search := montecarlo.Search{
			Setup:   func(p float64) algo.Setup { return e.Batch(withP(s, p), 1).Setup },
			Seed:    s.Seed,
			Alpha:   e.Alpha(len(setups)),
			Width:   min(0.039, 0.025/math.Sqrt(e.Effort())),
			Budget:  int64(2e7 * max(1, e.Effort())),
			Workers: e.Batch(s, 1).Workers,
		}
		x, want := predict(s.Setup)
		e.Do(func(ctx context.Context) (runs, iterations int64, err error) {
			found, err := search.Run(ctx)
			if err != nil {
				return 0, 0, err
			}
			for _, probe := range found.Probes {
				runs += int64(probe.Runs)
				iterations += probe.Iterations
			}
			got := stats.Estimate{Value: found.Estimate, Interval: found.Interval}
			f.Add(claim.Row{
				Scenario:  s.Name,
				Predicted: fmt.Sprintf("%.4f", want),
				Measured:  got.String(),
				Checked:   iterations,
				Verdict:   stats.Judge(!got.Contains(want), found.Exists && found.Narrow, claim.Consistent),
			})
			got.Draw(&points, x)
			return runs, iterations, nil
		})
	}
	f.Measured = stats.Agreeing(f.Rows)
	return f, points
}

func withP(s claim.Scenario, p float64) claim.Scenario {
	models, _ := s.Setup.Models.(model.Controlled) // Every built-in scenario has controlled models.
	models.P = p
	s.Setup.Models = models
	return s
}
