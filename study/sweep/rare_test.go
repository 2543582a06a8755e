package sweep

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/rare"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/study"
)

func TestChancesAreWrittenAtAnySize(t *testing.T) {
	for log10, want := range map[float64]string{
		math.Inf(-1):           "0",
		0:                      "1",
		math.Log10(0.5):        "0.500",
		math.Log10(3.04e-13):   "3.04e-13",
		math.Log10(2.5) - 625:  "2.50e-625",
		math.Log10(9.999) - 40: "1.00e-39",
		-400.00001:             "1.00e-400",
	} {
		assert.Equal(t, want, powerOfTen(study.Number(log10), 3))
	}
	narrow := rare.Estimate{Verdict: rare.Estimated, Log10: -1, Log10Low: math.Log10(0.09999), Log10High: math.Log10(0.10001)}
	chance, interval := rareOf(rare.Converged, narrow, 40).texts()
	assert.Equal(t, "0.1000 [0.09999, 0.1000]", chance+" "+interval)
}

func TestAnIntervalBeyondFloat64IsRoundedOutwards(t *testing.T) {
	r := rareOf(rare.Censored, rare.Estimate{Log10: -625, Log10Low: -626, Log10High: -624}, 40)
	assert.Zero(t, r.Low)
	assert.InEpsilon(t, 1e-300, float64(r.High), 1e-9)
	none := math.Inf(-1)
	assert.Zero(t, rareOf(rare.Censored, rare.Estimate{Log10: none, Log10Low: none, Log10High: none}, 40).High)
}

func TestARareSweepShowsNoCountsOfRuns(t *testing.T) {
	plan := sweep.Plan{Base: experiment.Default(), Runs: 2000, Rare: rare.Converged}
	plan.Base.Tol = 0.1
	plan.Base.Iterations = 30
	plan.Axes = []sweep.Axis{{Name: "p", Values: []string{"0", "0.1", "0.2"}}}
	result, err := Run(t.Context(), Request{Plan: plan, Figures: true})
	require.NoError(t, err)

	text, err := json.Marshal(result.Cells[1])
	require.NoError(t, err)
	assert.Contains(t, string(text), `"runs":2000,"rare":{"event":"converged","verdict":"estimated","probability":`)
	assert.NotContains(t, string(text), "shares")
	assert.Equal(t, []string{"p", "chance of converging", "95 % interval"}, result.Table().Header)
	assert.Equal(t, []string{"0", "0", "exact"}, result.Table().Rows[0])
	assert.Contains(t, result.legend(), "of 30 iterations")
	assert.Contains(t, result.legend(), "if all swarms have missed a path")

	assert.Regexp(t, `^The chance of converging ranges from 0 at p = 0 to 0\.00\d+ at p = 0.2.$`, result.finding())

	figures := result.Page().Figures()
	require.Len(t, figures, 2)
	assert.Equal(t, []float64{0.1, 0.2}, []float64(figures[0].Series[0].X))
	assert.Equal(t, float64(result.Cells[2].Rare.Log10High), figures[0].Series[0].High[1])
	require.Len(t, figures[1].Series, 2)
	assert.InDelta(t, 1, figures[1].Series[0].Y[20], 0.2)

	plan.Runs = 399
	result, err = Run(t.Context(), Request{Plan: plan})
	require.NoError(t, err)
	assert.Equal(t, []string{"0.1", "–", "inconclusive"}, result.Table().Rows[1])
	assert.Equal(t, "The chance of converging is 0 at p = 0. That leaves out the inconclusive cells, 2 of 3.", result.finding())
	assert.Equal(t, study.Interval{Low: 0, High: 1}, result.Cells[1].Rare.Interval)
	assert.Contains(t, result.legend(), "Inconclusive at p = 0.1: an interval needs")
	assert.NotContains(t, result.legend(), "if all swarms have missed a path")
}
