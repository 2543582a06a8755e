package algo

import (
	"errors"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo/estimate"
	"github.com/trustwalk/trustwalk/algo/internal/guard"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// Setup describes a run completely, but for its seed and number.
type Setup struct {
	Problem problem.Function
	X0      []float64
	Method  Method
	Models  model.Source
	Stop    Stop
	Skip    Skip
	// Estimates gives the values of f by which steps are judged. The default is the true ones. A model that
	// samples f still gets true values.
	Estimates estimate.Source
}

// Stop says when a run ends.
type Stop struct {
	// Iterations ≥ 0 is the horizon, at which a run is [Censored].
	Iterations int64
	// Tol ≥ 0: a run has [Converged] once the true ‖∇f‖, or τ in Algorithm 5.1, is at
	// most Tol. With 0, or without derivatives, no run converges or stalls.
	Tol float64
	// Evaluations, if positive, is a budget of values of f. The run is censored where it would
	// exceed that, also in the middle of a model.
	Evaluations int64
	// NoStall keeps a run going that would end as [Stalled].
	NoStall bool
	// PastFloor keeps a run going that would end as [PrecisionExhausted].
	PastFloor bool
}

// Constants returns those of the problem on the region that a run can reach.
func (s Setup) Constants() problem.Constants {
	return problem.ConstantsOf(s.Problem, s.X0, s.Method.DeltaMax)
}

// Guarantee returns what the models promise on that region.
func (s Setup) Guarantee() model.Guarantee {
	return model.GuaranteeOf(s.Models, s.Constants(), s.Method.DeltaMax)
}

// Validate reports the first thing that is missing or out of range.
func (s Setup) Validate() error {
	switch {
	case s.Problem == nil:
		return errors.New("the setup has no problem")
	case s.Models == nil:
		return errors.New("the setup has no model source")
	case s.Stop.Iterations < 0:
		return fmt.Errorf("iterations must be 0 or more, not %d", s.Stop.Iterations)
	case !(s.Stop.Tol >= 0) || math.IsInf(s.Stop.Tol, 0):
		return fmt.Errorf("tol must be finite and 0 or more, not %g", s.Stop.Tol)
	}
	if err := guard.Start(s.Problem.Dim(), s.X0); err != nil {
		return err
	}
	if _, smooth := s.Problem.(problem.Smooth); !smooth {
		switch s.Models.(type) {
		case model.Controlled, model.Linear, model.Taylor, model.FullyQuadratic:
			return errors.New("these models are made from the true derivatives, which the problem does not have; use a sampled model")
		}
	}
	if v, ok := s.Models.(interface{ Validate() error }); ok {
		if err := v.Validate(); err != nil {
			return err
		}
	}
	if v, ok := s.Estimates.(interface{ Validate() error }); ok {
		if err := v.Validate(); err != nil {
			return err
		}
	}
	return s.Method.Validate()
}

func finite(x float64) bool { return x-x == 0 }
