package engine

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// quantiles are the places, in standard deviations from the mean, at which the law of a draw is tested.
// The outer two would show a wrong variance.
var quantiles = [...]float64{-1, 0, 1}

type binomialDraw struct{ tosses, heads int64 }

// binomialDraws tests that draws of different sizes are binomial with the chance p. The size of each
// may depend on the earlier ones.
type binomialDraws struct {
	p      float64
	tosses martingale.Tally
	// For each quantile, surprise has the increments 1{the draw is at most there} less the chance of that,
	// and expected is the sum of those chances.
	surprise [len(quantiles)]martingale.DriftTest
	expected [len(quantiles)]float64
	// chances remembers them for each size of draw.
	chances map[int64][len(quantiles)]float64
}

func newBinomialDraws(p float64) *binomialDraws {
	b := &binomialDraws{p: p, chances: map[int64][len(quantiles)]float64{}}
	for i := range b.surprise {
		b.surprise[i].Bound = 1
	}
	return b
}

func (b *binomialDraws) observe(d binomialDraw) {
	b.tosses.Add(martingale.Tally{Heads: d.heads, Tails: d.tosses - d.heads})
	chances, known := b.chances[d.tosses]
	for i, z := range quantiles {
		n := float64(d.tosses)
		most := math.Floor(n*b.p + z*math.Sqrt(n*b.p*(1-b.p)))
		if !known {
			chances[i] = binomialCDF(n, b.p, most)
		}
		happened := 0.0
		if float64(d.heads) <= most {
			happened = 1
		}
		stats.ObserveClipped(&b.surprise[i], happened-chances[i])
		b.expected[i] += chances[i]
	}
	b.chances[d.tosses] = chances
}

func (b *binomialDraws) rows(e *claim.Env, scenario string, alpha float64) []claim.Row {
	share := stats.Equality{
		Scenario: scenario,
		Formula:  "the share of good models within jumps, p",
		Want:     b.p,
		Got:      stats.Estimate{Value: b.tosses.Share(), Interval: b.tosses.Interval(alpha)},
		Cases:    b.surprise[0].N(),
		Margin:   0.03,
	}
	rows := []claim.Row{share.Row(e, claim.Consistent)}
	for i, z := range quantiles {
		want := b.expected[i] / float64(b.surprise[i].N())
		law := stats.Equality{
			Scenario: scenario,
			Formula:  fmt.Sprintf("the chance of a draw up to %+g standard deviations", z),
			Want:     want,
			Got:      stats.DriftOf(&b.surprise[i], alpha).Affine(want, 1),
			Margin:   0.25,
		}
		rows = append(rows, law.Row(e, claim.Consistent))
	}
	return rows
}

// binomialCDF returns the chance of at most the given number of heads in n tosses. It adds up the masses
// within twelve standard deviations of the mean, each from its neighbour, and divides by their total.
func binomialCDF(n, p, most float64) float64 {
	deviation := math.Sqrt(n * p * (1 - p))
	if deviation > 300 {
		// The normal law with its first correction for skewness is then right to about 10⁻⁶.
		z := (most + 0.5 - n*p) / deviation
		return distuv.UnitNormal.CDF(z) + (1-2*p)*(1-z*z)*distuv.UnitNormal.Prob(z)/(6*deviation)
	}
	reach := 12*deviation + 12
	mass, below, total := 1.0, 0.0, 0.0
	for h := max(0, math.Floor(n*p-reach)); h <= min(n, n*p+reach); h++ {
		total += mass
		if h <= most {
			below = total
		}
		mass *= (n - h) / (h + 1) * p / (1 - p)
	}
	return below / total
}
