package experiment

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/internal/added"
)

// Choice is one of the names that a parameter accepts.
type Choice struct {
	Name        string `json:"name"`
	Description string `json:"description"`
}

type entry[T any] struct {
	name, description string
	value             T
}

func choices[T any](entries []entry[T]) []Choice {
	all := make([]Choice, len(entries))
	for i, e := range entries {
		all[i] = Choice{e.name, e.description}
	}
	return all
}

func find[T any](kind, name string, entries []entry[T]) (T, error) {
	var names []string
	for _, e := range entries {
		if e.name == name {
			return e.value, nil
		}
		names = append(names, e.name)
	}
	var none T
	return none, fmt.Errorf("%w %s %q; choose from %s", ErrUnknown, kind, name, strings.Join(names, ", "))
}

func algorithms() []entry[algo.Algorithm] {
	return []entry[algo.Algorithm]{
		{"3.1", "first order; after a success the radius grows if ‖g‖ ≥ η₂δ and shrinks if not", algo.Alg31},
		{"4.1", "as 3.1, but the radius is kept if η₃δ ≤ ‖g‖ < η₂δ", algo.Alg41},
		{"5.1", "second order; as 3.1 with τᵐ for ‖g‖, and steps along negative curvature", algo.Alg51},
		{"storm", "STORM's rule, for noisy values; as 3.1, but a step with ‖g‖ < η₂δ is rejected", algo.Storm},
	}
}

func solvers() []entry[subproblem.Solver] {
	return []entry[subproblem.Solver]{
		{"cauchy", "the Cauchy step; in Algorithm 5.1 the better of it and the eigenstep", subproblem.Cauchy{}},
		{"cg", "truncated conjugate gradients; in Algorithm 5.1 the better of it and the eigenstep", subproblem.CG{}},
		{"exact", "the global minimizer of the model, hard case included", subproblem.Exact{}},
	}
}

func (s Spec) goodModels() []entry[model.Source] {
	var taylor model.Source = model.Taylor{Noise: s.Noise}
	if s.secondOrder() {
		taylor = model.FullyQuadratic{Noise: s.Noise}
	}
	return []entry[model.Source]{
		{"linear", "the true gradient plus an error of norm noise·δ, and H = 0", model.Linear{Noise: s.Noise}},
		{"taylor", "as linear, with the true Hessian; in Algorithm 5.1 the errors are noise·δ² in g and noise·δ in H", taylor},
	}
}

func (s Spec) sampledModels() []entry[model.Source] {
	fit := func(kind sampled.Kind) model.Source {
		return sampled.Fit{Kind: kind, Samples: int(s.Samples), Design: sampled.Design(s.Design), Reuse: s.Reuse}
	}
	return []entry[model.Source]{
		{"interpolation", "linear interpolation on n random points, or regression on more; a sampled model has no known p", fit(sampled.Linear)},
		{"quadratic", "quadratic interpolation on n(n+3)/2 random points, or regression on more", fit(sampled.Quadratic)},
		{"frobenius", "interpolation with the Hessian of least Frobenius norm, by default on 2n points", fit(sampled.Frobenius)},
		{"l1", "interpolation with the Hessian of least ℓ₁ norm, by default on 6n points", fit(sampled.Sparse)},
		{"subsample", "the gradient of batch/δ² random terms of a finite sum", sampled.Subsample{Batch: s.Batch}},
		{"differences", "forward differences with step δ, each faulty with some probability", sampled.Differences{Fault: s.Fault}},
	}
}

// freeModels lists those that make every model of a run or, with Toss, the good ones.
func (s Spec) freeModels() []entry[model.Source] {
	return withAdded(added.Models, []entry[model.Source]{
		{"subspace", "the true gradient within a random subspace, and H = 0", model.Subspace{Dim: s.subspaceDim()}},
		{"coordinates", "as subspace, along random coordinate axes", model.Subspace{Dim: s.subspaceDim(), Axes: true}},
		{commandModel, "the program of --model-command, which implies this name", s.program()},
	})
}

func (s Spec) allModels() []entry[model.Source] {
	return slices.Concat(s.goodModels(), s.sampledModels(), s.freeModels())
}

func designs() []entry[struct{}] {
	return []entry[struct{}]{
		{name: "gaussian", description: "with a mean square distance of δ²"},
		{name: "uniform", description: "in the trust region"},
		{name: "coordinate", description: "fixed: x + δeᵢ, then x − δeᵢ, then x + δ(eᵢ + eⱼ)/√2"},
	}
}

func (s Spec) adversaries() []entry[model.Adversary] {
	return withAdded(added.Adversaries, []entry[model.Adversary]{
		{"flip", "negates g and keeps H", model.Flip{}},
		{"zero", "g = 0 and H = 0, which counts as a rejection", model.Zero{}},
		{"random", "a linear model with a uniformly random direction", model.Random{}},
		{"orthogonal", "a linear model at right angles to the true gradient", model.Orthogonal{}},
		{"coordinate", "a linear model with one random partial derivative, and zeros", model.Coordinate{}},
		{"stale", "the model of the previous iterate", model.Stale{}},
		{"worst", "leads uphill and is rejected on every problem at every radius", model.Worst{}},
		{"hide", "hides negative curvature", model.Hide{}},
		{"invent", "invents negative curvature; ‖H‖ is unbounded", model.Invent{}},
		{"huge", "H = 10¹²·I, so the step is accepted and goes nowhere", model.Huge{}},
		{"sideways", "creeps along a valley towards negative curvature; ‖H‖ is unbounded", model.Sideways{Tilt: s.Tilt}},
		{"throttle", "the true linear model while δ is far below ‖∇f‖, and else the zero model", s.throttle()},
	})
}

func (s Spec) coins() []entry[model.Coin] {
	return withAdded(added.Coins, []entry[model.Coin]{
		{"independent", "heads with probability p, whatever has happened", model.Independent{}},
		{"bursty", "heads in streaks: (1+p)/2 after heads, otherwise p", model.Bursty{}},
		{"adaptive", "p where a good model would enlarge the radius, and 1 where it is of no use",
			model.Adaptive{Eta2: s.Eta2, SecondOrder: s.secondOrder()}},
		{"unconditional", "its share tends to p, but it breaks the conditional bound of Definition 3.2", model.Unconditional{}},
	})
}
