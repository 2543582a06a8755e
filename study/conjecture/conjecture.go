// Package conjecture reports on Conjecture 5.1, that lim τ = 0 in Algorithm 5.1. It gives this project's proof, tests
// its hypotheses and steps, shows the three regimes of p, gathers evidence, and hunts for a counterexample.
package conjecture

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/verify"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/conjecture"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Takes reports whether a parameter of an experiment can be given. The study runs Algorithm 5.1, which has no η₃,
// with exact values, and only the horizon ends its runs.
func Takes(p experiment.Parameter) bool {
	if p.Group == experiment.OfStopping {
		return p.Name == "iterations"
	}
	return p.Group != experiment.OfEstimates && p.Name != "algorithm" && p.Name != "eta3"
}

// DefaultSpec returns the experiment in which τ is known to cross.
func DefaultSpec() experiment.Spec {
	s := experiment.Default()
	s.Algorithm = string(algo.Alg51)
	s.Problem = "valley"
	s.Bad = "sideways"
	s.P = 0.5
	s.Delta0 = 0x1p-10
	s.DeltaMax = 1
	s.Iterations = 500
	return s
}

// Request describes a study. The zero value is the standard one, with seed 0.
type Request struct {
	// Spec, if not nil, is the one experiment that the evidence and the hunts are about.
	Spec *experiment.Spec
	// Ps are the values of p at which evidence is gathered. The default is 0.4, 0.5, 0.6 and 0.9.
	Ps []float64
	// Epsilon is ε: a crossing takes τ from ε or less to more than 2ε. The default is 0.05.
	Epsilon float64
	Seed    uint64
	Preset  study.Preset
	study.Options
}

// Result has a field for each part of the study.
type Result struct {
	Seed     uint64     `json:"seed"`
	Epsilon  float64    `json:"epsilon"`
	Evidence []Evidence `json:"evidence"`
	Hunts    []Hunt     `json:"hunts"`
	// Claims are the conjecture and the parts of its proofs.
	Claims []verify.Outcome `json:"claims"`
	// Hypotheses are those of the machine-checked proof.
	Hypotheses []Hypothesis `json:"hypotheses"`
	// Swings has the runs on the ramp, and Phases the phase diagram. Both are nil if the request has a Spec.
	Swings []Evidence `json:"swings,omitempty"`
	Phases []Phase    `json:"phases,omitempty"`

	// others are the paper's claims among the hypotheses.
	others  []verify.Outcome
	regimes regimes
	// ownRule is set if the evidence and the hunts have a rule other than the algorithm's.
	ownRule bool
	// figures are those of the evidence.
	figures []figure.Figure
}

// checked returns all the claims that the study checked.
func (r *Result) checked() *verify.Result {
	return &verify.Result{Claims: slices.Concat(r.others, r.Claims)}
}

// Err returns an error that names the first hypothesis or step that was violated, if there is one.
func (r *Result) Err() error { return r.checked().Err() }

// base returns the request's experiment, or the default one, as the study runs it.
func (r Request) base() experiment.Spec {
	spec := DefaultSpec()
	if r.Spec != nil {
		spec = *r.Spec
	}
	spec.Algorithm = string(algo.Alg51)
	spec.Tol = 0
	spec.PastFloor = true
	spec.NoSkip = true
	return spec
}

// Validate reports what is wrong with the request, without making a run.
func (r Request) Validate() error {
	spec := r.base()
	if spec.Iterations < 2 {
		return study.SettingError{Name: "iterations", Err: fmt.Errorf("must be at least 2, not %d", spec.Iterations)}
	}
	_, errPreset := r.Preset.Effort()
	_, errSpec := spec.Setup()
	return cmp.Or(errPreset, errSpec)
}

// experiments returns those on which evidence is gathered, and those around which the hunts search.
func (r Request) experiments() (watched, hunted []experiment.Spec) {
	base := r.base()
	if r.Spec != nil {
		return []experiment.Spec{base}, []experiment.Spec{base}
	}
	against := func(problem, bad string, x0 ...float64) experiment.Spec {
		spec := base
		spec.Problem = problem
		spec.Bad = bad
		spec.X0 = x0
		return spec
	}
	watched = []experiment.Spec{
		base,
		against("valley", "worst"),
		against("staircase", "sideways"),
		against("staircase", "invent"),
		against("monkey", "sideways", 0.01, 0.005), // This start has τ < ε.
		against("monkey", "hide", 0.01, 0.005),
		against("saddle", "hide"),
		against("xy2", "sideways"),
	}
	stairs := against("staircase", "sideways")
	stairs.Dim = 5
	return watched, []experiment.Spec{base, stairs, onRamp(0.1, 2, 80_000), onRamp(0.4, 2, 80_000)}
}

// work is a study under way.
type work struct {
	Request
	effort  float64
	advance func(runs int)
}

// amounts are the standard amounts of work on one experiment.
type amounts struct {
	evidenceRuns                      int
	candidates, searchRuns, freshRuns int
}

// amountsFor gives the throttle few runs, because it takes thousands of iterations for each swing.
func amountsFor(spec experiment.Spec) amounts {
	if spec.Uses("throttle") {
		return amounts{evidenceRuns: 12, candidates: 40, searchRuns: 4, freshRuns: 20}
	}
	return amounts{evidenceRuns: 400, candidates: 120, searchRuns: 60, freshRuns: 1000}
}

// scaled returns a standard amount of work times a power of the effort.
func (w work) scaled(n int, power float64) int { return int(float64(n) * math.Pow(w.effort, power)) }

// Run carries out the study. A violated step is no error here; see [Result.Err].
func Run(ctx context.Context, r Request) (*Result, error) {
	err := r.Validate()
	if err != nil {
		return nil, err
	}
	r.Epsilon = cmp.Or(r.Epsilon, 0.05)
	effort, _ := r.Preset.Effort() // It has been validated.
	w := work{Request: r, effort: effort, advance: r.Begin(-1, "runs")}
	watched, hunted := r.experiments()
	result := &Result{Seed: r.Seed, Epsilon: r.Epsilon}
	setup, _ := r.base().Setup() // It has been validated.
	result.ownRule = setup.Method.Rule != nil
	result.Evidence, err = w.gatherAll(ctx, watched)
	if err != nil {
		return nil, err
	}
	result.figures, err = w.evidenceFigures(ctx, result.Evidence)
	if err != nil {
		return nil, err
	}
	result.Hunts, err = w.huntAll(ctx, hunted)
	if err != nil {
		return nil, err
	}
	if r.Spec == nil {
		err = w.studyRegimes(ctx, result)
		if err != nil {
			return nil, err
		}
	}
	err = w.checkClaims(ctx, result)
	if err != nil {
		return nil, err
	}
	return result, nil
}

// checkClaims adds the conjecture's own claims and the hypotheses of its proof.
func (w work) checkClaims(ctx context.Context, result *Result) error {
	own := conjecture.Claims().Name
	claims := slices.DeleteFunc(theory.Claims(), func(c theory.Claim) bool { return c.Group != own && !isHypothesis(c.ID) })
	checked, err := verify.Run(ctx, verify.Request{
		Claims:  claims,
		Seed:    w.Seed,
		Preset:  w.Preset,
		Options: study.Options{Workers: w.Workers},
	})
	if err != nil {
		return err
	}
	for _, o := range checked.Claims {
		if o.Group == own {
			result.Claims = append(result.Claims, o)
		} else {
			result.others = append(result.others, o)
		}
	}
	result.Hypotheses = judged(checked.Claims)
	return nil
}
