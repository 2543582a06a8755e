package falsify

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/formula"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// workedStep returns an accepted step of length ½ from (3, 1) on ½(x² + 4y²), where ∇f = (3, 4) and f = 6.5.
// It goes to (2.7, 0.6), where ∇f = (2.7, 2.4) and f = 4.365. The model has g = (6, 8) and H = 2I.
func workedStep() *algo.Iteration {
	f := problem.Quadratic(2, 4)
	return &algo.Iteration{
		K:          7,
		Coin:       model.Heads,
		Walk:       -2,
		At:         problem.NewPoint(f, []float64{3, 1}),
		Next:       problem.NewPoint(f, []float64{2.7, 0.6}),
		Radius:     wide.Of(0.75),
		NextRadius: wide.Of(1.5),
		Model:      model.Model{G: []float64{6, 8}, H: []float64{2, 0, 0, 2}},
		Step:       subproblem.Step{Direction: []float64{-0.6, -0.8}, Length: wide.Of(0.5)},
		Actual:     wide.Of(2.135),
		Rho:        2.135 / 4.75,
		Accepted:   true,
		Memory:     wide.Of(11),
		NextMemory: wide.Of(12),
	}
}

func constantsOf(t *testing.T, flags string) claim.Constants {
	t.Helper()
	setup, err := specOf(t, flags).Setup()
	require.NoError(t, err)
	return claim.ConstantsOf(setup)
}

// rangesAt reads all variables at one step. A difference has a name such as f-f_next.
func rangesAt(c claim.Constants, it *algo.Iteration) map[string]formula.Range {
	var all []int
	for i := range variables() {
		all = append(all, i)
	}
	ranges := map[string]formula.Range{}
	for i, r := range newReader(c, all).read(it) {
		v := variables()[i]
		ranges[cmp.Or(v.Name, v.Minuend+"-"+v.Subtrahend)] = r
	}
	return ranges
}

func ends(r formula.Range) []float64 { return []float64{r.Low.Float64(), r.High.Float64()} }

func halfWidth(r formula.Range) float64 { return r.High.Sub(r.Low).Float64() / 2 }

func TestEachVariableOfAStepHasItsValueWithinANarrowRange(t *testing.T) {
	got := rangesAt(constantsOf(t, ""), workedStep())
	next := math.Hypot(2.7, 2.4)
	for name, want := range map[string]float64{
		"k": 7, "n": 2, "good": 1, "walk": -2, "accepted": 1, "mu": 11, "mu_next": 12,
		"delta": 0.75, "delta_next": 1.5, "step": 0.5,
		"g": 10, "h": 2, "tau_model": 5, "predicted": 4.75, "rho": 2.135 / 4.75,
		"f": 6.5, "f_next": 4.365, "f-f_next": 2.135,
		"grad": 5, "grad_next": next, "grad-grad_next": 5 - next,
		"tau": 1.25, "tau_next": next / 4, "tau-tau_next": (5 - next) / 4,
	} {
		r := got[name]
		assert.InEpsilon(t, want, r.Value.Float64(), 1e-14, name)
		assert.InEpsilonSlice(t, []float64{want, want}, ends(r), 1e-9, name)
		isSet := slices.Contains(strings.Fields("k n good walk accepted mu mu_next delta delta_next step"), name)
		assert.Equal(t, isSet, r.Literal, name)
	}
	// These suffer no cancellation, so they have the plain margin.
	for _, name := range []string{"delta", "step", "g", "h"} {
		assert.InEpsilon(t, 1e-10*got[name].Value.Float64(), halfWidth(got[name]), 1e-5, name)
	}
	assert.InEpsilon(t, halfWidth(got["grad"])+halfWidth(got["grad_next"]), halfWidth(got["grad-grad_next"]), 1e-5)
}

