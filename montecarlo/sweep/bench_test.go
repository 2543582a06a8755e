package sweep_test

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/problem/logistic"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

// overP returns a plan with one short run in each of its cells.
func overP(base experiment.Spec, cells int) sweep.Plan {
	axis := sweep.Axis{Name: "p"}
	for i := range cells {
		axis.Values = append(axis.Values, fmt.Sprint(float64(i)/float64(cells)))
	}
	base.Iterations = 10
	return sweep.Plan{Base: base, Axes: []sweep.Axis{axis}, Runs: 1}
}

func onTable(rows int) experiment.Spec {
	spec := experiment.Default()
	features, labels := logistic.Generate(rows, 5, 1)
	spec.Problem, spec.Examples = "logistic", &experiment.Examples{Features: features, Labels: labels}
	return spec
}

// finishedShards returns the folders of a plan that was carried out in shards.
func finishedShards(tb testing.TB, plan sweep.Plan, count int) []string {
	dirs := make([]string, count)
	root := tb.TempDir()
	for i := range dirs {
		dirs[i] = filepath.Join(root, strconv.Itoa(i))
		f, err := sweep.Create(dirs[i], sweep.Manifest{Plan: plan, Shard: sweep.Shard{Index: i + 1, Count: count}})
		require.NoError(tb, err)
		require.NoError(tb, f.Run(tb.Context(), sweep.Options{}, func(sweep.Cell) error { return nil }))
		require.NoError(tb, f.Close())
	}
	return dirs
}

func TestShardsShareOneTable(t *testing.T) {
	shards, err := sweep.OpenShards(finishedShards(t, overP(onTable(10), 3), 3))
	require.NoError(t, err)
	for _, shard := range shards {
		assert.Same(t, shards[0].Examples, shard.Examples)
		assert.Same(t, shards[0].Examples, shard.Plan.Base.Examples)
	}
}

// cost is the time of some work, and the bytes that its result keeps.
type cost struct{ seconds, bytes float64 }

func (c *cost) addMerge(b *testing.B, dirs []string) {
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // The second empties the pools.
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	before, start := heap(), time.Now()
	shards, err := sweep.OpenShards(dirs)
	require.NoError(b, err)
	whole, err := sweep.Create(b.TempDir(), sweep.Manifest{Plan: shards[0].Plan})
	require.NoError(b, err)
	require.NoError(b, whole.Absorb(b.Context(), shards))
	require.NoError(b, whole.Close())
	c.seconds += time.Since(start).Seconds()
	c.bytes += heap() - before
	runtime.KeepAlive(shards)
}

// BenchmarkMerge sets ten times the shards, and ten times the pieces, against 4 shards of 500 pieces on a table.
func BenchmarkMerge(b *testing.B) {
	spec := onTable(2000)
	few := finishedShards(b, overP(spec, 500), 4)
	split := finishedShards(b, overP(spec, 500), 40)
	large := finishedShards(b, overP(spec, 5000), 4)
	var base, byShards, byPieces cost
	for b.Loop() {
		base.addMerge(b, few)
		byShards.addMerge(b, split)
		byPieces.addMerge(b, large)
	}
	b.ReportMetric(byShards.seconds/base.seconds, "time-for-10×-shards")
	b.ReportMetric(byShards.bytes/base.bytes, "memory-for-10×-shards")
	b.ReportMetric(byPieces.seconds/base.seconds, "time-for-10×-pieces")
}

// BenchmarkStart sets the validation of a cell in the largest grid against building its setup from nothing.
func BenchmarkStart(b *testing.B) {
	formula := experiment.Default()
	formula.Objective = "100*(y-x^2)^2+(1-x)^2+log(1+exp(z))"
	for name, spec := range map[string]experiment.Spec{
		"sphere": experiment.Default(), "formula": formula, "table": onTable(2000),
	} {
		b.Run(name, func(b *testing.B) {
			const every = 100
			plan := overP(spec, sweep.MaxCells)
			var inGrid, alone time.Duration
			for b.Loop() {
				start := time.Now()
				cells, err := plan.Cells()
				require.NoError(b, err)
				inGrid += time.Since(start)
				start = time.Now()
				for i := 0; i < len(cells); i += every {
					_, err = cells[i].Setup()
					require.NoError(b, err)
				}
				alone += every * time.Since(start)
			}
			b.ReportMetric(alone.Seconds()/inGrid.Seconds(), "times-faster")
		})
	}
}
