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

// watched is the load of runs that show each iteration to an observer, and so take the general loop.
func watched(b *testing.B, flags string, runs int) load {
	runner, err := algo.NewRunner(setupOf(b, flags))
	require.NoError(b, err)
	var seed uint64
	return func() (units int64) {
		seed++
		for run := range runs {
			result, err := runner.Run(b.Context(), seed, run, func(*algo.Iteration) {})
			require.NoError(b, err)
			units += result.Iterations
		}
		return units
	}
}

var sink float64

// handWritten is the load of the yardstick's runs in the hand-written loop, at the given p.
func handWritten(p float64, runs int) load {
	coin := rand.NewPCG(1, 2)
	return func() int64 {
		for range runs {
			sink, _ = byHand(coin, p, 2000)
		}
		return int64(runs) * 2000
	}
}

// cost does the work once, and returns the nanoseconds that a unit took.
func cost(work load) float64 {
	start := time.Now()
	units := work()
	return float64(time.Since(start)) / float64(units)
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// compare runs two loads in turn, so that both meet the same machine, and reports the medians
// of their costs in nanoseconds a unit and of the ratio of these.
func compare(b *testing.B, measured, base load) {
	var costs, baseCosts, ratios []float64
	for b.Loop() {
		own, other := cost(measured), cost(base)
		costs = append(costs, own)
		baseCosts = append(baseCosts, other)
		ratios = append(ratios, own/other)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(costs), "ns")
	b.ReportMetric(median(baseCosts), "base-ns")
	b.ReportMetric(median(ratios), "ratio")
}

func BenchmarkEngineOverHandWritten(b *testing.B) {
	b.Run("plain", func(b *testing.B) {
		compare(b, iterations(b, yardstick, 500, 1, false), handWritten(0.75, 500))
	})
	b.Run("with-bands", func(b *testing.B) {
		compare(b, iterations(b, yardstick, 500, 1, true), handWritten(0.75, 500))
	})
}

func BenchmarkGeneralLoopOverHandWritten(b *testing.B) {
	for _, flags := range []string{
		"--model taylor", "--model linear", "--noise 0.5", "--algorithm 5.1", "--solver cg", "--solver exact",
		"--estimates gaussian --estimate-error 1e-9",
	} {
		b.Run(strings.TrimPrefix(flags, "--"), func(b *testing.B) {
			compare(b, watched(b, yardstick+" "+flags, 5), handWritten(0.75, 5))
		})
	}
}

func choicesOf(b *testing.B, parameter string) []experiment.Choice {
	all := experiment.Parameters()
	i := slices.IndexFunc(all, func(p experiment.Parameter) bool { return p.Name == parameter })
	require.GreaterOrEqual(b, i, 0)
	return all[i].Choices
}

// A lower p calls on the adversary more often. The hand-written loop runs at the same p.
func BenchmarkEachAdversaryAndCoinOverHandWritten(b *testing.B) {
	for _, p := range []float64{0.75, 0.6, 0.5} {
		b.Run(fmt.Sprint("p=", p), func(b *testing.B) { compareEachAdversaryAndCoin(b, p) })
	}
}

// compareEachAdversaryAndCoin prints the general loop's ratio to the hand-written one for each combination, and reports
// the median and the worst of them. The slices of work are short, so that few of them are interrupted.
func compareEachAdversaryAndCoin(b *testing.B, p float64) {
	const runs, slicesInARound = 2, 5
	adversaries, coins := choicesOf(b, "bad"), choicesOf(b, "coin")
	var loads []load
	for _, bad := range adversaries {
		for _, coin := range coins {
			flags := fmt.Sprintf("%s --p %g --bad %s --coin %s", yardstick, p, bad.Name, coin.Name)
			loads = append(loads, watched(b, flags, runs))
		}
	}
	base := handWritten(p, runs)
	ratios := make([][]float64, len(loads))
	for b.Loop() {
		for i, work := range loads {
			for range slicesInARound {
				ratios[i] = append(ratios[i], cost(work)/cost(base))
			}
		}
	}

	medians := make([]float64, len(loads))
	table := fmt.Sprintf("%-12s", "")
	for _, coin := range coins {
		table += fmt.Sprintf("%15s", coin.Name)
	}
	for i := range loads {
		if i%len(coins) == 0 {
			table += fmt.Sprintf("\n%-12s", adversaries[i/len(coins)].Name)
		}
		medians[i] = median(ratios[i])
		table += fmt.Sprintf("%15.1f", medians[i])
	}
	fmt.Println(table) // The log of a benchmark would be cut to ten lines.
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(medians), "median-ratio")
	b.ReportMetric(slices.Max(medians), "worst-ratio")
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
