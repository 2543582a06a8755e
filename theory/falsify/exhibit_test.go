package falsify

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// exhibited returns the exhibit of a run's step k.
func exhibited(t *testing.T, then, flags string, k int64) *Outcome {
	t.Helper()
	h := hunt{Hunt: huntFor(t, "", then)}
	var o Outcome
	require.NoError(t, h.exhibit(t.Context(), trial{candidate: candidate{spec: specOf(t, flags)}, k: k}, &o))
	return &o
}

// With good models on ½x² the run steps from 10 to 9, 7 and 3.
func TestAnExhibitShowsTheStepThatFails(t *testing.T) {
	o := exhibited(t, "sum(step) <= gamma*k", "--dim 1 --p 1", 2)
	assert.Equal(t, []float64{7}, o.X)
	var shown []string
	for _, v := range o.Values {
		shown = append(shown, v.Name+"="+v.String())
	}
	assert.Equal(t, "k=2 good=true walk=3 delta=4 g=7 h=0 step=4 predicted=28 rho=0.7142857143 accepted=true "+
		"delta_next=8 f=24.5 f_next=4.5 f - f_next=20 grad=7 grad_next=3 gamma=2 sum(step)=7", strings.Join(shown, " "))
}

func TestAnExhibitShowsTauAndTheMemoryOnlyWhereTheyMeanSomething(t *testing.T) {
	for flags, want := range map[string][]string{
		"--accept rho>0":            nil,
		"--rule paper":              nil,
		"--accept rho>0 --memory 1": {"mu", "mu_next"},
		"--next-memory 1":           {"mu", "mu_next"},
		"--algorithm 5.1":           {"tau_model", "tau", "tau_next"},
	} {
		var got []string
		for _, v := range exhibited(t, "false", flags, 0).Values {
			if strings.HasPrefix(v.Name, "mu") || strings.HasPrefix(v.Name, "tau") {
				got = append(got, v.Name)
			}
		}
		assert.Equal(t, want, got, flags)
	}
}

func TestAnExhibitGoesOnForTwentyStepsOrAQuarterWithoutJumps(t *testing.T) {
	for k, want := range map[int64]int{0: 20, 100: 125} {
		o := exhibited(t, "false", "--delta0 1e-200 --iterations 1", k)
		assert.Len(t, o.Figures[0].Series[0].X, want)
	}
	var h hunt
	err := h.exhibit(t.Context(), trial{candidate: candidate{spec: specOf(t, "--p 2")}}, nil)
	assert.ErrorContains(t, err, "p must be")
}

// points writes each series of a figure with its points.
func points(f figure.Figure) []string {
	var all []string
	for _, s := range f.Series {
		all = append(all, fmt.Sprintf("%s %.3g %.3g", s.Label, []float64(s.X), []float64(s.Y)))
	}
	return all
}

func TestARunIsPlottedWithoutTheValuesThatHaveNoLogarithm(t *testing.T) {
	plot := newRunPlot(2)
	add := func(k int64, x float64, check claim.Check) {
		at := problem.NewPoint(problem.Sphere(1), []float64{x})
		plot.add(&algo.Iteration{K: k, Radius: wide.Of(100), At: at}, check)
	}
	add(0, 10, claim.NotApplicable())
	add(1, 0.01, claim.AtMost("so", 1, 100))
	assert.Len(t, plot.figures()[0].Series, 2, "nothing is marked yet")
	add(2, 0, claim.That("so", false))
	assert.Len(t, plot.figures(), 1, "no step has exceeded a bound by a finite share")
	add(3, 1, claim.AtMost("so", 10, 1))
	figures := plot.figures()
	require.Len(t, figures, 2)
	assert.Equal(t, []string{"radius δ [0 1 2 3] [2 2 2 2]", "‖∇f‖ [0 1 3] [1 -2 0]", "the claim fails [2 3] [2 2]"},
		points(figures[0]))
	assert.Equal(t, []string{"the claim holds [1] [-2]", "the claim fails [3] [1]", "the bound [0 3] [0 0]"},
		points(figures[1]))
}

func TestALongRunIsThinnedButKeepsTheStepThatFails(t *testing.T) {
	at := problem.NewPoint(problem.Sphere(1), []float64{1})
	for k, want := range map[int64]figure.Values{
		999:  {999, 1000, 1001, 1002},
		1000: {1000, 1002},
		1001: {1000, 1001, 1002},
	} {
		plot := newRunPlot(k)
		for i := range int64(4) {
			plot.add(&algo.Iteration{K: 999 + i, Radius: wide.Of(1), At: at}, claim.NotApplicable())
		}
		assert.Equal(t, want, plot.radius.X)
	}
}

func TestTheProgressOfASearchIsAStaircase(t *testing.T) {
	h := hunt{log: logbook{uses: []float64{0.01, 0, 0.5, 0.5, 0.25}}}
	assert.Equal(t, []string{
		"a sample of the setups [1 3 4 5] [0.01 0.5 0.5 0.25]",
		"the closest so far [1 1 3 3 5 5] [0 0.01 0.01 0.5 0.5 0.5]",
		"the bound [0 5] [1 1]",
	}, points(h.progressFigure()))
	for setups, want := range map[int]int{1199: 1199, 1200: 400, 1800: 600} {
		h.log.uses = slices.Repeat([]float64{0.5}, setups)
		assert.Len(t, h.progressFigure().Series[0].X, want)
	}
}
