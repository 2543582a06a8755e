package engine

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func fastPaths() claim.Claim {
	return claim.Claim{
		ID:        "fast-paths",
		Title:     "A sweep's runs are those of the watched loop",
		Predicted: "same to the bit",
		Statement: `
			A run that nothing watches, as in a sweep, ends in the same state to the last bit as that run does when
			each of its iterations is recorded. That is so with and without bands over $k$, and a summary counts each
			run once, under its own status.`,
		Method: `
			Each run is made three times: watched, bare, and for a summary with bands. The scenarios cover the parts that
			have a faster loop, and a pass needs the watched runs to have taken every branch of an iteration and to have
			ended in every way.`,
		Check: checkFastPaths,
	}
}

// The branches of an iteration.
const (
	goodRejected = "a good step is rejected"
	badAccepted  = "a bad step is accepted"
	noStep       = "no decrease is predicted"
	interior     = "the step is interior"
	grown        = "δ grows"
	capped       = "δ is capped"
	keptByRho    = "δ is kept for a middling ρ"
	keptByTest   = "δ is kept by the radius test"
	shrunk       = "δ shrinks after a success"
	curved       = "the model has negative curvature"
	veryDeep     = "δ is below 10⁻⁴⁰"
)

func checkFastPaths(e *claim.Env) claim.Finding {
	var f claim.Finding
	met := branches{}
	for _, s := range suite.Cross(e, "--iterations 500", []string{
		"--problem sphere",
		"--problem sphere --dim 7 --x0 90,80,70,60,50,40,30 --delta-max 5 --bad zero --gamma 1.5",
		"--dim 1 --x0 48 --algorithm 4.1 --eta0 0.5 --eta1 0.75 --eta2 2 --eta3 1 --tol 0",
		"--problem rosenbrock --model taylor --tol 0",
		"--problem quadratic --dim 3 --model taylor --algorithm 4.1 --bad zero --eta2 30",
		"--problem rastrigin --eta0 0.05 --eta1 0.6 --gamma-inc 3 --gamma-dec 0.6 --delta-max 2 --tol 0",
		"--problem pendulums --dim 3 --model taylor --delta0 1e-25 --no-stall",
		"--problem hill --algorithm 4.1 --eta2 0.1 --eta3 0.01 --tol 0.01",
		"--algorithm 5.1 --problem rosenbrock --eta2 0.2 --tol 1e-3",
		"--algorithm 5.1 --problem monkey --bad zero --tol 0",
		"--problem well --model taylor --solver cg --noise 0.5 --bad random --coin bursty",
	}, 0.3, 0.5, 0.8) {
		all := compareWithWatched(e, s, met)
		f.Add(all.row(s.Name, "the three runs are the same"))
	}
	f.Add(met.row(goodRejected, badAccepted, noStep, interior, grown, capped, keptByRho, keptByTest, shrunk, curved,
		veryDeep, string(algo.Converged), string(algo.Censored), string(algo.Stalled), string(algo.PrecisionExhausted)))
	f.Measured = summary(f)
	f.Power = "One run that differed in one bit, or in one toss of the coin, would have been found."
	return f
}

func compareWithWatched(e *claim.Env, s claim.Scenario, met branches) cases {
	const runs = 60
	// The watched runs are those of the setup as declared, on which the other claims are judged.
	declared := e.Batch(s, runs)
	declared.Setup = s.Setup
	declared.Setup.Skip = algo.NoSkip
	c := claim.ConstantsOf(s.Setup)
	var watched []algo.Result
	ends := map[algo.Status]int64{}
	watch(e, declared, func() *branchCounter { return &branchCounter{c: &c, met: branches{}} },
		func(_ int, counter *branchCounter, r algo.Result) {
			met.add(counter.met)
			met[string(r.Status)]++
			ends[r.Status]++
			watched = append(watched, r)
		})

	var all cases
	compare := func(run int, r algo.Result) {
		all.expect(run < len(watched) && sameResult(r, watched[run]), func() string {
			return fmt.Sprintf("run %d is %s when nothing watches it, and not so when something does", run, describe(r))
		})
	}
	for run, r := range results(e, e.Batch(s, runs)) {
		compare(run, r)
	}
	counted := e.Summarize(s, runs, montecarlo.Options{Bands: true, Each: compare})
	for _, status := range slices.Sorted(maps.Keys(ends)) {
		all.expect(counted.Count(status) == ends[status], func() string {
			return fmt.Sprintf("the summary counts %d runs as %s, not %d", counted.Count(status), status, ends[status])
		})
	}
	return all
}

// branchCounter notes the branches that the iterations of a run take.
type branchCounter struct {
	c       *claim.Constants
	met     branches
	offered recompute.Spectrum
}

func (b *branchCounter) Observe(it *algo.Iteration) {
	note := func(branch string, taken bool) {
		if taken {
			b.met[branch]++
		}
	}
	note(goodRejected, it.Coin == model.Heads && !it.Accepted)
	note(noStep, math.IsNaN(it.Rho))
	note(veryDeep, it.Radius.Below(1e-40))
	if !it.Accepted {
		return
	}
	same := it.NextRadius == it.Radius
	atCap := it.NextRadius == wide.Of(b.c.DeltaMax)
	note(badAccepted, it.Coin == model.Tails)
	note(interior, it.Step.Length.Less(it.Radius))
	note(grown, it.Radius.Less(it.NextRadius) && !atCap)
	note(capped, atCap && it.Radius.Scale(b.c.Grow).Exceeds(b.c.DeltaMax))
	note(keptByRho, same && it.Rho < b.c.Eta1)
	note(keptByTest, same && !atCap && it.Rho >= b.c.Eta1)
	note(shrunk, it.NextRadius.Less(it.Radius))
	if b.c.SecondOrder() {
		least, _ := b.offered.Of(it.Model.H)
		note(curved, least < 0)
	}
}
