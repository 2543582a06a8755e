package laws

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// forgedPath is a record on ½x². Its first iteration has a bad model and moves x from 2 to 1, which lowers f by 1.5.
// With η₁ = ½ and exact linear models, b is then ⅛, and C is ¼. More bad models follow, and then good ones at one radius.
type forgedPath struct {
	delta0, shrink float64
	bad, good      int
	radius         float64
}

// broken returns the inequality that the path breaks at its last iteration, or "".
func (p forgedPath) broken() string {
	s := algo.Setup{
		Problem: problem.Sphere(1),
		X0:      []float64{2},
		Method:  algo.NewMethod(algo.Alg31),
		Models:  model.Controlled{P: 0.5, Good: model.Linear{}, Bad: model.Zero{}},
	}
	s.Method.Eta1 = 0.5
	s.Method.Delta0 = p.delta0
	s.Method.Shrink = p.shrink
	monitor := fewGoodModels(claim.ConstantsOf(s))
	it := algo.Iteration{
		At:     problem.NewPoint(s.Problem, s.X0),
		Next:   problem.NewPoint(s.Problem, []float64{1}),
		Radius: wide.Of(p.radius),
	}
	var last claim.Check
	for k := range p.bad + p.good {
		it.K = int64(k)
		it.Accepted = k == 0
		it.Coin = model.Tails
		if k >= p.bad {
			it.Coin = model.Heads
		}
		last = monitor.Check(&it)
		it.At = it.Next
	}
	if last.Violated() {
		return last.String()
	}
	return ""
}

func TestEachCountOfGoodModelsIsHeldToItsBound(t *testing.T) {
	const small, all = "below β ≤ p₀k", "≤ p₀k + S/β²"
	for _, c := range []struct {
		path forgedPath
		// The path is just inside the bound. It is about 1 % over with this many good models.
		over      int
		statement string
	}{
		// The radius is just below β, which is b and then δ₀/γ. p₀ is ½, ½ and ¾.
		{path: forgedPath{delta0: 1, shrink: 0.5, bad: 100, good: 100, radius: 0.124}, over: 102, statement: small},
		{path: forgedPath{delta0: 0.125, shrink: 0.5, bad: 100, good: 100, radius: 0.062}, over: 102, statement: small},
		{path: forgedPath{delta0: 1, shrink: 0.125, bad: 100, good: 300, radius: 0.124}, over: 312, statement: small},
		// The radius is just above β. S/β² is 64·25/0.75 = 2133.3, and then 256·(24 + 1/64)/0.75 = 8197.3.
		{path: forgedPath{delta0: 1, shrink: 0.5, bad: 1, good: 4267, radius: 0.126}, over: 4353, statement: all},
		{path: forgedPath{delta0: 0.125, shrink: 0.5, bad: 1, good: 16_395, radius: 0.063}, over: 16_727, statement: all},
	} {
		assert.Empty(t, c.path.broken(), "%+v", c.path)
		c.path.good = c.over
		assert.Contains(t, c.path.broken(), c.statement, "%+v", c.path)
	}
}

func TestOnlyAGoodModelWithAKnownPositiveBetaIsACase(t *testing.T) {
	c := claim.ConstantsOf(scenarioOf(t, "--dim 1 --bad zero").Setup)
	applies := func(coin model.Side, x float64) bool {
		it := algo.Iteration{At: onParabola(x), Next: onParabola(x), Coin: coin, Radius: wide.Of(1)}
		return fewGoodModels(c).Check(&it).Applies()
	}
	assert.True(t, applies(model.Heads, 0.001))
	assert.False(t, applies(model.Tails, 0.001))
	assert.False(t, applies(model.Heads, 0))
}

func TestEachAcceptedStepIsForgivenTheRoundingOfF(t *testing.T) {
	// At x = 1 the rounding of f is 2.5·10⁻¹³. With C = ¼ that is worth S = 4·2.5·10⁻¹³/(¼·¾), far more than δ₀² is.
	c := claim.ConstantsOf(scenarioOf(t, "--dim 1 --x0 1 --bad zero --eta1 0.5 --delta0 2e-12").Setup)
	const allowed = 4 * 2.5e-13 / (0.25 * 0.75) / 1e-24
	at := onParabola(1)
	it := algo.Iteration{At: at, Next: at, Coin: model.Heads, Radius: wide.Of(2e-12), Accepted: true}
	assert.InEpsilon(t, 1/allowed, fewGoodModels(c).Check(&it).Use(), 1e-6)
	it.Accepted = false
	assert.InEpsilon(t, 1/(0.5+4/0.75), fewGoodModels(c).Check(&it).Use(), 1e-6)
}
