package figure_test

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/recorded"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func TestNumbersThatAreNotFiniteAreNullInJSON(t *testing.T) {
	text, err := json.Marshal(figure.Values{0.1, math.Inf(1), math.NaN(), -2})
	require.NoError(t, err)
	assert.Equal(t, "[0.1,null,null,-2]", string(text))
	var back figure.Values
	require.NoError(t, json.Unmarshal(text, &back))
	assert.True(t, floats.Same([]float64{0.1, math.NaN(), math.NaN(), -2}, back), back)
	assert.Error(t, json.Unmarshal([]byte(`["one"]`), &back))
}

func TestTheTableHasARowForEachPointAndEachCell(t *testing.T) {
	measured := figure.Series{Label: "a, b", Kind: figure.Points}
	measured.AddRange(1, 0.30000000000000004, math.Inf(-1), 4)
	f := figure.Figure{
		Y:      figure.Axis{Scale: figure.Exponent},
		Series: []figure.Series{measured, figure.Level("level", 5, 6, 7), figure.Mark("mark", 5, 6, 7)},
		Field:  figure.Plane(problem.Func(3, floats.Sum), []float64{0, 100, 0}, 2, 0, []float64{1, 2}, []float64{10}),
	}
	require.NoError(t, f.Validate())
	assert.True(t, f.Field.Contours)
	var text strings.Builder
	require.NoError(t, f.WriteCSV(&text))
	assert.Equal(t, `series,kind,x,log10_y,log10_low,log10_high,z
"a, b",points,1,0.30000000000000004,,4,
level,theory,6,5,,,
level,theory,7,5,,,
mark,theory,5,6,,,
mark,theory,5,7,,,
f,field,1,10,,,111
f,field,2,10,,,112
`, text.String())
}

func TestListsThatDoNotFitTogetherAreRefused(t *testing.T) {
	one, two := figure.Values{1}, figure.Values{1, 2}
	for i, s := range []figure.Series{
		{X: one, Y: two},
		{X: one, Y: one, Low: one},
		{X: one, Y: one, High: one},
		{X: one, Y: one, High: figure.Values{}},
		{X: one, Y: one, Low: two, High: two},
	} {
		assert.ErrorContains(t, figure.Figure{Series: []figure.Series{s}}.Validate(), "differ in length", i)
	}
	for i, field := range []figure.Field{
		{X: one},
		{Y: one, Z: []figure.Values{{}}},
		{X: one, Y: two, Z: []figure.Values{one}},
		{X: one, Y: one, Z: []figure.Values{two}},
	} {
		assert.ErrorContains(t, figure.Figure{Field: &field}.Validate(), "grid", i)
	}
	assert.NoError(t, figure.Figure{Field: &figure.Field{X: one, Y: one, Z: []figure.Values{one}}}.Validate())
}

func TestContoursSurroundTheTrailsWithAMarginOfTheLongerSide(t *testing.T) {
	for margin, trails := range map[float64][]figure.Series{
		0.15 * 20:   {{X: figure.Values{1}, Y: figure.Values{2}}, {X: figure.Values{21}, Y: figure.Values{5}}},
		0.15 * 10:   {{X: figure.Values{1, 3}, Y: figure.Values{2, 12}}},
		0.15 * 4e-6: {{X: figure.Values{1}, Y: figure.Values{2}}}, // A single point gets a box that float64 can resolve.
	} {
		field := figure.Contours(problem.Sphere(2), []float64{0, 0}, 0, 1, trails...)
		last := trails[len(trails)-1]
		margins := []float64{
			1 - floats.Min(field.X), floats.Max(field.X) - floats.Max(last.X),
			2 - floats.Min(field.Y), floats.Max(field.Y) - floats.Max(last.Y),
		}
		assert.InEpsilonSlice(t, []float64{margin, margin, margin, margin}, margins, 1e-8)
	}
}

func TestRecordedContours(t *testing.T) {
	trail := figure.Series{X: figure.Values{0, 20}, Y: figure.Values{0, 1}}
	field := figure.Contours(problem.Sphere(2), []float64{0, 0}, 0, 1, trail)
	recorded.Check(t, fmt.Sprintf("%q on a grid of %d by %d", field.Label, len(field.X), len(field.Y)))
}

// original is a function that may be used only through its clones.
type original struct{ problem.Function }

func (original) Value([]float64) float64   { return math.NaN() }
func (o original) Clone() problem.Function { return o.Function }

