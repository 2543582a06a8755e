package algo

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Runner carries out runs of one setup, one after another. It is not safe for
// concurrent use: make one for each goroutine.
type Runner struct {
	setup       Setup
	paper       *paperRule
	secondOrder bool
	blackBox    bool              // The problem has no derivatives.
	subtracts   bool              // Values of f decide the steps, since it has no exact differences.
	cauchy      bool              // See takesCauchySteps.
	controlled  *model.Controlled // It is the source of the models, if that is controlled.
	stopper     stopper
	skipper     skipper
	fused       fused
	estimator   *estimator // It is nil unless the setup is noisy.

	rule    Rule       // It is the user's rule for this run, or nil.
	memory  MemoryRule // It is that rule, if it shows its memory.
	source  model.Source
	learner model.Learner // It is the source, if that is a learner.
	exact   problem.Exact // It is the objective, if ρ needs only its exact difference; see startRatio.
	sampled bool          // The source has evaluated f.
	site    model.Site
	sub     subproblem.Instance
	it      Iteration
	// predicted is the decrease of the model for each unit of the step's length, or 0 if there is no step.
	// It is kept only on the long way to ρ, for the estimator.
	predicted wide.Float
	// length is the float64 nearest to the length of the step.
	length float64
	// slope is gᵀd and curvature is dᵀHd, for the direction d of the step.
	slope, curvature float64
	// modelMeasure is what the rule compares the radius with: ‖g‖, or τᵐ in Algorithm 5.1.
	modelMeasure float64
	direction    []float64 // It is room for that of a Cauchy step.

	// The iterate is site.Point. These are the one before it and room for the trial point.
	previous, trial *problem.Point
	tried           bool // The trial point is that of this iteration.

	first    float64   // It is f(x₀).
	argument []float64 // It is room for a point that is given to f.
	inquest  inquest
	free     bool // The run has stalled, and log δ is a free walk; see Sink.

	least, peak float64 // These are extremes of the measure; see Snapshot.
	status      Status  // It is empty while the run goes on.
	err         error
}

// NewRunner validates the setup and returns a runner at the start of run 0 of seed 0.
func NewRunner(s Setup) (*Runner, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	s.Problem = problem.Unshared(s.Problem)
	s.Method = s.Method.Resolved()
	first, err := firstValue(s)
	if err != nil {
		return nil, err
	}
	start, trial := problem.NewPoint(s.Problem, s.X0), problem.NewPoint(s.Problem, s.X0)
	if err := checkFirstGradient(start, trial); err != nil {
		return nil, err
	}
	_, exact := s.Problem.(problem.Exact)
	r := &Runner{
		setup:       s,
		paper:       newPaperRule(s.Method),
		secondOrder: s.Method.Algorithm == Alg51,
		blackBox:    start.Grad == nil,
		subtracts:   !exact || start.Grad == nil,
		cauchy:      takesCauchySteps(s.Method),
		direction:   new(linalg.Arena).Take(len(s.X0)), // An arena keeps clear of the cache lines of other workers.
		stopper:     newStopper(s, first),
		skipper:     newSkipper(s),
		fused:       newFused(s),
		estimator:   newEstimator(s),
		site:        model.Site{Point: start, Budget: s.Stop.Evaluations},
		previous:    problem.NewPoint(s.Problem, s.X0),
		trial:       trial,
		first:       first,
		argument:    make([]float64, len(s.X0)),
	}
	if controlled, ok := s.Models.(model.Controlled); ok {
		r.controlled = &controlled
	}
	r.Start(0, 0)
	if errors.Is(r.err, ErrNoisy) {
		return nil, r.err
	}
	return r, nil
}

