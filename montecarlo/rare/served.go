package rare

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/subproblem"
)

// Limits on a setup. A swarm makes every iteration, and keeps the iterate of each of its runs.
const (
	MaxIterations = 100_000
	MaxDim        = 1000
)

// Check returns the reason why a setup is not served, or nil. A run can be split only if an [algo.State] is all
// that its parts know of the past, so Check admits the parts of which that is known, and no others.
func Check(s algo.Setup) error {
	if err := s.Validate(); err != nil {
		return err
	}
	if err := firstUnserved(s); err != nil {
		return fmt.Errorf("rare endings cannot be estimated here: %w", err)
	}
	return nil
}

func firstUnserved(s algo.Setup) error {
	models, controlled := s.Models.(model.Controlled)
	switch {
	case !controlled:
		return errors.New("the models have no coin with a known p; use the model linear or taylor")
	case !servesGood(models.Good):
		return errors.New("the good model must be linear or taylor")
	case !servesCoin(models.Coin):
		return errors.New("the coin must be independent, bursty or adaptive")
	case !servesBad(models.Bad):
		return errors.New("the bad model must be one of the built-in ones")
	case !slices.Contains([]algo.Algorithm{algo.Alg31, algo.Alg41, algo.Alg51}, s.Method.Algorithm):
		return errors.New("the algorithm must be 3.1, 4.1 or 5.1")
	case s.Noisy():
		return errors.New("estimates of f have a coin of their own; only exact values are served")
	case s.Method.Rule != nil:
		return errors.New("a rule of your own may remember the past; only the paper's rules are served")
	case !servesSolver(s.Method.Solver):
		return errors.New("the solver must be cauchy, cg or exact")
	case s.Stop.Iterations > MaxIterations:
		return fmt.Errorf("iterations may be at most %d, not %d", MaxIterations, s.Stop.Iterations)
	case len(s.X0) > MaxDim:
		return fmt.Errorf("the dimension may be at most %d, not %d", MaxDim, len(s.X0))
	}
	return errors.Join(
		onlyFields(s, "Problem X0 Method Models Stop Skip"),
		onlyFields(s.Method, "Algorithm Eta0 Eta1 Eta2 Eta3 Grow Shrink Delta0 DeltaMax Solver"),
		onlyFields(s.Stop, "Iterations Tol NoStall PastFloor"),
		onlyFields(models, "P Coin Good Bad"),
	)
}

// onlyFields refuses a struct in which any field is set but the named ones. A new setting is thus not served until
// somebody has decided that it can be.
func onlyFields[T algo.Setup | algo.Method | algo.Stop | model.Controlled](part T, served string) error {
	names := strings.Fields(served)
	for field, value := range reflect.ValueOf(part).Fields() {
		if !value.IsZero() && !slices.Contains(names, field.Name) {
			return fmt.Errorf("the setting %q is not served; leave it at its default", strings.ToLower(field.Name))
		}
	}
	return nil
}

func servesGood(good model.Source) bool {
	switch good.(type) {
	case model.Linear, model.Taylor, model.FullyQuadratic:
		return true
	}
	return false
}

func servesCoin(coin model.Coin) bool {
	switch coin.(type) {
	case nil, model.Independent, model.Bursty, model.Adaptive:
		return true
	}
	return false
}

func servesBad(bad model.Adversary) bool {
	switch bad.(type) {
	case model.Random, model.Orthogonal, model.Coordinate, model.Hide, model.Invent, model.Sideways:
		return true
	}
	return drawsNothing(bad)
}

// drawsNothing reports whether an adversary is known to use no random numbers.
func drawsNothing(bad model.Adversary) bool {
	switch bad.(type) {
	case model.Flip, model.Zero, model.Worst, model.Stale, model.Huge, model.Throttle:
		return true
	}
	return false
}

func servesSolver(solver subproblem.Solver) bool {
	switch solver := solver.(type) {
	case nil, subproblem.Cauchy, subproblem.CG, subproblem.Exact:
		return true
	case subproblem.Eigenstep:
		return servesSolver(solver.Or)
	}
	return false
}

// coinDecides reports whether the tosses are known to be all that is random in a run.
func coinDecides(models model.Controlled) bool {
	exact := models.Good == model.Linear{} || models.Good == model.Taylor{} || models.Good == model.FullyQuadratic{}
	return exact && drawsNothing(models.Bad)
}
