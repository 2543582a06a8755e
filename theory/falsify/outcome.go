package falsify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Outcome is what a hunt found.
type Outcome struct {
	// Report has a row for each problem. Its Runs is the number of setups, and leaves out those of the shrinking.
	claim.Report
	// Searched names the parameters that were varied.
	Searched []string
	// Undecided counts the steps that are no cases, because rounding or an unknown variable left them open.
	Undecided int64
	// Closest is the largest share of the bound that a case used without exceeding it.
	Closest float64
	// Spec and Run are those of the counterexample or, if there is none, of the closest case. Spec is nil if no
	// step was a case.
	Spec *experiment.Spec
	Run  int
	// X is the iterate at which the counterexample's step begins, and Values has the variables of that step.
	X      []float64
	Values []Value
}

// count adds up trials.
type count struct {
	setups, iterations, cases, undecided, violations int64
	use                                              float64
}

func (c *count) add(t trial) {
	c.setups++
	c.iterations += t.iterations
	c.cases += t.cases
	c.undecided += t.undecided
	c.use = max(c.use, t.use)
	if t.violated() {
		c.violations++
	}
}

func (c *count) summary() string {
	switch {
	case c.violations > 0:
		return fmt.Sprintf("fails in %d of %d setups", c.violations, c.setups)
	case c.cases == 0:
		return "no case"
	case c.use == 0:
		return "no exception"
	case c.use < 0.001:
		return "under 0.1 % of bound"
	}
	return fmt.Sprintf("%g %% of bound", math.Floor(1000*c.use+1e-6)/10)
}

// logbook is what a search has seen.
type logbook struct {
	total     count
	work      float64
	problems  []string
	byProblem []count
	// uses has the closest case of each setup, in order.
	uses []float64
	// closest is the trial with the closest case, and failed the first whose run ended in an error.
	closest, failed *trial
	// doubted is the first trial that failed only with estimated constants.
	doubted *trial
	// unsettled is the first trial with a step that may well be a counterexample.
	unsettled *trial
	// unknown names a constant that some setup lacked. objection is why a violation did not count.
	unknown, objection string
}

func (l *logbook) add(t trial) {
	if t.invalid != nil {
		return
	}
	name := cmp.Or(t.spec.Objective, t.spec.Problem)
	if !slices.Contains(l.problems, name) {
		l.problems = append(l.problems, name)
		l.byProblem = append(l.byProblem, count{})
	}
	l.byProblem[slices.Index(l.problems, name)].add(t)
	l.total.add(t)
	l.work += t.work
	l.uses = append(l.uses, t.use)
	l.unknown = cmp.Or(l.unknown, t.unknown)
	if t.cases > 0 && (l.closest == nil || t.use > l.closest.use) {
		l.closest = &t
	}
	if t.failure != nil && l.failed == nil {
		l.failed = &t
	}
	if t.failsWithEstimates && l.doubted == nil {
		l.doubted = &t
	}
	if t.doubt != "" && l.unsettled == nil {
		l.unsettled = &t
	}
}

// outcome returns the counts of the search, with the given verdict.
func (h *hunt) outcome(verdict claim.Verdict, reason string) *Outcome {
	total := h.log.total
	o := &Outcome{Searched: h.space.searched(), Undecided: total.undecided, Closest: total.use}
	o.Claim = h.Claim
	o.Finding = claim.Finding{
		Verdict:    verdict,
		Reason:     reason,
		Measured:   total.summary(),
		Checked:    total.cases,
		Runs:       total.setups,
		Iterations: total.iterations,
		Power:      "A search can find a counterexample, but cannot show that there is none.",
	}
	for i, c := range h.log.byProblem {
		row := claim.Row{Scenario: h.log.problems[i], Predicted: "no violation", Measured: c.summary(), Checked: c.cases}
		if c.violations > 0 || c.cases > 0 && verdict == claim.Holds {
			row.Verdict = verdict
		}
		o.Rows = append(o.Rows, row)
	}
	return o
}

func (s *space) searched() []string {
	names := []string{}
	if slices.ContainsFunc(s.shapes, func(h shape) bool { return h.problem != s.shapes[0].problem }) {
		names = append(names, "problem")
	}
	if len(s.shapes[0].start) != len(s.shapes[len(s.shapes)-1].start) {
		names = append(names, "dim")
	}
	if s.free("x0") {
		names = append(names, "x0")
	}
	for _, k := range s.knobs {
		names = append(names, k.Name)
	}
	return names
}

// survived returns the outcome of a hunt that found no counterexample.
func (h *hunt) survived(ctx context.Context) (*Outcome, error) {
	reason := h.doubt()
	closest := h.log.closest
	if reason == "" {
		var err error
		reason, err = h.objection(ctx, closest.candidate, claim.Holds)
		if err != nil {
			return nil, err
		}
	}
	verdict := claim.Holds
	if reason != "" {
		verdict = claim.Inconclusive
	}
	o := h.outcome(verdict, reason)
	if closest != nil {
		o.Spec = &closest.spec
		o.Run = closest.run
	}
	if o.Closest > 0 {
		o.Figures = []figure.Figure{h.progressFigure()}
	}
	return o, nil
}

// doubt returns the reason why the lack of a counterexample means nothing, or "" if there is none.
func (h *hunt) doubt() string {
	log := &h.log
	where := func(t *trial) string {
		return fmt.Sprintf("run %d of %s", t.run, strings.Join(t.spec.Flags(), " "))
	}
	switch {
	case log.objection != "":
		return log.objection
	case log.doubted != nil:
		return "it fails with estimated constants, which may be too small, in " + where(log.doubted) +
			"; state them with --kappa-lg, --kappa-lh and --kappa-bfg"
	case log.failed != nil:
		return fmt.Sprintf("%s ended in an error: %v", where(log.failed), log.failed.failure)
	case log.unsettled != nil:
		return fmt.Sprintf("in %s, %s", where(log.unsettled), log.unsettled.doubt)
	case log.total.cases >= claim.FewestCases:
		return ""
	case log.total.cases > 0:
		return fmt.Sprintf("only %d steps met the hypothesis", log.total.cases)
	case log.total.undecided > 0:
		return "the hypothesis never held at a step that could be decided: a comparison was within rounding, " +
			"or a value was undefined, as good is for models without a coin"
	case log.unknown != "":
		return "the hypothesis never held where the constants were known; " + log.unknown + " was not always"
	}
	return "the hypothesis never held"
}

// refuted returns the outcome of a hunt with this counterexample.
func (h *hunt) refuted(ctx context.Context, t trial) (*Outcome, error) {
	o := h.outcome(claim.Violated, t.violation.String())
	o.Power = "One step is enough to refute the claim."
	o.Spec = &t.spec
	o.Run = t.run
	o.Violation = &claim.Violation{
		Flags:     append([]string{}, t.spec.Flags()...),
		Seed:      h.Seed,
		Run:       t.run,
		Iteration: t.k,
		Detail:    t.violation.String(),
	}
	return o, h.exhibit(ctx, t, o)
}