func TestEachParameterAndConstantIsThatOfTheSetup(t *testing.T) {
	c := claim.Constants{
		Method:    algo.Method{Grow: 3, Shrink: 0.25, Eta0: 0.125, Eta1: 0.5, Eta2: 7, Eta3: 6, Delta0: 8, DeltaMax: 9},
		Constants: problem.Constants{Lower: -1, Bfg: 10, Lg: 11, Lh: 12},
		Guarantee: model.Guarantee{
			P:         0.75,
			Bhm:       13,
			Linear:    model.Accuracy{Ef: 14, Eg: 15},
			Quadratic: model.Accuracy{Ef: 16, Eg: 17, Eh: 18},
		},
	}
	got := rangesAt(c, workedStep())
	for name, want := range map[string]float64{
		"gamma": 3, "gamma_inc": 3, "gamma_dec": 0.25, "eta0": 0.125, "eta1": 0.5, "eta2": 7, "eta3": 6,
		"delta0": 8, "delta_max": 9, "p": 0.75, "kappa_fcd": 1, "kappa_fod": 1,
		"f_low": -1, "kappa_bfg": 10, "kappa_lg": 11, "kappa_bhf": 11, "kappa_lh": 12, "kappa_ltau": 10*12 + 11,
		"kappa_bhm": 13, "kappa_ef": 14, "kappa_eg": 15, "kappa_eh": 18, "kappa_etau": 17*9 + 10*18,
	} {
		assert.Equal(t, exactly(want), got[name], name)
	}
	c.Algorithm = algo.Alg51
	got = rangesAt(c, workedStep())
	assert.Equal(t, []formula.Range{exactly(16), exactly(17)}, []formula.Range{got["kappa_ef"], got["kappa_eg"]})
}

func TestOnlyZeroAndInfinityAreMeasuredExactly(t *testing.T) {
	assert.Equal(t, exactly(0), size(0, 0))
	assert.Equal(t, exactly(math.Inf(1)), size(math.Inf(1), 1))
	assert.Equal(t, exactly(math.Inf(-1)), measured(wide.Of(math.Inf(-1)), wide.Of(1)))
	assert.Equal(t, []float64{0, 2}, ends(size(0, 2)), "a size is never negative")
	assert.Equal(t, []float64{math.Inf(-1), math.Inf(1)}, ends(measured(wide.Of(math.NaN()), wide.Float{})))
	huge := measured(wide.Exp(1000), wide.Float{})
	assert.True(t, huge.Low.Less(huge.High), "a number beyond float64 has a margin too")
}

// level is the constant function −3, with the Hessian that it is given. It has no exact differences.
type level struct{ curvature float64 }

func (level) Dim() int                 { return 1 }
func (level) Value([]float64) float64  { return -3 }
func (level) Gradient(g, _ []float64)  { g[0] = 0 }
func (l level) Hessian(h, _ []float64) { h[0] = l.curvature }

// exactLevel is that function with exact differences.
type exactLevel struct{ level }

func (exactLevel) Difference(_, _, _ []float64, _ float64) (a, b float64) { return 0, 0 }

// At x = 4 with ‖∇²f‖ = 2, a move of 10⁻¹⁴·(1 + 4) changes the gradient by 10⁻¹³.
func TestAZeroDerivativeIsKnownOnlyToAMoveInTheLastDigits(t *testing.T) {
	at := problem.NewPoint(level{curvature: 2}, []float64{4})
	var r reader
	assert.InEpsilon(t, 1e-13, r.gradient(at).High.Float64(), 1e-12)
	// For τ there is also that move itself and, beside an eigenvalue of 0, its rounding of 10⁻¹⁴·‖∇²f‖.
	assert.InEpsilon(t, 1e-13+5e-14, r.tau(at).High.Float64(), 1e-12)
	flat := problem.NewPoint(problem.XY2(), []float64{1, 0}) // Its Hessian is diag(0, 2).
	assert.InEpsilon(t, 4e-14+2e-14+2e-14, r.tau(flat).High.Float64(), 1e-12)
}

// At the origin of ½x² a value is known to 10⁻¹³, and each hundred moves add as much again.
func TestTheMarginOfAValueGrowsWithTheMoves(t *testing.T) {
	r := reader{it: &algo.Iteration{K: 300}}
	assert.InEpsilon(t, 4e-13, halfWidth(r.value(problem.NewPoint(problem.Sphere(1), []float64{0}))), 1e-12)
}

func TestTheErrorOfADecreaseHasAPartForEachCause(t *testing.T) {
	for name, c := range map[string]struct {
		f            problem.Function
		length, want float64
	}{
		// The value is −3, and the square of the length counts up to 1.
		"the value, in a short step": {exactLevel{}, 0.5, 0.25 * 3e-14},
		"the value, in a long step":  {exactLevel{}, 4, 3e-14},
		"the Hessian and the slope":  {exactLevel{level{2}}, 4, 3e-14 + 2*16*1e-13 + 4*1e-13},
		"a plain subtraction":        {level{}, 4, 3e-14 + 5e-7},
		"an integral of the slope 4": {struct{ problem.Smooth }{problem.Sphere(1)}, 0.5, (5 + 0.5*4) * 1e-7},
	} {
		r := reader{it: &algo.Iteration{
			At:     problem.NewPoint(c.f, []float64{4}),
			Step:   subproblem.Step{Length: wide.Of(c.length)},
			Actual: wide.Of(-5),
		}}
		assert.InEpsilon(t, c.want, r.actualNoise().Float64(), 1e-6, name)
	}
}

