package conjecture

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func step3() claim.Claim {
	return claim.Claim{
		ID:        "conjecture-step-3",
		Title:     "Step 3: an episode ends",
		Predicted: "all episodes end",
		Statement: episodeSetting + `
			For $p ≥ ½$, $T$ is finite almost surely. It is at most the time that the walk takes to climb to $β$, and
			equals that time if bad models are rejected and $τ$ stays above $ε$.`,
		RestsOn: []string{"coupling-5.1", "theorem-4.1"},
		Method: `
			Against rejected models, the share of episodes that end within the horizon is held on both sides to 1, less
			the chance that the walk arrives later. At $p = ½$ that chance falls only like $n^(−1/2)$, so three horizons
			$n$ are used. Against other adversaries the share must be no less than the walk's.`,
		Check: checkStep3,
	}
}

// allEndRow holds the share of episodes that end against rejected models to 1, less those that would end later.
func allEndRow(e *claim.Env, s claim.Scenario, from start, got stats.Estimate, cases int64) claim.Row {
	return stats.Equality{
		Scenario:   s.Name,
		Formula:    "P(T < ∞)",
		Want:       1,
		Correction: lateArrivals(from),
		Got:        got,
		Cases:      cases,
		Margin:     0.05,
	}.Row(e, claim.Consistent)
}

func checkStep3(e *claim.Env) claim.Finding {
	var f claim.Finding
	var exact []start
	for _, p := range []float64{0.5, 0.55} {
		for _, horizon := range []int{10, 100, 1000} {
			from := usualStart(rejected, p, 2)
			from.horizon = horizon
			exact = append(exact, from)
		}
	}
	alpha := e.Alpha(len(exact) + len(slackStarts()))
	open := map[float64]*figure.Series{
		0.5:  {Label: "p = 0.5", Kind: figure.Points, Color: 1},
		0.55: {Label: "p = 0.55", Kind: figure.Points, Color: 2},
	}
	for _, from := range exact {
		s, all := watchEpisodes(e, from, 4000)
		f.Add(allEndRow(e, s, from, stats.ShareOf(all.rose, alpha), all.rose.N()))
		if all.rose.Tails > 0 {
			stats.ShareOf(all.rose, 0.05).Affine(1, -1).Draw(open[from.p], float64(from.horizon))
		}
		if from.p == 0.5 {
			f.Measured = fmt.Sprintf("%.0f %% ended at ½", 100*all.rose.Share())
		}
	}
	for _, from := range slackStarts() {
		s, all := watchEpisodes(e, from, 2000)
		ended := all.ended()
		walk := 1 - martingale.ClimbSurvival(from.p, from.depth, from.horizon)[from.horizon]
		f.Add(atLeast(s, walk, stats.ShareOf(ended, alpha), ended.N()))
	}
	f.Power = stats.EqualityPower(f.Rows)
	f.Figures = []figure.Figure{{
		Name:    e.ID(),
		Title:   "Episodes that have not yet ended",
		Caption: "Against rejected bad models, with exact 95 % intervals. The dashed lines are the walk's law.",
		X:       figure.Axis{Label: "horizon n", Scale: figure.Log},
		Y:       figure.Axis{Label: "share with T > n", Scale: figure.Log, Min: 1e-3, Max: 1},
		Series:  []figure.Series{*open[0.5], *open[0.55], walkSurvival(exact[0], 1), walkSurvival(exact[3], 2)},
	}}
	return f
}

// lateArrivals encloses what the horizon takes from the chance that the walk ever climbs to β. It sums the chances
// of arriving at each later time, and so does not use the value of their total.
func lateArrivals(from start) martingale.Interval {
	const far = 250_000
	survival := martingale.ClimbSurvival(from.p, from.depth, far)
	late := survival[from.horizon] - survival[far]
	// At the time k a biased walk arrives less often than a fair one, by a factor of the order of (4pq)^(k/2).
	later := martingale.FairClimbTail(from.depth, far) * math.Pow(4*from.p*(1-from.p), far/2)
	const rounding = 1e-8
	return martingale.Interval{Low: -late - later - rounding, High: -late + rounding}
}

func walkSurvival(from start, color int) figure.Series {
	survival := martingale.ClimbSurvival(from.p, from.depth, 1500)
	curve := figure.Series{Label: fmt.Sprint("the walk at ", from.p), Kind: figure.Theory, Color: color}
	for n := 6; n < len(survival) && survival[n] > 1e-3; n += 2 * (1 + n/20) {
		curve.Add(float64(n), survival[n])
	}
	return curve
}
