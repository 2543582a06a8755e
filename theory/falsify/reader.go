package falsify

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/formula"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// margin is the relative error that every number of a step is allowed, besides that of its own cancellations.
const margin = 1e-10

// reader works out variables from the records of one run, each with a range that covers its rounding.
type reader struct {
	c      claim.Constants
	used   []int
	values []formula.Range
	// unknown names a constant that is used but has no finite value.
	unknown string

	it               *algo.Iteration
	offered, hessian recompute.Spectrum

	// shadows are two copies of the rule, which are given the two ends of the range of ρ. Where they differ,
	// rounding may have made the decision.
	shadows [2]shadow
	model   subproblem.Instance
}

// shadow is a copy of the rule, with what it did at the last step.
type shadow struct {
	rule     algo.Rule
	accepted bool
	radius   wide.Float
	memory   [2]wide.Float // before the step and after it
}

// newReader returns a reader of the variables with the given indices.
func newReader(c claim.Constants, used []int) *reader {
	r := &reader{c: c, used: used, values: make([]formula.Range, len(variables()))}
	for _, i := range used {
		v := variables()[i]
		if v.parameter != nil {
			r.values[i] = exactly(v.parameter(&c))
		} else if v.constant != nil {
			r.values[i] = exactly(v.constant(&c))
		}
		if !r.values[i].Value.IsFinite() {
			r.unknown = v.Name
		}
	}
	for i := range r.shadows {
		r.shadows[i].rule = freshRule(c.Method)
	}
	return r
}

func freshRule(m algo.Method) algo.Rule {
	if stateful, ok := m.Rule.(algo.StatefulRule); ok {
		return stateful.Fresh()
	}
	if m.Rule == nil {
		return m.PaperRule()
	}
	return m.Rule
}

func (r *reader) usesConstants() bool {
	for _, i := range r.used {
		if variables()[i].constant != nil {
			return true
		}
	}
	return false
}

// read returns the variables at the next step of the run.
func (r *reader) read(it *algo.Iteration) []formula.Range {
	r.it = it
	r.askShadows()
	for _, i := range r.used {
		if read := variables()[i].ofStep; read != nil {
			r.values[i] = read(r)
		}
	}
	return r.values
}

// named returns the variables of the last step. Of the differences it has only that of f, which they do not show.
func (r *reader) named() []Value {
	var all []Value
	for _, i := range r.used {
		v := variables()[i]
		if v.Minuend == "f" {
			v.Name = "f - f_next"
		}
		if v.Name != "" {
			all = append(all, Value{Name: v.Name, Number: r.values[i].Value, Condition: v.Condition})
		}
	}
	return all
}

func (r *reader) askShadows() {
	it := r.it
	r.model.Set(it.Model, it.Radius)
	measure, _ := r.offered.ModelMeasure(&r.c, it)
	trial := algo.Trial{
		Radius:    it.Radius,
		Measure:   measure,
		K:         it.K,
		Length:    it.Step.Length,
		Predicted: recompute.Predicted(it),
		Model:     &r.model,
	}
	rho := r.rho()
	for i, end := range [...]wide.Float{rho.Low, rho.High} {
		s := &r.shadows[i]
		trial.Rho = end.Float64()
		if math.IsNaN(it.Rho) {
			trial.Rho = it.Rho
		}
		s.memory[0] = memoryOf(s.rule)
		s.accepted, s.radius = s.rule.Judge(trial)
		s.memory[1] = memoryOf(s.rule)
	}
}

func memoryOf(rule algo.Rule) wide.Float {
	if remembering, ok := rule.(algo.MemoryRule); ok {
		return remembering.Memory()
	}
	return wide.Float{}
}

func exactly(x float64) formula.Range { return formula.Exactly(wide.Of(x)) }

// measured returns the range of a number with the given absolute error.
func measured(x, noise wide.Float) formula.Range {
	if math.IsInf(x.Float64(), 0) && !x.IsFinite() {
		return formula.Exactly(x)
	}
	r := formula.Around(x, x.Abs().Scale(margin).Add(noise))
	r.Literal = r.Low == r.High
	return r
}

// size is [measured] for a number that cannot be negative.
func size(x, noise float64) formula.Range {
	r := measured(wide.Of(x), wide.Of(noise))
	r.Low = wide.Max(r.Low, wide.Float{})
	return r
}

// chosen returns the range of a number that the method has set, such as the radius.
func chosen(x wide.Float) formula.Range {
	r := measured(x, wide.Float{})
	r.Literal = true
	return r
}

// covering widens a range to take in two more numbers, unless they are the same.
func covering(r formula.Range, a, b wide.Float) formula.Range {
	if a == b {
		return r
	}
	return formula.Range{Value: r.Value, Low: wide.Min(r.Low, wide.Min(a, b)), High: wide.Max(r.High, wide.Max(a, b))}
}

func truth(is bool) formula.Range {
	if is {
		return exactly(1)
	}
	return exactly(0)
}

// good is unknown for models that have no coin.
func (r *reader) good() formula.Range {
	if r.it.Coin == model.NoToss {
		return formula.Range{Value: wide.Of(math.NaN()), High: wide.Of(1)}
	}
	return truth(r.it.Coin == model.Heads)
}

