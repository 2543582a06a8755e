package montecarlo_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

const yardstick = "--problem rosenbrock --model taylor --bad flip --solver cauchy --p 0.75 --tol 0 --iterations 2000"

func setupOf(tb testing.TB, flags string) algo.Setup {
	tb.Helper()
	spec, err := experiment.Parse(strings.Fields(flags)...)
	require.NoError(tb, err)
	setup, err := spec.Setup()
	require.NoError(tb, err)
	return setup
}

// A load does some work and returns how many units of it there were.
type load func() (units int64)

// iterations is the load of a batch, with its summary, in iterations.
func iterations(b *testing.B, flags string, runs, workers int, bands bool) load {
	batch := montecarlo.Batch{Setup: setupOf(b, flags), Runs: runs, Workers: workers}
	return func() (units int64) {
		batch.Seed++
		_, err := montecarlo.Summarize(b.Context(), batch, montecarlo.Options{Bands: bands, Each: func(_ int, r algo.Result) { units += r.Iterations }})
		require.NoError(b, err)
		return units
	}
}

// compare runs two loads in turn, so that both meet the same machine, and reports the medians
// of their costs in nanoseconds a unit and of the ratio of these.
func compare(b *testing.B, measured, base load) {
	var costs [3][]float64
	for b.Loop() {
		for i, work := range []load{measured, base} {
			start := time.Now()
			units := work()
			costs[i] = append(costs[i], float64(time.Since(start))/float64(units))
		}
		last := len(costs[0]) - 1
		costs[2] = append(costs[2], costs[0][last]/costs[1][last])
	}
	b.ReportMetric(0, "ns/op")
	for i, unit := range []string{"ns", "base-ns", "ratio"} {
		slices.Sort(costs[i])
		b.ReportMetric(costs[i][len(costs[i])/2], unit)
	}
}

var sink float64

func BenchmarkEngineOverHandWritten(b *testing.B) {
	coin := rand.NewPCG(1, 2)
	for _, c := range []struct {
		name, flags string
		bands       bool
	}{
		{"plain", "", false}, {"with-bands", "", true},
		// The same runs with noise that is too small to matter, which the fused loop does not take.
		{"unfused", " --noise 1e-292", false},
	} {
		b.Run(c.name, func(b *testing.B) {
			compare(b, iterations(b, yardstick+c.flags, 500, 1, c.bands), func() int64 {
				for range 500 {
					sink, _ = byHand(coin, 0.75, 2000)
				}
				return 500 * 2000
			})
		})
	}
}

func BenchmarkOneCoreOverTwo(b *testing.B) {
	compare(b, iterations(b, yardstick, 2000, 1, false), iterations(b, yardstick, 2000, 2, false))
}

func BenchmarkSecondOrderOverFirst(b *testing.B) {
	for _, n := range []int{2, 3} {
		flags := fmt.Sprint(yardstick, " --dim ", n)
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			compare(b, iterations(b, flags+" --algorithm 5.1", 100, 1, false), iterations(b, flags, 100, 1, false))
		})
	}
}

func BenchmarkFormulaOverBuiltIn(b *testing.B) {
	compare(b, iterations(b, yardstick+" --objective 100*(y-x^2)^2+(1-x)^2 --x0 -1.2,1", 100, 1, false), iterations(b, yardstick, 100, 1, false))
}

// Ten times the dimension should cost 10 times as much with linear models, and 100 times with dense ones.
func BenchmarkTenTimesTheDimension(b *testing.B) {
	for _, c := range []struct {
		name, flags string
		n           int
	}{
		{"linear", "--model linear", 100}, {"linear", "--model linear", 1000},
		{"cauchy", "--model taylor", 50}, {"cg", "--model taylor --solver cg", 50},
	} {
		flags := func(n int) string { return fmt.Sprint(yardstick, " --iterations 200 ", c.flags, " --dim ", n) }
		b.Run(fmt.Sprint(c.name, "/n=", 10*c.n), func(b *testing.B) {
			compare(b, iterations(b, flags(10*c.n), 2, 1, false), iterations(b, flags(c.n), 20, 1, false))
		})
	}
}

// The unit here is a run of the sphere experiment at p = ½.
func BenchmarkLongHorizonOverShort(b *testing.B) {
	runs := func(horizon string) load {
		work := iterations(b, "--p 0.5 --iterations "+horizon, 100_000, 0, false)
		return func() int64 { work(); return 100_000 }
	}
	compare(b, runs("1000000000000"), runs("10000"))
}
