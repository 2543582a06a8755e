package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func jumps() claim.Claim {
	return claim.Claim{
		ID:        "jumps",
		Title:     "A jump over a deep excursion has the exact law",
		Predicted: "binomial law",
		Statement: `
			A sweep makes $n$ iterations at once only where no step among them could move $x$ and $δ$ stays below $b$.
			The number $h$ of good models among them is binomial with the chance $p$, and the radius is multiplied by
			$γ_inc^h·γ_dec^(n−h)$. Filled in with real iterations, the jump gives the same run.`,
		RestsOn: []string{"coupling", "coupling-5.1"},
		Method: `
			Each jump is checked for where it starts and lands. The number of good models is tested on both sides,
			against $p$ over all tosses, and against three quantiles of the exact binomial law, for short jumps and for
			jumps of up to $10⁹$ iterations apart. Runs with short jumps are also made again with each one filled in.`,
		Check: checkJumps,
	}
}

func checkJumps(e *claim.Env) claim.Finding {
	short := suite.Cross(e, "--iterations 1500 --delta0 1e-40", []string{
		"--problem sphere",
		"--problem rosenbrock --algorithm 4.1 --model taylor --solver exact --bad zero --gamma-inc 1.5 --gamma-dec 0.7",
		"--algorithm 5.1 --problem saddle --x0 1,1 --bad worst",
	}, 0.47, 0.52)
	long := suite.Cross(e, "--iterations 10000000000 --no-stall --delta0 1e-100", []string{"--problem sphere"}, 0.1, 0.45)
	alpha := e.Alpha((1 + len(quantiles)) * (len(short) + len(long)))

	var f claim.Finding
	for _, s := range slices.Concat(short, long) {
		batch := e.Batch(s, 800)
		batch.Setup.Skip = algo.Jump
		c := claim.ConstantsOf(s.Setup)
		var landings cases
		var ends []algo.Result
		gaveUp := false
		draws := newBinomialDraws(c.P)
		watch(e, batch, func() *jumpWatcher { return &jumpWatcher{c: &c} }, func(_ int, w *jumpWatcher, r algo.Result) {
			landings.add(w.landings)
			ends = append(ends, r)
			gaveUp = gaveUp || w.Finished()
			for _, draw := range w.draws {
				draws.observe(draw)
			}
		})
		if gaveUp || draws.tosses.N() == 0 {
			f.Add(claim.Row{Scenario: s.Name, Predicted: "deep runs jump", Measured: "they did not", Verdict: claim.Inconclusive})
			continue
		}
		// Jumps are to be the same whether or not anything watches them, and whether or not they are filled in.
		landings.add(sameRuns(e, batch, algo.Jump, ends))
		if c.Horizon < 1e4 {
			batch.Runs = (batch.Runs + 7) / 8
			landings.add(sameRuns(e, batch, algo.Retrace, ends))
		}
		f.Add(landings.row(s.Name, "each jump starts and lands where it may"))
		for _, row := range draws.rows(e, s.Name, alpha) {
			f.Add(row)
		}
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Power = "One jump that landed wrongly would have been found. " + stats.EqualityPower(f.Rows)
	return f
}

// sameRuns makes a batch again with the given way of skipping, and compares its results with earlier ones.
func sameRuns(e *claim.Env, b montecarlo.Batch, skip algo.Skip, want []algo.Result) cases {
	var all cases
	b.Setup.Skip = skip
	e.Do(func(ctx context.Context) (runs, iterations int64, err error) {
		err = montecarlo.Results(ctx, b, func(run int, r algo.Result) {
			all.expect(run < len(want) && sameResult(r, want[run]), func() string {
				return fmt.Sprintf("run %d is %s when it is made again, unwatched or with its jumps filled in", run, describe(r))
			})
		})
		return all.checked, 0, err
	})
	return all
}

// jumpWatcher checks the jumps of one run, and keeps their draws.
type jumpWatcher struct {
	c       *claim.Constants
	k, walk int64
	// singles counts the iterations that were made one by one.
	singles  int
	landings cases
	draws    []binomialDraw
}

func (w *jumpWatcher) Observe(it *algo.Iteration) {
	n, gain := it.Skipped, it.Walk-w.walk
	inSequence := it.K == w.k
	w.k = it.K + max(n, 1)
	w.walk = it.Walk
	if !inSequence {
		w.landings.expect(false, func() string { return fmt.Sprintf("iteration %d does not follow the one before", it.K) })
	}
	if n == 0 {
		w.singles++
		return
	}
	draw := binomialDraw{tosses: n, heads: (n + gain) / 2}
	w.draws = append(w.draws, draw)
	up, down := math.Log(w.c.Grow), math.Log(w.c.Shrink)
	want := it.Radius.Log() + float64(draw.heads)*up + float64(n-draw.heads)*down
	possible := (n+gain)%2 == 0 && -n <= gain && gain <= n
	landed := possible && math.Abs(it.NextRadius.Log()-want) <= 1e-9+1e-13*math.Abs(want)
	w.landings.expect(landed && slices.Equal(it.At.X, it.Next.X), func() string {
		return fmt.Sprintf("the jump of %d at iteration %d moves W by %d and δ from %v to %v", n, it.K, gain, it.Radius, it.NextRadius)
	})
	// The last iteration of the jump has this radius if all before it were good.
	highest := wide.Exp(it.Radius.Log() + float64(n-1)*up)
	w.landings.expect(highest.Below(w.c.B(recompute.ResolvedMeasure(w.c, it))) && !canMove(it.At.X, highest), func() string {
		return fmt.Sprintf("the jump of %d at iteration %d could reach δ = %v, where a step matters", n, it.K, highest)
	})
}

// Finished gives up on a run that does not jump, since it would never reach a horizon of 10¹⁰.
func (w *jumpWatcher) Finished() bool { return w.singles > 5000 }

// canMove reports whether a step of the given length could change a coordinate of x.
func canMove(x []float64, length wide.Float) bool {
	step := length.Float64()
	return slices.ContainsFunc(x, func(v float64) bool { return v+step != v || v-step != v })
}
