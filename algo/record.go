package algo

import (
	"errors"
	"math"
	"math/bits"

	"github.com/trustwalk/trustwalk/algo/estimate"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Iteration is the record of one iteration. The runner reuses it and all that it points
// to, so an observer copies what it wants to keep.
type Iteration struct {
	K      int64
	At     *problem.Point // x_k
	Radius wide.Float     // δ_k
	// Skipped is 0, unless the record stands for that many iterations made in one [Jump]. It
	// then has no coin, model or step.
	Skipped int64

	Coin  model.Side
	Walk  int64 // W_k: heads minus tails, this toss included
	Model model.Model
	Step  subproblem.Step

	Actual   wide.Float // f(x_k) − f(x_k + s_k)
	Rho      float64    // the ratio that the rule sees; NaN if the model predicts no decrease
	Accepted bool
	// TrueRho and Estimate are set only if the setup is [Setup.Noisy]. Rho is then ρ̃, and TrueRho is ρ.
	TrueRho  float64
	Estimate estimate.Estimate

	Next       *problem.Point // x_{k+1}
	NextRadius wide.Float     // δ_{k+1}

	// Memory and NextMemory are μ_k and μ_{k+1} of a [MemoryRule], and 0 under any other rule.
	Memory, NextMemory wide.Float
}

// Status says how a run ended. The five ways are never pooled.
type Status string

// The ways in which a run ends.
const (
	// Converged: the stationarity measure reached the tolerance.
	Converged Status = "converged"
	// Censored: the horizon came first. That is not a failure.
	Censored Status = "censored"
	// Stalled: a proved bound puts the chance of ever converging below [StallRisk].
	Stalled Status = "stalled"
	// PrecisionExhausted: float64 cannot resolve the stationarity measure any further or,
	// where models are sampled, the trust region. See [Result.Collapsed].
	PrecisionExhausted Status = "precision-exhausted"
	// Failed: see [Result.Err].
	Failed Status = "error"
)

// ErrUnbounded is the cause of a run that was heading for −∞: f fell below −10¹⁰⁰ or, on a
// problem that is known to have no lower bound, below −10⁹·(1 + |f(x₀)|).
var ErrUnbounded = errors.New("f is unbounded below")

// Result is the state in which a run ended.
type Result struct {
	Status Status
	Err    error // the cause, if Status is Failed
	// Collapsed tells the two kinds of [PrecisionExhausted] apart. It is set if the radius fell to the last digit
	// of x far from stationarity, where values of f still show a way down: the models have failed. If it is not
	// set, the run has reached the floor of float64.
	Collapsed bool
	// Obstacle is nil unless the run ended short of convergence, pinned against points at which f is not finite.
	// It then says so. It is looked for only where f has derivatives.
	Obstacle error

	Iterations  int64
	Evaluations int64 // of f: at x₀, at each trial point, and for the models; see also [ErrNoisy]
	X           []float64
	F           float64
	Measure     float64 // the true ‖∇f‖, or τ in Algorithm 5.1; NaN without derivatives
	Radius      wide.Float
	Walk        int64
	// Samples counts the noisy values of f that the estimates have cost.
	Samples wide.Float
}

// NextCheckpoint returns the first number after k with at most three significant bits:
// 1, 2, …, 8, 10, 12, 14, 16, 20 and so on. Summaries look at a run at these iterations.
func NextCheckpoint(k int64) int64 {
	shift := max(bits.Len64(uint64(k))-3, 0)
	if next := (k>>shift + 1) << shift; next > k {
		return next
	}
	return math.MaxInt64
}
