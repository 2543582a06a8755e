package own

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// These are properties of the paper's rule that its proofs use. They are weighed only for a rule of one's own.
const (
	ruleDescends claim.Assumption = "rule-descends"
	ruleFactors  claim.Assumption = "rule-factors"
	ruleGuards   claim.Assumption = "rule-guards"
)

// coreNeeds lists the claims whose monitor checks only the core of a proof, with what the rest of it asks of the rule.
var coreNeeds = map[string][]claim.Assumption{
	"lemma-3.1": {ruleDescends, ruleFactors},
	"lemma-5.4": {ruleDescends, ruleFactors},
	"lemma-4.2": {ruleDescends, ruleFactors, ruleGuards},
}

// The pilot of a rule has this many runs of this length, from the user's radius and again from a tiny one.
// A rule can change with k, so one more run goes on to the user's horizon, or to longestHabit.
const (
	habitRuns    = 20
	habitHorizon = 200
	longestHabit = 100_000
	tinyRadius   = 1e-100
)

// habits is what a rule was seen to do in a few runs.
type habits struct {
	c claim.Constants
	// exceptions has the first exception to each property of the paper's rule.
	exceptions map[claim.Assumption]string
	// heads and tails are the least factors by which the rule multiplied a tiny radius after each side of the coin.
	heads, tails float64
	offered      recompute.Spectrum
}

func habitsOf(ctx context.Context, s algo.Setup) (*habits, error) {
	h := &habits{
		c:          claim.ConstantsOf(s),
		exceptions: map[claim.Assumption]string{},
		heads:      math.Inf(1),
		tails:      math.Inf(1),
	}
	long := s
	long.Stop = algo.Stop{Iterations: min(s.Stop.Iterations, longestHabit)}
	s.Stop = algo.Stop{Iterations: habitHorizon, Tol: s.Stop.Tol}
	for _, s.Method.Delta0 = range []float64{h.c.Delta0, min(h.c.Delta0, tinyRadius)} {
		runner, err := algo.NewRunner(s)
		for run := 0; run < habitRuns && err == nil; run++ {
			_, err = runner.Run(ctx, 0, run, h.observe)
		}
		if err != nil {
			return nil, err
		}
	}
	// This run may come so near a minimizer that a tiny radius is too large, so it says nothing of the factors.
	runner, err := algo.NewRunner(long)
	if err == nil {
		_, err = runner.Run(ctx, 0, habitRuns, h.noteExceptions)
	}
	return h, err
}

func (h *habits) observe(it *algo.Iteration) {
	factor := it.NextRadius.Div(it.Radius).Float64()
	if it.Radius.Below(math.Sqrt(tinyRadius)) && it.Coin == model.Heads {
		h.heads = min(h.heads, factor)
	} else if it.Radius.Below(math.Sqrt(tinyRadius)) {
		h.tails = min(h.tails, factor)
	}
	h.noteExceptions(it)
}

func (h *habits) noteExceptions(it *algo.Iteration) {
	const loose = 1 + claim.Rounding
	factor := it.NextRadius.Div(it.Radius).Float64()
	noise := recompute.DecreaseNoise(it.At.Grad, it.At.Hessian(), it.Step.Length)
	if it.Accepted && it.Actual.Add(noise).Below(0) {
		h.note(ruleDescends, "it accepted a step that raised f by %.3g", it.Actual.Neg().Float64())
	}
	shrinks := it.NextRadius.Less(it.Radius)
	if factor > h.c.Grow*loose || shrinks && factor > h.c.Shrink*loose {
		h.note(ruleFactors, "it multiplied δ by %.6g", factor)
	}
	measure, _ := h.offered.ModelMeasure(&h.c, it)
	switch {
	case shrinks:
	case !it.Accepted || !(it.Rho >= h.c.Eta0):
		h.note(ruleGuards, "it did not shrink δ after a step that failed, with ρ = %.3g", it.Rho)
	case it.Radius.Scale(h.c.Eta3).Exceeds(measure * loose):
		h.note(ruleGuards, "it did not shrink a δ of %.3g beside a measure of %.3g", it.Radius.Float64(), measure)
	}
}

func (h *habits) note(property claim.Assumption, format string, values ...any) {
	if h.exceptions[property] == "" {
		h.exceptions[property] = fmt.Sprintf(format, values...)
	}
}