func TestAPlaneIsMadeFromACloneOfAFunctionThatCannotBeShared(t *testing.T) {
	field := figure.Plane(original{problem.Sphere(2)}, []float64{0, 0}, 0, 1, []float64{3}, []float64{1})
	assert.Equal(t, []figure.Values{{5}}, field.Z)
}

func summaryOfSphere(t *testing.T, p float64, stop algo.Stop) *montecarlo.Summary {
	s, err := montecarlo.Summarize(t.Context(), montecarlo.Batch{Runs: 200, Setup: algo.Setup{
		Problem: problem.Sphere(1), X0: []float64{3}, Method: algo.NewMethod(algo.Alg31), Stop: stop,
		Models: model.Controlled{P: p, Good: model.Linear{}, Bad: model.Zero{}},
	}}, montecarlo.Options{Bands: true})
	require.NoError(t, err)
	return s
}

func TestABandHoldsTheMiddleShareOfTheRunsThatRemain(t *testing.T) {
	bands := summaryOfSphere(t, 0.5, algo.Stop{Iterations: 300, PastFloor: true}).Bands
	s := figure.Band("walk", 2, bands, montecarlo.Walk, 0.75)
	assert.Equal(t, "walk", s.Label)
	assert.Equal(t, 300.0, s.X[len(s.X)-1])
	for level, got := range map[float64][]float64{0.125: s.Low, 0.5: s.Y, 0.875: s.High} {
		assert.Equal(t, bands.Quantile(montecarlo.Walk, level), got)
	}

	// With good models alone, the steps of 1 and 2 reach the minimizer.
	bands = summaryOfSphere(t, 1, algo.Stop{Iterations: 9, Tol: 1e-6}).Bands
	s = figure.Band("walk", 2, bands, montecarlo.Walk, 0.75)
	assert.Equal(t, figure.Values{0, 1, 2}, s.Y)
	assert.Equal(t, "walk (200 of 200 runs remain at k = 2)", s.Label)

	s = figure.Band("walk", 2, summaryOfSphere(t, 0.7, algo.Stop{Iterations: 4, Tol: 1e-6}).Bands, montecarlo.Walk, 0.75)
	assert.Regexp(t, `^walk \(1?\d\d of 200 runs remain at k = 4\)$`, s.Label)
}

func TestABandEndsWithItsDataAndSaysWhatItLacks(t *testing.T) {
	bands := summaryOfSphere(t, 0, algo.Stop{Iterations: 3}).Bands
	require.Equal(t, []int64{0, 1, 2, 3}, bands.K)
	for name, c := range map[string]struct {
		running, remaining []int64
		points             int
		note               string
	}{
		"all runs remain": {remaining: []int64{9, 9, 9, 9}, points: 4},
		"one leaves first": {
			remaining: []int64{9, 8, 8, 8}, points: 4, note: " (8 of 9 runs remain at k = 3)",
		},
		"one leaves last": {
			remaining: []int64{9, 9, 9, 8}, points: 4, note: " (8 of 9 runs remain at k = 3)",
		},
		"all leave at once": {
			remaining: []int64{9, 0, 0, 0}, points: 1, note: " (9 of 9 runs remain at k = 0)",
		},
		"there is no run": {remaining: []int64{0, 0, 0, 0}},

		"old bands in which no run ends": {running: []int64{9, 9, 9, 9}, points: 4},
		"old bands in which one does": {
			running: []int64{9, 9, 8, 8}, points: 2, note: " (not drawn from k = 2: frozen)",
		},
	} {
		bands.Running, bands.Remaining = c.running, c.remaining
		s := figure.Band("walk", 1, bands, montecarlo.Walk, 0.5)
		assert.Len(t, s.X, c.points, name)
		assert.Equal(t, "walk"+c.note, s.Label, name)
		assert.NoError(t, figure.Figure{Series: []figure.Series{s}}.Validate(), name)
	}
}

func TestASurvivalCurveRunsOverTheCheckpointsToTheHorizon(t *testing.T) {
	summary := summaryOfSphere(t, 0.5, algo.Stop{Iterations: 11, Tol: 1e-6})
	s := figure.Survival("", 1, summary, 11)
	assert.Equal(t, figure.Values{1, 2, 3, 4, 5, 6, 7, 8, 10, 11}, s.X)
	left := summary.Count(algo.Censored)
	interval := montecarlo.ExactInterval(left, 200, 0.05)
	assert.Equal(t, []float64{interval.Low, float64(left) / 200, interval.High}, []float64{s.Low[9], s.Y[9], s.High[9]})
}
