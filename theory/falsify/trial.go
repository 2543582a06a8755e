package falsify

import (
	"cmp"
	"context"
	"errors"

	"golang.org/x/sync/errgroup"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/own"
)

// trial is what the run of a candidate showed.
type trial struct {
	candidate
	// invalid says why the candidate is no setup, and failure why its run ended in an error.
	invalid, failure error

	iterations, cases, undecided int64
	// doubt is that of a [claim.Doubter].
	doubt string
	// work is the cost of the run, in iterations on a small problem.
	work float64
	// use is the largest share of the bound that a case used. For nearness see [textMonitor].
	use, nearness float64
	// unknown names a constant that the claim needs and the setup lacks.
	unknown string

	// violation is the first check that failed, at iteration k.
	violation claim.Check
	k         int64
	// failsWithEstimates is set if a check failed only with estimated constants.
	failsWithEstimates bool
}

func (t *trial) violated() bool { return t.violation.Violated() }

// try makes the run of a candidate, up to its first violation.
func (h *hunt) try(ctx context.Context, c candidate) trial {
	t := trial{candidate: c}
	spec := c.spec
	spec.NoSkip = true
	setup, err := spec.Setup()
	if err != nil {
		t.invalid = err
		return t
	}
	// A case is counted with the estimates, but only the stated constants can refute the claim.
	monitor := h.Claim.Monitor(claim.ConstantsOf(setup))
	var stated claim.Monitor
	if h.estimates {
		stated = monitor
		spec, _, _, err = spec.Completed()
		completed, errSetup := spec.Setup()
		t.invalid = cmp.Or(err, errSetup)
		if t.invalid != nil {
			return t
		}
		monitor = h.Claim.Monitor(claim.ConstantsOf(completed))
	}
	runner, err := algo.NewRunner(setup)
	if err != nil {
		t.invalid = err
		return t
	}
	end, _ := runner.Run(ctx, h.Seed, c.run, func(it *algo.Iteration) { // The caller looks at ctx.
		t.observe(it, monitor, stated)
		if t.violated() {
			runner.Halt()
		}
	})
	t.iterations = end.Iterations
	t.work = workOf(setup, end)
	t.failure = end.Err
	if doubter, ok := monitor.(claim.Doubter); ok {
		t.doubt = doubter.Doubt()
	}
	if text, ok := monitor.(*textMonitor); ok {
		t.undecided = text.undecided
		t.nearness = text.nearness
		t.unknown = text.reader.unknown
	}
	return t
}

// workOf weighs the iterations or evaluations of a run by the size of the Hessian, and by the terms of a finite sum.
func workOf(s algo.Setup, end algo.Result) float64 {
	const smallHessian, fewTerms = 100, 20
	n := float64(len(s.X0))
	work := float64(max(end.Iterations, end.Evaluations)) * max(1, n*n/smallHessian)
	if sum, ok := s.Problem.(problem.FiniteSum); ok {
		work *= max(1, float64(sum.Terms())/fewTerms)
	}
	return work
}

// observe checks one step. stated is nil unless the monitor has estimated constants.
func (t *trial) observe(it *algo.Iteration, monitor, stated claim.Monitor) {
	check := monitor.Check(it)
	certain := check
	if stated != nil {
		certain = stated.Check(it)
	}
	if check.Applies() {
		t.cases++
	}
	switch {
	case certain.Violated():
		t.violation = certain
		t.k = it.K
	case check.Violated():
		t.failsWithEstimates = true
	default:
		t.use = max(t.use, check.Use())
	}
}

// tryAll tries the candidates side by side.
func (h *hunt) tryAll(ctx context.Context, candidates []candidate) ([]trial, error) {
	trials := make([]trial, len(candidates))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(h.Workers)
	for i, c := range candidates {
		group.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			trials[i] = h.try(ctx, c)
			// With a broken source of models, or an f that is no function, the other runs mean nothing either.
			if failure := trials[i].failure; errors.Is(failure, model.ErrBroken) || errors.Is(failure, algo.ErrNoisy) {
				return failure
			}
			return ctx.Err()
		})
	}
	return trials, group.Wait()
}

// objection returns the reason why a verdict from this candidate would say nothing of the claim, as when the setup
// lacks one of its assumptions. It is empty if the verdict stands.
func (h *hunt) objection(ctx context.Context, c candidate, v claim.Verdict) (string, error) {
	setup, err := c.spec.Setup()
	if err != nil {
		return "", err
	}
	evidence, err := own.Weigh(ctx, setup, []claim.Claim{h.Claim})
	_, reason := own.Qualify(h.Claim, v, evidence)
	return reason, err
}