// evidence says how each property of the paper's rule stands for this one.
func (h *habits) evidence() []Evidence {
	all := []Evidence{
		{Assumption: ruleDescends, Statement: "the rule accepts no step that raises f"},
		{Assumption: ruleFactors, Statement: "the rule grows δ no faster than the paper's, and shrinks it no slower"},
		{Assumption: ruleGuards, Statement: "the rule shrinks δ wherever the paper's does"},
	}
	for i, e := range all {
		all[i].Standing = Supported
		all[i].Detail = fmt.Sprintf("%d short runs and a whole one had no exception", 2*habitRuns)
		if exception := h.exceptions[e.Assumption]; exception != "" {
			all[i].Standing = Fails
			all[i].Detail = exception
		}
	}
	return all
}

// withWalk returns the setup with the rule's own factors declared in place of the paper's. That changes no run, but
// the threshold and the walk that the runs are held against. It reports false if the rule has no such factors.
func (h *habits) withWalk(s algo.Setup) (algo.Setup, bool) {
	const greatestFactor = 1000
	differs := func(a, b float64) bool { return math.Abs(a/b-1) > claim.Rounding }
	if !math.IsInf(h.heads, 1) && differs(h.heads, s.Method.Grow) {
		if !(h.heads > 1 && h.heads <= greatestFactor) {
			return s, false
		}
		s.Method.Grow = h.heads
	}
	if h.tails < 1 && differs(h.tails, s.Method.Shrink) {
		s.Method.Shrink = h.tails
	}
	return s, s.Method.Shrink >= 1.0/greatestFactor
}

// weighProbability is the function of that name for a rule of one's own, which has a threshold of its own.
func (h *habits) weighProbability(s algo.Setup) finding {
	walking, ok := h.withWalk(s)
	if !ok {
		return Unknown.because("the rule does not grow and shrink a tiny radius by moderate factors, so its threshold " +
			"is not known; the threshold command measures it")
	}
	found := weighProbability(walking)
	if found.standing == Known {
		found.standing = Supported
	}
	c := claim.ConstantsOf(walking)
	if found.standing == Supported || c.P > 0 && belowThreshold(&c) {
		found.detail += fmt.Sprintf(" for the factors %.4g and %.4g, the least that the rule was seen to apply to a tiny radius",
			c.Grow, c.Shrink)
	}
	return found
}

// onEvidence returns the evidence on one assumption, and whether there is any.
func onEvidence(evidence []Evidence, a claim.Assumption) (Evidence, bool) {
	i := slices.IndexFunc(evidence, func(e Evidence) bool { return e.Assumption == a })
	if i < 0 {
		return Evidence{}, false
	}
	return evidence[i], true
}

// ruleObjection returns the reason why a verdict says nothing under a rule of one's own, or "" if it stands.
func ruleObjection(c claim.Claim, v claim.Verdict, evidence []Evidence) string {
	descends, ownRule := onEvidence(evidence, ruleDescends)
	if !ownRule || !isBuiltIn(c) {
		return ""
	}
	if v != claim.Violated {
		for _, need := range coreNeeds[c.ID] {
			e, _ := onEvidence(evidence, need)
			if v == claim.Holds && e.Standing == Fails {
				return fmt.Sprintf("the core of its proof holds, but the rest needs that %s, and %s", e.Statement, e.Detail)
			}
		}
		return ""
	}
	needsLevelSet := slices.Contains(c.Assumes, claim.LipschitzGradient) || slices.Contains(c.Assumes, claim.LipschitzHessian)
	switch {
	case strings.HasPrefix(c.ID, "algorithm-"):
		return anotherRule
	case slices.Contains(c.Assumes, claim.ProbablyAccurate):
		return "its proof does not carry over to your rule, since the runs do not follow its walk or its swings. " +
			"That does not refute the limit; the threshold command finds the rule's critical p"
	case needsLevelSet && descends.Standing == Fails:
		return "it failed, but its constants hold only near the level set of x₀, which your rule can leave: " + descends.Detail
	}
	return ""
}

// anotherRule is the reason why the description of an algorithm is not violated by a rule of one's own.
const anotherRule = "it does not apply: it describes the paper's rule, and yours decides otherwise"

// doesNotSurvive begins the reason for a violation under a rule of one's own.
const doesNotSurvive = "as the paper states it, with the paper's constants, it does not survive your rule; "

// isBuiltIn reports whether a claim is one of this module's, which are made for the paper's rule.
func isBuiltIn(c claim.Claim) bool { return c.Group != "" && c.Group != "own" }
