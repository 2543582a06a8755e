package sweep_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	grid "github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/study/sweep"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func TestLinesVaryOneParameterAndHoldTheOthers(t *testing.T) {
	plan := grid.Plan{Base: experiment.Default(), Runs: 5, Seed: 1, Axes: []grid.Axis{
		{Name: "bad", Values: []string{"zero", "worst", "random"}},
		{Name: "gamma", Values: []string{"2", "3", "4"}},
		{Name: "p", Values: strings.Fields("0.3 0.4 0.5 0.6 0.7 0.8 0.9 1")},
	}}
	plan.Base.Iterations = 100
	result, err := sweep.Run(t.Context(), sweep.Request{Plan: plan, Figures: true})
	require.NoError(t, err)
	page := result.Page()
	assert.Equal(t, "The convergence of Algorithm 3.1 on the problem sphere, against p, γ and bad model", page.Title)

	figures := map[string]figure.Figure{}
	for _, f := range page.Figures() {
		figures[f.Name] = f
	}
	labels := func(name string) string {
		var all []string
		for _, s := range figures[name].Series {
			if s.Kind == figure.Line {
				all = append(all, s.Label)
			}
		}
		return strings.Join(all, "; ")
	}
	assert.Equal(t, "p = 0.3; p = 0.4; p = 0.5; p = 0.7; p = 0.8; p = 1", labels("survival"))
	assert.Contains(t, figures["survival"].Caption, "All lines have bad model = worst and γ = 2.")
	assert.Equal(t, "γ = 2; γ = 3; γ = 4", labels("survival-by-gamma"))
	assert.Contains(t, figures["survival-by-gamma"].Title, "at bad model = worst and p = 0.7")

	// The line of γ = 3 has the shares of the cells with the adversary that is held.
	var want figure.Values
	for _, c := range result.Cells {
		if c.Bad == "worst" && c.Gamma == 3 {
			want = append(want, float64(c.Converged)/5)
		}
	}
	assert.Equal(t, "γ = 2; γ = 3; γ = 4", labels("share-converged"))
	assert.Equal(t, want, figures["share-converged"].Series[1].Y)
}
