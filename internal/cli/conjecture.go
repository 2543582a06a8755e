package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/report"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/conjecture"
)

// valleyStudy is the experiment in which τ is known to cross, and the default of the study's flags.
func valleyStudy() experiment.Spec {
	s := experiment.Default()
	s.Algorithm, s.Problem, s.Bad, s.P = string(algo.Alg51), "valley", "sideways", 0.5
	s.Delta0, s.DeltaMax, s.Iterations = 0x1p-10, 1, 500
	return s
}

func conjectureCommand() command {
	return command{
		use: "conjecture [FILE.toml]", short: "Study Conjecture 5.1: evidence, a hunt for a counterexample, and an argument",
		long: "Study whether lim τ = 0 in Algorithm 5.1: gather evidence, hunt for late and frequent crossings\n" +
			"of τ from ε to 2ε, and test the steps of this project's argument. Nothing here is a proof.\n\n" +
			"With any flag of an experiment, from --problem on, the evidence and the hunt are about that one.",
		example: "  trustwalk conjecture --preset quick --problem monkey --bad hide --iterations 100 --out study",
		flags: func(f *flags) {
			f.addPreset()
			f.addSeed()
			f.add("epsilon", kindNumber, "0.05", "ε: a crossing takes τ from ε or less to more than 2ε")
			f.addWorkers()
			f.addOutput("trustwalk-conjecture")
			f.addSpec(valleyStudy(), except("algorithm", "tol", "no-stall", "past-floor", "no-skip", "eta3"))
		},
		plan: planConjecture,
	}
}

// study is the work and the JSON document of the conjecture command.
type study struct {
	header
	Seed     uint64         `json:"seed"`
	Epsilon  float64        `json:"epsilon"`
	Evidence []evidence     `json:"evidence"`
	Hunts    []huntResult   `json:"hunts"`
	Claims   []claimOutcome `json:"claims"`

	c       *call
	effort  float64
	advance func(int)
}

type evidence struct {
	Problem string  `json:"problem"`
	Bad     string  `json:"bad"`
	P       float64 `json:"p"`
	crossings
	// Late is the share of runs with τ > 2ε in the second half of the horizon.
	Late    share   `json:"above_in_second_half"`
	Sum     float64 `json:"sum_delta"`
	Squares float64 `json:"sum_delta_squared"`

	spec experiment.Spec
	all  conjecture.Evidence
}

type crossings struct {
	Runs       int64             `json:"runs"`
	Crossed    share             `json:"crossed"`
	Mean       float64           `json:"mean_crossings"`
	Lateness   float64           `json:"lateness"`
	Latest     conjecture.Record `json:"latest"`
	Busiest    conjecture.Record `json:"busiest"`
	Errors     int               `json:"errors"`
	FirstError string            `json:"first_error,omitempty"`
}

func crossingsOf(e conjecture.Evidence) crossings {
	return crossings{e.Crossed.N(), exactShare(e.Crossed.Heads, e.Crossed.N()), e.Crossings, e.Lateness, e.Latest, e.Busiest, e.Failed, errorText(e.Err)}
}

type huntResult struct {
	Problem string          `json:"problem"`
	Goal    conjecture.Goal `json:"goal"`
	// Found is the score on the search's own runs; Start and Best are on fresh ones.
	Found  float64   `json:"score_in_search"`
	Start  crossings `json:"start"`
	Best   crossings `json:"best"`
	Replay string    `json:"replay,omitempty"`

	spec  experiment.Spec
	worst conjecture.Record
}

// The standard amounts of work.
const (
	evidenceRuns   = 400
	huntCandidates = 120
	huntRuns       = 60
	huntFreshRuns  = 1000
)

func planConjecture(c *call) (func() error, error) {
	s := &study{header: headerOf("conjecture"), Seed: c.seed(), Epsilon: c.positive("epsilon"), c: c, effort: c.effort()}
	own := c.spec()
	own.Algorithm, own.Tol, own.PastFloor, own.NoSkip = string(algo.Alg51), 0, true, true
	if c.workers(); own.Iterations < 2 {
		c.check("iterations", fmt.Errorf("must be at least 2, not %d", own.Iterations))
	}
	if _, err := own.Setup(); err != nil || c.err != nil {
		return nil, err
	}
	targets, hunted := []experiment.Spec{own}, []experiment.Spec{own}
	if !c.hasSpec() {
		for _, other := range [][2]string{{"valley", "worst"}, {"staircase", "sideways"}, {"staircase", "invent"}, {"monkey", "sideways"}, {"monkey", "hide"}, {"saddle", "hide"}, {"xy2", "sideways"}} {
			own.Problem, own.Bad = other[0], other[1]
			if targets = append(targets, own); own.Problem == "monkey" {
				targets[len(targets)-1].X0 = []float64{0.01, 0.005} // where τ < ε
			}
		}
		own.Problem, own.Bad, own.Dim = "staircase", "sideways", 5
		hunted = append(hunted, own)
	}
	return func() error { return s.work(targets, hunted) }, c.claimFolder()
}