// Start begins a run. Its randomness depends on the seed and the run's number alone.
func (r *Runner) Start(seed uint64, run int) {
	r.source = r.setup.Models
	if s, ok := r.source.(model.Stateful); ok {
		r.source = s.Fresh(len(r.setup.X0))
	}
	r.learner, _ = r.source.(model.Learner)
	r.sampled = r.blackBox
	r.startRule()

	if r.estimator != nil {
		r.learner = nil // The method never sees the true value at a trial point.
		r.estimator.start(seed, run)
	}

	r.startRatio()

	r.site.Begin(seed, run)
	r.site.Point.Set(r.setup.X0)
	r.site.Radius = wide.Of(r.setup.Method.Delta0)
	r.site.Evaluations = 1

	r.status = ""
	r.err = nil
	r.skipper.until = 0
	r.least = math.Inf(1)
	r.peak = 0
	r.inquest = inquest{}
	r.free = false
	r.arrive()
	r.checkProspects()
	if r.subtracts {
		r.agree(r.first, r.site.Point.Value())
	}
}

// Run performs a whole run and shows each iteration to observe, which may be nil. The
// error is that of ctx; a run that fails says so in its result.
func (r *Runner) Run(ctx context.Context, seed uint64, run int, observe func(*Iteration)) (Result, error) {
	r.Start(seed, run)
	err := r.Continue(ctx, math.MaxInt64, observe)
	return r.Result(), err
}

// Continue is [Runner.Run] for a run that has been started, up to iteration k. A [Jump] may pass
// k, unless that is a [NextCheckpoint].
func (r *Runner) Continue(ctx context.Context, k int64, observe func(*Iteration)) error {
	// Look at ctx about every millisecond of work.
	n := int64(len(r.setup.X0))
	stride := max(1, 4096/(n*n))
	for !r.ended() && r.site.K < k {
		if err := ctx.Err(); err != nil {
			return err
		}
		left := min(k, r.stopper.Iterations) - r.site.K
		r.iterate(r.site.K+min(stride, left), observe)
	}
	return nil
}

// iterate makes iterations until the given one, in the fused loop wherever that may be used.
func (r *Runner) iterate(until int64, observe func(*Iteration)) {
	for !r.ended() && r.site.K < until {
		if observe == nil && r.fused.applies {
			r.sprint(until)
			if r.site.K == until {
				return
			}
		}
		it := r.Step()
		if it != nil && observe != nil {
			observe(it)
		}
	}
}

// Halt ends the run as [Censored], unless it has ended already.
func (r *Runner) Halt() {
	if !r.ended() {
		r.status = Censored
	}
}

// Result returns the state of the run. Its Status is empty until the run has ended.
func (r *Runner) Result() Result {
	r.holdInquest()
	p := r.site.Point
	return Result{
		Status:      r.status,
		Err:         r.err,
		Collapsed:   r.inquest.collapsed,
		Obstacle:    r.inquest.obstacle,
		Iterations:  r.site.K,
		Evaluations: r.site.Evaluations,
		X:           slices.Clone(p.X),
		F:           p.Value(),
		Measure:     r.measure(),
		Radius:      r.site.Radius,
		Walk:        r.site.Walk,
		Samples:     r.samples(),
	}
}

// Snapshot is the state of a run between two iterations.
type Snapshot struct {
	K, Walk int64
	Radius  wide.Float
	// Measure is as in [Result]. Least is its least value in the run so far, and Peak its
	// greatest since the last snapshot.
	Measure, Least, Peak float64
}

// Snapshot returns the state of the run, without allocating.
func (r *Runner) Snapshot() Snapshot {
	s := Snapshot{
		K:       r.site.K,
		Walk:    r.site.Walk,
		Radius:  r.site.Radius,
		Measure: r.measure(),
		Least:   r.least,
		Peak:    r.peak,
	}
	r.peak = s.Measure
	return s
}

func (r *Runner) ended() bool { return r.status != "" }

// measure returns the true ‖∇f‖ at the iterate, or τ in Algorithm 5.1.
func (r *Runner) measure() float64 {
	if r.secondOrder {
		return r.site.Point.Tau()
	}
	return r.site.Point.GradNorm
}

// fail ends the run. The first cause is the one that is kept.
func (r *Runner) fail(err error) {
	if r.status == Failed {
		return
	}
	r.status = Failed
	r.err = fmt.Errorf("iteration %d: %w", r.site.K, err)
}
