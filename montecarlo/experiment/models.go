package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
)

func (s Spec) models(f problem.Function) (model.Source, error) {
	n := f.Dim()
	source, err := find("model", s.modelName(), s.allModels())
	if err != nil {
		return nil, err
	}
	if subspace, ok := source.(model.Subspace); ok && subspace.Dim == n {
		source = model.Linear{} // The whole space gives the true gradient, with all that this promises.
	}
	free := s.Uses("toss")
	if free {
		err = s.checkFree(n)
	} else if !s.Uses("p") {
		err = s.checkSampled(f, source)
	}
	if err != nil || !s.Uses("p") {
		return source, err
	}
	if !(s.Noise >= 0) || math.IsInf(s.Noise, 0) {
		return nil, fmt.Errorf("noise must be finite and 0 or more, not %g", s.Noise)
	}
	if !(s.Tilt > 0 && s.Tilt < 1) {
		return nil, fmt.Errorf("tilt must be in (0, 1), not %g", s.Tilt)
	}
	if !(s.Throttle >= 0) || math.IsInf(s.Throttle, 0) {
		return nil, fmt.Errorf("throttle must be a positive and finite number of levels, not %g", s.Throttle)
	}
	bad, errBad := find("bad model", s.Bad, s.adversaries())
	coin, errCoin := find("coin", s.Coin, s.coins())
	_, linear := source.(model.Linear)
	_, curved := bad.(model.UnboundedHessian)
	if err := cmp.Or(errBad, errCoin); err != nil {
		return nil, err
	}
	if n > MaxDenseDim && (!linear && !free || curved || s.secondOrder()) {
		return nil, fmt.Errorf("with Hessians the dimension may be at most %d, not %d; linear models go up to %d", MaxDenseDim, n, MaxDim)
	}
	return model.Controlled{P: s.P, Coin: coin, Good: source, Bad: bad}, nil
}

// commandModel is the name of the model that a program makes.
const commandModel = "command"

func (s Spec) program() model.Source {
	if s.Program != nil {
		return s.Program
	}
	return model.Func(func(at *model.Site) model.Model {
		return at.Fail(errors.New("the spec names a model-command, but has no Program"))
	})
}

func (s Spec) subspaceDim() int { return int(cmp.Or(s.SubspaceDim, 1)) }

// checkFree validates one of [Spec.freeModels] in n variables.
func (s Spec) checkFree(n int) error {
	switch {
	case s.Uses("model-command") && s.ModelCommand == "":
		return errors.New("the model command needs a program; name it with model-command")
	case s.Uses("subspace-dim") && (s.SubspaceDim < 0 || s.SubspaceDim > int64(n)):
		return fmt.Errorf("subspace-dim must be from 1 to the number of variables, %d, not %d", n, s.SubspaceDim)
	case s.secondOrder() && n > MaxDenseDim:
		return fmt.Errorf("in Algorithm 5.1 the dimension may be at most %d, not %d", MaxDenseDim, n)
	}
	return nil
}

func (s Spec) throttleLevels() float64 { return cmp.Or(s.Throttle, 4) }

// throttle counts its levels in the factor by which the radius grows.
func (s Spec) throttle() model.Throttle {
	return model.Throttle{Ratio: math.Pow(cmp.Or(s.GammaInc, s.Gamma), -s.throttleLevels())}
}

// Limits on a fitted model.
const (
	MaxSamples      = 5000
	MaxQuadraticDim = 50
)

func (s Spec) checkSampled(f problem.Function, source model.Source) error {
	_, errDesign := find("design", s.Design, designs())
	fit, fitted := source.(sampled.Fit)
	_, sum := f.(problem.FiniteSum)
	switch n := f.Dim(); {
	case n > MaxDenseDim || fitted && fit.Kind != sampled.Linear && n > MaxQuadraticDim:
		return fmt.Errorf("sampled models take up to %d variables, and quadratic ones up to %d, not %d", MaxDenseDim, MaxQuadraticDim, n)
	case s.Samples < 0 || s.Samples > MaxSamples:
		return fmt.Errorf("samples must be from 1 to %d, not %d", MaxSamples, s.Samples)
	case !(s.Batch > 0) || !(s.Fault >= 0 && s.Fault <= 1):
		return fmt.Errorf("batch (%g) must be positive, and fault (%g) in [0, 1]", s.Batch, s.Fault)
	case s.Model == "subsample" && !sum:
		return errors.New("the model subsample needs a finite sum, such as the problem logistic")
	case fitted && errDesign == nil:
		return fit.Check(n)
	}
	return errDesign
}
