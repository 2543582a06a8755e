// Package experiment describes a setup by names and numbers. Such a [Spec] can be typed as
// flags, stored with its results, and printed as the command that replays a run.
package experiment

import (
	"cmp"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
)

// Spec is a setup made of the built-in parts. Start from [Default]. [Parameters] documents
// each field under the name of its flag.
type Spec struct {
	Problem   string `json:"problem"`
	Objective string `json:"objective,omitempty"`
	// Data names the file that Examples came from, for commands to show. Nothing here reads it.
	Data     string    `json:"data,omitempty"`
	Label    string    `json:"label,omitempty"`
	Ignore   string    `json:"ignore,omitempty"`
	Examples *Examples `json:"-"`
	Dim      int64     `json:"dim"`
	X0       []float64 `json:"x0"`
	KappaLg  float64   `json:"kappa_lg,omitempty"`
	KappaLh  float64   `json:"kappa_lh,omitempty"`
	KappaBfg float64   `json:"kappa_bfg,omitempty"`

	Algorithm string  `json:"algorithm"`
	Rule      string  `json:"rule,omitempty"`
	Solver    string  `json:"solver"`
	Gamma     float64 `json:"gamma"`
	GammaInc  float64 `json:"gamma_inc"`
	GammaDec  float64 `json:"gamma_dec"`
	Eta0      float64 `json:"eta0"`
	Eta1      float64 `json:"eta1"`
	Eta2      float64 `json:"eta2"`
	Eta3      float64 `json:"eta3"`
	Delta0    float64 `json:"delta0"`
	DeltaMax  float64 `json:"delta_max"`

	// These are a rule of one's own; see package textrule.
	Accept     string  `json:"accept,omitempty"`
	NextRadius string  `json:"next_radius,omitempty"`
	Memory     float64 `json:"memory,omitempty"`
	NextMemory string  `json:"next_memory,omitempty"`

	Model string  `json:"model"`
	Noise float64 `json:"noise"`
	Bad   string  `json:"bad"`
	Tilt  float64 `json:"tilt"`
	Coin  string  `json:"coin"`
	P     float64 `json:"p"`
	// Throttle is left out where it is 0, so that only experiments that use it store it.
	Throttle float64 `json:"throttle,omitempty"`

	// Toss makes a model that has no coin and does not sample f the good one, under the coin.
	Toss        bool  `json:"toss,omitempty"`
	SubspaceDim int64 `json:"subspace_dim,omitempty"`
	// ModelCommand names Program, for commands to show. Nothing here starts it: without Program a spec can be
	// built and reported on, but its runs fail. ProgramID, if not empty, takes its place in the identity of a sweep.
	ModelCommand string       `json:"model_command,omitempty"`
	ProgramID    string       `json:"program_id,omitempty"`
	Program      model.Source `json:"-"`

	Samples int64   `json:"samples,omitempty"`
	Design  string  `json:"design"`
	Reuse   bool    `json:"reuse,omitempty"`
	Batch   float64 `json:"batch"`
	Fault   float64 `json:"fault"`

	// These are all left out for exact values. Beta is nil for the default of 1, since 0 is a probability too.
	Estimates        string   `json:"estimates,omitempty"`
	BadEstimates     string   `json:"bad_estimates,omitempty"`
	EstimateError    float64  `json:"estimate_error,omitempty"`
	EstimateAccuracy float64  `json:"estimate_accuracy,omitempty"`
	Relax            float64  `json:"relax,omitempty"`
	RelaxFactor      float64  `json:"relax_factor,omitempty"`
	Beta             *float64 `json:"beta,omitempty"`

	Tol        float64 `json:"tol"`
	Iterations int64   `json:"iterations"`
	NoStall    bool    `json:"no_stall"`
	PastFloor  bool    `json:"past_floor"`
	NoSkip     bool    `json:"no_skip"`
}

// Default returns the sphere experiment at p = 0.75.
func Default() Spec {
	m := algo.NewMethod(algo.Alg31)
	return Spec{
		Problem: "sphere", Algorithm: string(m.Algorithm), Solver: "cauchy",
		Gamma: m.Grow, Eta1: m.Eta1, Eta2: m.Eta2, Delta0: m.Delta0, DeltaMax: m.DeltaMax,
		Design: "gaussian", Batch: 1, Fault: 0.1,
		Bad: "flip", Tilt: 0.1, Coin: "independent", P: 0.75, Tol: 1e-6, Iterations: 10_000,
	}
}

// Limits on the dimension: for linear models, and for those with a Hessian.
const (
	MaxDim      = 100_000
	MaxDenseDim = 2000
)

// Setup builds and validates what s describes.
func (s Spec) Setup() (algo.Setup, error) { return new(Builder).Setup(s) }