func (r *reader) acceptanceInDoubt() bool { return r.shadows[0].accepted != r.shadows[1].accepted }

func (r *reader) accepted() formula.Range {
	return covering(truth(r.it.Accepted), truth(r.shadows[0].accepted).Value, truth(r.shadows[1].accepted).Value)
}

func (r *reader) nextRadius() formula.Range {
	return covering(chosen(r.it.NextRadius), r.shadows[0].radius, r.shadows[1].radius)
}

// memory returns the range of mu, before the step (0) or after it (1).
func (r *reader) memory(mu wide.Float, when int) formula.Range {
	return covering(chosen(mu), r.shadows[0].memory[when], r.shadows[1].memory[when])
}

func (r *reader) modelGradient() formula.Range { return size(recompute.Norm(r.it.Model.G), 0) }

func (r *reader) modelHessian() formula.Range {
	_, norm := r.offered.Of(r.it.Model.H)
	return size(norm, 0)
}

func (r *reader) modelTau() formula.Range { return size(r.offered.Tau(r.it.Model.G, r.it.Model.H)) }

func (r *reader) predictedNoise() wide.Float {
	return recompute.DecreaseNoise(r.it.Model.G, r.it.Model.H, r.it.Step.Length)
}

func (r *reader) predicted() formula.Range {
	return measured(recompute.Predicted(r.it), r.predictedNoise())
}

// gradientNoise bounds the error in ∇f, which can be that of a move in the last digits of x or of 1.
func gradientNoise(p *problem.Point) float64 {
	return 1e-14 * recompute.Norm(p.Hessian()) * (1 + recompute.Norm(p.X))
}

// actualNoise bounds the error in f(x) − f(x+s). A problem without exact differences subtracts values of f only
// while that leaves eight digits, and otherwise integrates its slope.
func (r *reader) actualNoise() wide.Float {
	at, length := r.it.At, r.it.Step.Length
	short := wide.Min(length, wide.Of(1))
	noise := recompute.DecreaseNoise(at.Grad, at.Hessian(), length).
		Add(length.Scale(gradientNoise(at))).
		Add(short.Mul(short).Scale(1e-14 * math.Abs(at.Value())))
	if _, exact := at.Function().(problem.Exact); !exact {
		noise = noise.Add(r.it.Actual.Abs().Add(length.Scale(at.GradNorm)).Scale(1e-7))
	}
	return noise
}

// rho is −∞ where the step has no ratio, as it is for a rule.
func (r *reader) rho() formula.Range {
	if math.IsNaN(r.it.Rho) {
		return exactly(math.Inf(-1))
	}
	noise := r.actualNoise().Add(r.predictedNoise().Scale(math.Abs(r.it.Rho)))
	return measured(wide.Of(r.it.Rho), noise.Div(recompute.Predicted(r.it).Abs()))
}

// value allows for the rounding of x at each move so far, since the decreases are those of the exact steps.
func (r *reader) value(p *problem.Point) formula.Range {
	return measured(wide.Of(p.Value()), wide.Of(recompute.ValueNoise(p)*(1+float64(r.it.K)/100)))
}

func (r *reader) gradient(p *problem.Point) formula.Range { return size(p.GradNorm, gradientNoise(p)) }

func (r *reader) tau(p *problem.Point) formula.Range {
	tau, slack := r.hessian.Tau(p.Grad, p.Hessian())
	return size(tau, slack+gradientNoise(p)+1e-14*(1+recompute.Norm(p.X)))
}

// anything is the range of a number that depends on a decision which rounding may have made.
func anything(x wide.Float) formula.Range { return formula.Around(x, wide.Of(math.Inf(1))) }

// next returns a quantity at the next iterate.
func (r *reader) next(at func(*problem.Point) formula.Range) formula.Range {
	if r.acceptanceInDoubt() {
		return anything(at(r.it.Next).Value)
	}
	return at(r.it.Next)
}

// fall returns a quantity less its next value. That is exactly 0 only if the iterate stays, and not where x + s
// merely rounds to x.
func (r *reader) fall(at func(*problem.Point) formula.Range) formula.Range {
	if !r.acceptanceInDoubt() && (!r.it.Accepted || !r.it.Step.Length.Positive()) {
		return exactly(0)
	}
	before, after := at(r.it.At), r.next(at)
	return formula.Range{
		Value: before.Value.Sub(after.Value),
		Low:   before.Low.Sub(after.High),
		High:  before.High.Sub(after.Low),
	}
}

// decrease returns f(x_k) − f(x_{k+1}) without cancellation.
func (r *reader) decrease() formula.Range {
	if math.IsNaN(r.it.Rho) { // The record has no decrease then.
		return r.fall(r.value)
	}
	actual := measured(r.it.Actual, r.actualNoise())
	decrease := exactly(0)
	if r.it.Accepted {
		decrease = actual
	}
	if r.acceptanceInDoubt() {
		return covering(decrease, wide.Min(actual.Low, wide.Float{}), wide.Max(actual.High, wide.Float{}))
	}
	return decrease
}
