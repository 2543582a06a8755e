package sweep_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

// tableOf also checks that all rows are as long as the header.
func tableOf(t *testing.T, f *sweep.Folder) [][]string {
	t.Helper()
	var text bytes.Buffer
	require.NoError(t, f.WriteCSV(&text))
	rows, err := csv.NewReader(&text).ReadAll()
	require.NoError(t, err)
	return rows
}

func TestTheTableHasARowForEachRunWithAllItsDigits(t *testing.T) {
	plan := shortPlan(60, "p 0.5 0.6 0.7 0.8 0.9 1", "model taylor differences")
	rows := tableOf(t, stored(t, plan, sweep.Shard{}))

	const header = "cell p model run status iterations_used evaluations walk f measure log10_radius"
	want := [][]string{strings.Fields(header)}
	specs, err := plan.Cells()
	require.NoError(t, err)
	for cell, spec := range specs {
		setup, err := spec.Setup()
		require.NoError(t, err)
		p := fmt.Sprint(spec.P)
		if spec.Model == "differences" {
			p = "" // A sampled model has no p.
		}
		batch := montecarlo.Batch{Setup: setup, Seed: 5, Runs: 60}
		require.NoError(t, montecarlo.Results(t.Context(), batch, func(run int, r algo.Result) {
			rest := fmt.Sprintln(spec.Model, run, r.Status, r.Iterations, r.Evaluations, r.Walk, r.F, r.Measure,
				r.Radius.Log10())
			want = append(want, slices.Concat([]string{fmt.Sprint(cell), p}, strings.Fields(rest)))
		}))
	}
	require.Len(t, rows, len(want))
	for i, row := range rows {
		require.Equal(t, want[i], row[:len(want[i])])
	}
}

func TestATableWithNoisyValuesHasAColumnForTheSamples(t *testing.T) {
	plan := shortPlan(1, "estimates exact gaussian")
	plan.Base.EstimateError, plan.Base.Beta = 0.1, new(0.9)
	rows := tableOf(t, stored(t, plan, sweep.Shard{}))
	var last []string
	for _, row := range rows {
		last = append(last, row[len(row)-1])
	}
	exact := tableOf(t, stored(t, shortPlan(1, "estimates exact"), sweep.Shard{}))
	assert.Equal(t, append(exact[1], ""), rows[1])

	specs, err := plan.Cells()
	require.NoError(t, err)
	setup, err := specs[1].Setup()
	require.NoError(t, err)
	batch := montecarlo.Batch{Setup: setup, Seed: plan.Seed, Runs: 1}
	want := []string{"log10_samples", ""}
	require.NoError(t, montecarlo.Results(t.Context(), batch, func(_ int, r algo.Result) {
		want = append(want, fmt.Sprint(r.Samples.Log10()))
	}))
	assert.Equal(t, want, last)
}

func TestAValueWithCommasStaysInItsColumn(t *testing.T) {
	rows := tableOf(t, stored(t, shortPlan(1, "x0 1,2 3", "next-radius min(delta,1)/2"), sweep.Shard{}))
	assert.Equal(t, []string{"0", "0.75", "1,2", "min(delta,1)/2"}, rows[1][:4])
	assert.Equal(t, []string{"1", "0.75", "3", "min(delta,1)/2"}, rows[2][:4])
}

func TestTheTableDoesNotNeedTheBands(t *testing.T) {
	f := stored(t, shortPlan(2), sweep.Shard{})
	want := tableOf(t, f)
	path := pieceFile(f, 0, 0)
	require.NoError(t, os.WriteFile(path, edited(t, read(t, path), `"k":[0,`, `"k":[`), 0o644))
	require.ErrorContains(t, f.Finished(), "the bands lack")
	assert.Equal(t, want, tableOf(t, f))
}