func (s *study) scaled(n int, power float64) int { return int(float64(n) * math.Pow(s.effort, power)) }

func (s *study) work(targets, hunted []experiment.Spec) error {
	c := s.c
	s.advance = c.progress(-1, "runs")
	for _, spec := range targets {
		ps := []float64{0.4, 0.5, 0.6, 0.9}
		if c.given("p") || !spec.Uses("p") {
			ps = []float64{spec.P}
		}
		for _, spec.P = range ps {
			if err := s.gather(spec); err != nil {
				return err
			}
		}
	}
	for _, spec := range hunted {
		for _, goal := range []conjecture.Goal{conjecture.Latest, conjecture.MostFrequent} {
			if err := s.hunt(spec, goal); err != nil {
				return err
			}
		}
	}
	claims := slices.DeleteFunc(theory.Claims(), func(claim theory.Claim) bool { return !strings.HasPrefix(claim.ID, "conjecture") })
	reports, err := theory.Verify(c.ctx, claims, theory.Options{Seed: s.Seed, Effort: s.effort, Workers: c.workers()})
	if err != nil {
		return err
	}
	s.Claims = c.outcomes(reports, recipe{"verify", []setting{{name: "preset", values: []string{c.name("preset")}}, {name: "seed", values: []string{fmt.Sprint(s.Seed)}}}})
	figures, err := s.figures()
	if err != nil {
		return err
	}
	return cmp.Or(publish(c, s, s.text(), func() report.Page { return s.page(figures) }), violations(s.Claims))
}

func nameOf(spec experiment.Spec) string { return cmp.Or(spec.Objective, spec.Problem) }

func (s *study) batch(spec experiment.Spec) (montecarlo.Batch, error) {
	setup, err := spec.Setup()
	return montecarlo.Batch{Setup: setup, Seed: s.Seed, Runs: s.scaled(evidenceRuns, 1), Workers: s.c.workers(), Progress: s.advance}, err
}

func (s *study) gather(spec experiment.Spec) error {
	batch, err := s.batch(spec)
	if err != nil {
		return err
	}
	e, err := conjecture.Gather(s.c.ctx, batch, s.Epsilon)
	if err != nil {
		return err
	}
	half, _ := slices.BinarySearch(e.K, spec.Iterations/2)
	last := len(e.K) - 1
	s.Evidence = append(s.Evidence, evidence{nameOf(spec), spec.Bad, spec.P, crossingsOf(e), exactShare(e.Above[half], e.Crossed.N()), e.Sum[last], e.Squares[last], spec, e})
	return nil
}

func (s *study) hunt(base experiment.Spec, goal conjecture.Goal) error {
	resolved, err := base.Resolved()
	if err != nil {
		return err
	}
	base.X0 = resolved.X0
	catch, err := conjecture.Hunt{
		Family: func(point []float64) (algo.Setup, error) {
			// Scaling x₀ may leave the domain of the user's function; keep the start then.
			if setup, err := conjecture.Vary(base, point).Setup(); err == nil {
				return setup, nil
			}
			return base.Setup()
		},
		Dim: 5 + len(base.X0), Goal: goal, Epsilon: s.Epsilon, Seed: s.Seed, Workers: s.c.workers(), Progress: s.advance,
		Candidates: s.scaled(huntCandidates, 0.5), Runs: s.scaled(huntRuns, 0.5), FreshRuns: s.scaled(huntFreshRuns, 1),
	}.Run(s.c.ctx)
	if err != nil {
		return err
	}
	h := huntResult{nameOf(base), goal, catch.Found, crossingsOf(catch.Start), crossingsOf(catch.Best), "", conjecture.Vary(base, catch.Point), catch.Best.Latest}
	if _, err := h.spec.Setup(); err != nil {
		h.spec = base
	}
	if goal == conjecture.MostFrequent {
		h.worst = catch.Best.Busiest
	}
	if h.worst.Crossings > 0 {
		h.Replay = trace.Replay(h.spec.Flags(), s.Seed, h.worst.Run, "--out", "worst-path")
	}
	s.Hunts = append(s.Hunts, h)
	return nil
}
