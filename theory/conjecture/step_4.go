package conjecture

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

func step4() claim.Claim {
	return claim.Claim{
		ID:        "conjecture-step-4",
		Title:     "Step 4: τ seldom halves before the radius is back",
		Predicted: "τ seldom halves",
		Statement: episodeSetting + `
			For $p ≥ ½$ the chance that an episode ends with $τ ≤ ε$, and not with $δ ≥ β$, is at most the chance $F$
			that a fair walk from the same radius has $Σδ ≥ (τ − ε)/κ_Lτ$ while it is still below $β$. No smaller bound
			is true. The proof needs only $F ≤ κ_Lτ·γβ/(cε) ≤ ½$, which is Markov's inequality.`,
		RestsOn: []string{"conjecture-bounds", "conjecture-step-2"},
		Method: `
			$F$ is worked out by dynamic programming. It is attained at $p = ½$ on the sphere, against an adversary whose
			steps lead straight to the minimizer and yet shrink the radius. There the share of such episodes is held to
			$F$ on both sides, and elsewhere it must not exceed $F$. Both the adversary and the computation turn the
			radius back 13 levels below $β$, which lowers $F$ by about a thousandth of itself.`,
		Check: checkStep4,
	}
}

// attainedRow holds the share of episodes in which τ halves to F, on both sides.
func attainedRow(e *claim.Env, s claim.Scenario, bound float64, got stats.Estimate, cases int64) claim.Row {
	equality := stats.Equality{Scenario: s.Name, Formula: "F", Want: bound, Got: got, Cases: cases, Margin: 0.2}
	return equality.Row(e, claim.Consistent)
}

// seldomRow holds that share below F. A pass must show it to be below the ½ that the proof needs.
func seldomRow(s claim.Scenario, bound float64, got stats.Estimate, cases int64) claim.Row {
	return claim.Row{
		Scenario:  s.Name,
		Predicted: fmt.Sprintf("at most F = %.3g", bound),
		Measured:  got.String(),
		Checked:   cases,
		Verdict:   stats.Judge(got.Low > bound, got.High < 0.5, claim.Consistent),
	}
}

func checkStep4(e *claim.Env) claim.Finding {
	var f claim.Finding
	depths := []int{1, 3}
	slack := append(slackStarts(), usualStart(worstCase, 0.55, 2))
	alpha := e.Alpha(len(depths) + len(slack))
	points := figure.Series{Label: "the worst case", Kind: figure.Points, Color: 1}
	var length float64
	for _, depth := range depths {
		from := start{setup: worstCase, p: 0.5, gamma: 2, depth: depth, horizon: 100_000}
		s, all := watchEpisodes(e, from, 32_000)
		got := stats.ShareOf(all.escaped, alpha)
		length = halvingLength(s, depth)
		f.Add(attainedRow(e, s, longPath(depth, timidDepth, length), got, all.escaped.N()))
		got.Draw(&points, float64(depth))
	}
	for _, from := range slack {
		s, all := watchEpisodes(e, from, 1200)
		got := stats.ShareOf(all.escaped, alpha)
		bound := longPath(from.depth, timidDepth, halvingLength(s, from.depth))
		f.Add(seldomRow(s, bound, got, all.escaped.N()))
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Power = stats.EqualityPower(f.Rows)
	law := func(depth float64) float64 { return longPath(int(depth), timidDepth, length) }
	f.Figures = []figure.Figure{{
		Name:  e.ID(),
		Title: "Episodes in which τ halves first",
		Caption: "At p = ½ and γ = 2, with the intervals that the test used. " +
			"Markov's inequality, which is all that the proof needs, allows ½.",
		X:      figure.Axis{Label: "levels below β at the start", Min: 0.5, Max: 6.5},
		Y:      figure.Axis{Label: "share of episodes", Max: 0.1},
		Series: []figure.Series{points, figure.Curve("the fair walk's F", 1, []float64{1, 2, 3, 4, 5, 6}, law)},
	}}
	return f
}

// halvingLength returns (τ − ε)/κ_Lτ, in units of the last radius below β. The scenario has γ = 2, and starts the
// given number of levels below β.
func halvingLength(s claim.Scenario, depth int) float64 {
	c := claim.ConstantsOf(s.Setup)
	tau := problem.NewPoint(s.Setup.Problem, s.Setup.X0).Tau()
	top := math.Ldexp(c.Delta0, depth-1)
	return (tau - episodeEpsilon(tau)) / (c.Ltau() * top)
}

// longPath returns the chance that a fair walk of radii covers the given length before it climbs out. Level 1 has
// the radius 1, and each further level half that of the last. The walk starts at the level depth, climbs out from
// level 1, and always climbs from the level floor. The step on which it climbs out does not count.
func longPath(depth, floor int, length float64) float64 {
	// Lengths are counted in units of the least radius. chance[level][left] is the answer if that much is left to cover.
	units := int(math.Ceil(math.Ldexp(length, floor-1)))
	chance := make([][]float64, floor+1)
	for level := range chance {
		chance[level] = make([]float64, units+1)
	}
	arrive := func(level, left int) float64 {
		switch {
		case level == 0:
			return 0
		case left <= 0:
			return 1
		}
		return chance[level][left]
	}
	for left := 1; left <= units; left++ {
		for level := 1; level < floor; level++ {
			rest := left - 1<<(floor-level)
			chance[level][left] = (arrive(level-1, rest) + arrive(level+1, rest)) / 2
		}
		chance[floor][left] = arrive(floor-1, left-1)
	}
	return chance[depth][units]
}