// setupOf builds and validates all but the objective and the start, which it is given.
func (s Spec) setupOf(f problem.Function, x0 []float64) (algo.Setup, error) {
	setup := algo.Setup{Stop: algo.Stop{Iterations: s.Iterations, Tol: s.Tol, NoStall: s.NoStall, PastFloor: s.PastFloor}}
	if !s.NoSkip {
		setup.Skip = algo.Jump
	}
	setup.X0 = x0
	var err error
	if setup.Problem, err = s.withConstants(f); err != nil {
		return setup, err
	}
	if setup.Method, err = s.method(); err != nil {
		return setup, err
	}
	if setup.Method, err = s.withRule(setup.Method); err != nil {
		return setup, err
	}
	if setup.Method, err = s.withNamedRule(setup.Method); err != nil {
		return setup, err
	}
	if setup.Models, err = s.models(setup.Problem); err != nil {
		return setup, err
	}
	if setup.Estimates, err = s.estimates(setup.Models); err != nil {
		return setup, err
	}
	return setup, setup.Validate()
}

// Resolved returns s with the defaults that depend on other fields written out.
func (s Spec) Resolved() (Spec, error) {
	resolved, _, err := s.Build()
	return resolved, err
}

// Build returns both [Spec.Resolved] and [Spec.Setup], for the cost of one.
func (s Spec) Build() (Spec, algo.Setup, error) { return new(Builder).Build(s) }

// resolvedBy writes out the defaults that the spec's setup has taken.
func (s Spec) resolvedBy(setup algo.Setup) Spec {
	m := setup.Method.Resolved()
	if fit, ok := setup.Models.(sampled.Fit); ok {
		s.Samples = int64(fit.Size(len(setup.X0)))
	}
	if s.Uses("subspace-dim") {
		s.SubspaceDim = int64(s.subspaceDim())
	}
	if s.Uses("throttle") {
		s.Throttle = s.throttleLevels()
	}
	if s.Objective != "" {
		s.Problem = ""
	}
	s.Dim, s.X0, s.Model = int64(len(setup.X0)), setup.X0, s.modelName()
	s.GammaInc, s.GammaDec, s.Eta0, s.Eta3 = m.Grow, m.Shrink, m.Eta0, m.Eta3
	return s.withEstimatesResolved()
}

// Uses reports whether a parameter has any effect in s.
func (s Spec) Uses(name string) bool {
	source, _ := find("model", s.modelName(), s.sampledModels()) // nil unless the model samples f
	good, _ := find("model", s.modelName(), s.goodModels())
	free := source == nil && good == nil
	tossed := good != nil || free && s.Toss
	_, fit := source.(sampled.Fit)
	switch name {
	case "p", "bad", "coin":
		return tossed
	case "noise":
		return good != nil
	case "toss":
		return free
	case "subspace-dim":
		return s.Model == "subspace" || s.Model == "coordinates"
	case "model-command":
		return s.modelName() == commandModel
	case "tilt":
		return tossed && s.Bad == "sideways"
	case "throttle":
		return tossed && s.Bad == "throttle"
	case "samples", "design", "reuse":
		return fit
	case "beta", "bad-estimates", "estimate-error", "estimate-accuracy", "relax-factor":
		return s.usesForEstimates(name)
	case "batch":
		return s.Model == "subsample"
	case "fault":
		return s.Model == "differences"
	case "problem":
		return s.Objective == ""
	case "data", "label", "ignore":
		return s.Problem == "logistic" && s.Objective == ""
	case "memory":
		return s.hasTextRule()
	case "eta3":
		return s.Algorithm == string(algo.Alg41)
	}
	return true
}

func (s Spec) secondOrder() bool { return s.Algorithm == string(algo.Alg51) }

func (s Spec) modelName() string {
	if s.ModelCommand != "" {
		return cmp.Or(s.Model, commandModel)
	}
	if s.secondOrder() {
		return cmp.Or(s.Model, "taylor")
	}
	return cmp.Or(s.Model, "linear")
}

func (s Spec) method() (algo.Method, error) {
	if _, err := find("algorithm", s.Algorithm, algorithms()); err != nil {
		return algo.Method{}, err
	}
	if !(s.Gamma > 1) || math.IsInf(s.Gamma, 0) {
		return algo.Method{}, fmt.Errorf("gamma must be finite and greater than 1, not %g", s.Gamma)
	}
	solver, err := find("solver", s.Solver, solvers())
	if _, exact := solver.(subproblem.Exact); s.secondOrder() && !exact {
		solver = subproblem.Eigenstep{Or: solver}
	}
	if s.Eta3 != 0 && s.Algorithm != string(algo.Alg41) && !(s.Eta3 > 0 && s.Eta3 <= s.Eta2) {
		err = fmt.Errorf("eta3 must be in (0, eta2] = (0, %g], not %g", s.Eta2, s.Eta3)
	}
	return algo.Method{
		Algorithm: algo.Algorithm(s.Algorithm), Solver: solver,
		Eta0: s.Eta0, Eta1: s.Eta1, Eta2: s.Eta2, Eta3: s.Eta3,
		Grow: cmp.Or(s.GammaInc, s.Gamma), Shrink: cmp.Or(s.GammaDec, 1/s.Gamma),
		Delta0: s.Delta0, DeltaMax: s.DeltaMax,
		Relax: s.relaxation(),
	}, err
}