// The step is nearly at right angles to g = (1, 0), so the predicted decrease of 10⁻⁶ has an error of 10⁻¹³.
// That of the actual one is 3·10⁻¹⁴.
func TestTheErrorOfTheRatioHasThoseOfBothDecreases(t *testing.T) {
	r := reader{it: &algo.Iteration{
		At:    problem.NewPoint(exactLevel{}, []float64{0}),
		Model: model.Model{G: []float64{1, 0}},
		Step:  subproblem.Step{Direction: []float64{-1e-6, 1}, Length: wide.Of(1)},
		Rho:   -2,
	}}
	assert.InEpsilon(t, 1e-13, halfWidth(r.predicted()), 0.01)
	assert.InEpsilon(t, (3e-14+2*1e-13)/1e-6, halfWidth(r.rho()), 0.01)
}

func TestAStepThatStaysChangesNothing(t *testing.T) {
	rejected, empty := workedStep(), workedStep()
	rejected.Accepted = false
	rejected.Coin = model.Tails
	rejected.Rho = -1
	empty.Step.Length = wide.Float{}
	empty.Rho = math.NaN()
	for _, it := range []*algo.Iteration{rejected, empty} {
		it.Next = it.At
		got := rangesAt(constantsOf(t, ""), it)
		for _, name := range []string{"f-f_next", "grad-grad_next", "tau-tau_next"} {
			assert.Equal(t, exactly(0), got[name], name)
		}
	}
	got := rangesAt(constantsOf(t, ""), rejected)
	assert.Equal(t, []formula.Range{exactly(0), exactly(0)}, []formula.Range{got["good"], got["accepted"]})
}

func TestAStepWithoutARatioOrACoin(t *testing.T) {
	it := workedStep()
	it.Rho = math.NaN()
	it.Actual = wide.Float{}
	it.Coin = model.NoToss
	c := constantsOf(t, "")
	c.Rule = algo.RuleFunc(func(trial algo.Trial) (bool, wide.Float) {
		assert.True(t, math.IsNaN(trial.Rho), "a rule sees what it saw in the run")
		return true, trial.Radius
	})
	got := rangesAt(c, it)
	assert.Equal(t, exactly(math.Inf(-1)), got["rho"])
	assert.InEpsilon(t, 2.135, got["f-f_next"].Value.Float64(), 1e-14)
	assert.Equal(t, []float64{0, 1}, ends(got["good"]))
}

// With ρ = η₁ the step may be accepted and the radius doubled, or rejected and the radius halved.
func TestADecisionThatRoundingMayHaveMadeCoversBothOutcomes(t *testing.T) {
	for _, accepted := range []bool{true, false} {
		it := workedStep()
		it.Rho = 0.1
		it.Accepted = accepted
		got := rangesAt(constantsOf(t, ""), it)
		assert.Equal(t, []float64{0, 1}, ends(got["accepted"]))
		assert.InEpsilonSlice(t, []float64{0.375, 1.5}, ends(got["delta_next"]), 1e-9)
		assert.InDeltaSlice(t, []float64{0, 2.135}, ends(got["f-f_next"]), 1e-9)
		for _, name := range []string{"f_next", "grad_next", "tau_next", "grad-grad_next"} {
			assert.Equal(t, []float64{math.Inf(-1), math.Inf(1)}, ends(got[name]), name)
		}
	}
}

func TestTheRangeOfTheMemoryCoversWhatRoundingMayHaveStored(t *testing.T) {
	it := workedStep()
	it.Rho = 0.5
	it.NextMemory = wide.Of(15)
	c := constantsOf(t, "--memory 11 --next-memory if(rho>=0.5,mu+g*delta,mu+step*h+k)")
	got := rangesAt(c, it)
	assert.InEpsilonSlice(t, []float64{11, 11}, ends(got["mu"]), 1e-9)
	assert.InEpsilonSlice(t, []float64{15, 11 + 0.5*2 + 7}, ends(got["mu_next"]), 1e-9)

	// The doubt stays at the next step.
	mu := slices.IndexFunc(variables(), func(v variable) bool { return v.Name == "mu" })
	r := newReader(c, []int{mu})
	r.read(it)
	it.Memory = it.NextMemory
	assert.Equal(t, ends(got["mu_next"]), ends(r.read(it)[mu]))
}
