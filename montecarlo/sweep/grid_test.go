package sweep_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

// shortPlan has runs of at most 40 iterations, of which some converge. Each axis is written as "p 0.5 0.6".
func shortPlan(runs int64, axes ...string) sweep.Plan {
	plan := sweep.Plan{Base: experiment.Default(), Runs: runs, Seed: 5}
	plan.Base.Iterations = 40
	for _, axis := range axes {
		words := strings.Fields(axis)
		plan.Axes = append(plan.Axes, sweep.Axis{Name: words[0], Values: words[1:]})
	}
	return plan
}

func precisePlan(precision float64, runs int64, axes ...string) sweep.Plan {
	plan := shortPlan(runs, axes...)
	plan.Precision = precision
	return plan
}

// gathered returns the cells that a way of carrying out a plan hands over.
func gathered(t *testing.T, carryOut func(done func(sweep.Cell) error) error) []sweep.Cell {
	t.Helper()
	var cells []sweep.Cell
	require.NoError(t, carryOut(func(c sweep.Cell) error {
		cells = append(cells, c)
		return nil
	}))
	return cells
}

func inMemory(t *testing.T, plan sweep.Plan, o sweep.Options) []sweep.Cell {
	t.Helper()
	return gathered(t, func(done func(sweep.Cell) error) error { return sweep.Run(t.Context(), plan, o, done) })
}

func TestEachCellIsTheBatchOfItsSetupAndLaterAxesVaryFaster(t *testing.T) {
	plan := shortPlan(30, "gamma 2 3", "p 0.6 0.7 0.8")
	told := 0
	cells := inMemory(t, plan, sweep.Options{Bands: true, Progress: func(runs int) { told += runs }})
	require.Len(t, cells, 6)
	assert.Equal(t, 6*30, told)
	for i, cell := range cells {
		spec := plan.Base
		spec.Gamma, spec.P = []float64{2, 3}[i/3], []float64{0.6, 0.7, 0.8}[i%3]
		setup, err := spec.Setup()
		require.NoError(t, err)
		want, err := montecarlo.Summarize(t.Context(), montecarlo.Batch{Setup: setup, Seed: 5, Runs: 30},
			montecarlo.Options{Bands: true})
		require.NoError(t, err)
		assert.Equal(t, sweep.Cell{Index: i, Spec: spec, Summary: want}, cell)
		assert.Equal(t, fmt.Sprintf("gamma = %g, p = %g", spec.Gamma, spec.P), plan.Label(cell.Spec))
	}

	enough := errors.New("enough")
	assert.ErrorIs(t, sweep.Run(t.Context(), plan, sweep.Options{}, func(sweep.Cell) error { return enough }), enough)
}

func TestAPlanIsTakenUpToEachLimitAndRefusedPastIt(t *testing.T) {
	precise := func(precision float64) sweep.Plan { return precisePlan(precision, 1) }
	for _, plan := range []sweep.Plan{shortPlan(1), shortPlan(1e9), precise(0.99)} {
		cells, err := plan.Cells()
		require.NoError(t, err)
		assert.Len(t, cells, 1)
	}
	// The size is looked at first, so a grid that is not too large gets as far as its unknown name.
	grid := func(rows, columns int) sweep.Plan {
		return shortPlan(1, "heat"+strings.Repeat(" 1", rows), "p"+strings.Repeat(" 1", columns))
	}
	for cause, plan := range map[string]sweep.Plan{
		"not 0":                       shortPlan(0),
		"not 1000000001":              shortPlan(1e9 + 1),
		"[0, 1), not 1":               precise(1),
		"[0, 1), not -0.01":           precise(-0.01),
		"with p it has 0":             shortPlan(1, "p"),
		"with p it has 100001":        grid(11, 9091),
		`unknown parameter "heat"`:    grid(100, 1000),
		`p cannot be "half"`:          shortPlan(1, "p half"),
		"not 2 (in the cell p = 2)":   shortPlan(1, "p 0.5 2"),
		"precision must be in [0, 1)": precise(math.NaN()),
	} {
		_, err := plan.Cells()
		assert.ErrorContains(t, err, cause)
	}
	plan := shortPlan(1)
	plan.Base.P = 2
	err := sweep.Run(t.Context(), plan, sweep.Options{}, nil)
	assert.EqualError(t, err, "p must be in [0, 1], not 2")
}

func TestOnlyShardsThatExistAreValid(t *testing.T) {
	for _, s := range []sweep.Shard{{}, {Index: 1, Count: 1}, {Index: 10_000, Count: 10_000}} {
		assert.NoError(t, s.Validate())
	}
	for _, s := range []sweep.Shard{{Count: 1}, {Index: 1}, {Index: 3, Count: 2}, {Index: 1, Count: 10_001}} {
		assert.ErrorContains(t, s.Validate(), fmt.Sprintf("not %d/%d", s.Index, s.Count))
	}
}

func TestACellEndsAtTheFirstLookAtWhichItsIntervalIsNarrowEnough(t *testing.T) {
	plan := shortPlan(5000)
	setup, err := plan.Base.Setup()
	require.NoError(t, err)
	looks := []int{100, 200, 300, 400, 500, 600, 700, 800, 1000, 1200}
	var tally martingale.Tally
	var widths []float64
	require.NoError(t, montecarlo.Results(t.Context(), montecarlo.Batch{Setup: setup, Seed: 5, Runs: 1200},
		func(run int, r algo.Result) {
			tally.Observe(r.Status == algo.Converged)
			if slices.Contains(looks, run+1) {
				widths = append(widths, tally.Interval(0.05).Width())
			}
		}))
	for _, i := range []int{0, 8} {
		for precision, want := range map[float64]int{widths[i]: looks[i], widths[i] * 0.9999: looks[i+1]} {
			plan.Precision = precision
			assert.EqualValues(t, want, inMemory(t, plan, sweep.Options{})[0].Summary.Runs())
		}
	}
}
