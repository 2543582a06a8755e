package lab

import (
	"fmt"
	"math"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/internal/trace"
)

// short writes a number to three digits.
func short(x float64) string { return toDigits(x, 3) }

var typeset = strings.NewReplacer("e-0", "e−", "e+0", "e", "e+", "e", "-", "−")

func toDigits(x float64, digits int) string { return typeset.Replace(fmt.Sprintf("%.*g", digits, x)) }

// apart writes two numbers with enough digits to show that they differ, if they do.
func apart(a, b float64) (string, string) {
	digits := 3
	for a != b && digits < 17 && toDigits(a, digits) == toDigits(b, digits) {
		digits++
	}
	return toDigits(a, digits), toDigits(b, digits)
}

// shortWide is short for a radius, which may lie beyond float64.
func shortWide(x wide.Float) string {
	if x.Below(1e-300) && x.Positive() {
		exponent := math.Floor(x.Log10())
		return fmt.Sprintf("%.2fe−%.0f", math.Pow(10, x.Log10()-exponent), -exponent)
	}
	return short(x.Float64())
}

// narrator says what an iteration did, and which rule of the declared method decided it.
type narrator struct {
	method algo.Method
	model  subproblem.Instance
}

func (n *narrator) tell(it *algo.Iteration) string {
	m, quality := n.method, "Bad model."
	if it.Coin == model.Heads {
		quality = "Good model."
	}
	n.model.Set(it.Model, it.Radius)
	name, measure := "‖g‖", n.model.GradNorm
	if m.Algorithm == algo.Alg51 {
		name, measure = "τᵐ", n.model.Tau()
	}
	rho, eta1 := apart(it.Rho, m.Eta1)
	if rho = "ρ = " + rho; math.IsNaN(it.Rho) {
		rho = "ρ is undefined"
	}
	if accept, next := m.PaperRule().Judge(algo.Trial{Rho: it.Rho, Radius: it.Radius, Measure: measure}); accept != it.Accepted || next != it.NextRadius {
		return fmt.Sprintf("%s %s. By the rules the step is %s and the radius becomes %s. Under the sabotage it is %s and the radius becomes %s.",
			quality, rho, decision(accept), shortWide(next), decision(it.Accepted), shortWide(it.NextRadius))
	}
	radius := n.radiusChange(it)
	switch {
	case math.IsNaN(it.Rho) && it.Actual == wide.Float{}:
		return fmt.Sprintf("%s It promises no decrease, which counts as a rejected step, and %s.", quality, radius)
	case math.IsNaN(it.Rho) || math.IsInf(it.Rho, 0) && !it.Accepted:
		return fmt.Sprintf("%s f has no finite value at the trial point, so the step is rejected and %s.", quality, radius)
	case !it.Accepted && it.Rho < m.Eta1:
		return fmt.Sprintf("%s %s: %s is below η₁ = %s, so the step is rejected and %s.", quality, outcome(it), rho, eta1, radius)
	}
	accepted := fmt.Sprintf("%s f fell: %s ≥ η₁ = %s, so the step is accepted.", quality, rho, eta1)
	// against compares the model's measure with a multiple of the radius.
	against := func(relation string, eta float64) string {
		bar := it.Radius.Scale(eta)
		left, right := apart(measure, bar.Float64())
		if bar.Below(1e-300) {
			right = shortWide(bar)
		}
		return fmt.Sprintf("%s = %s %s = %s, so %s.", name, left, relation, right, radius)
	}
	switch {
	case !it.Accepted: // STORM also asks that the model be steep enough.
		radius = "the step is rejected and " + radius
		return fmt.Sprintf("%s f would fall: %s ≥ η₁ = %s. But %s", quality, rho, eta1, against("is below η₂δ", m.Eta2))
	case !it.Radius.Scale(m.Eta2).Exceeds(measure):
		return accepted + " " + against("≥ η₂δ", m.Eta2)
	case m.Algorithm != algo.Alg41:
		return accepted + " But " + against("is below η₂δ", m.Eta2)
	case it.NextRadius == it.Radius:
		return accepted + " " + against("lies between η₃δ and η₂δ", m.Eta2)
	}
	return accepted + " But " + against("is below η₃δ", m.Eta3)
}

func decision(accepted bool) string {
	if accepted {
		return "accepted"
	}
	return "rejected"
}

// outcome says what f did on a rejected step.
func outcome(it *algo.Iteration) string {
	switch {
	case it.Rho > 0:
		return "f would fall by too little"
	case it.Rho < 0:
		return "f would rise"
	}
	return "f seems not to change"
}

func (n *narrator) radiusChange(it *algo.Iteration) string {
	switch next := shortWide(it.NextRadius); {
	case it.NextRadius.Less(it.Radius):
		return "the radius shrinks to " + next
	case it.Radius.Less(it.NextRadius):
		return "the radius grows to " + next
	case !it.Radius.Below(n.method.DeltaMax):
		return "the radius stays at its largest, " + next
	default:
		return "the radius stays at " + next
	}
}

// ending says what the status of a run means.
func ending(s algo.Setup, r algo.Result) string {
	measure := trace.MeasureName(s)
	if r.Obstacle != nil {
		return "The run is pinned: " + r.Obstacle.Error() + "."
	}
	if r.Status == algo.Censored && s.Stop.Tol == 0 {
		return "With a tolerance of 0, a run goes on to the horizon."
	}
	switch r.Status {
	case algo.Converged:
		return measure + " has reached the tolerance."
	case algo.Stalled:
		return "The radius is so small that the chance of ever converging is below 10⁻⁹."
	case algo.PrecisionExhausted:
		return "Floating point cannot resolve " + measure + " any further."
	case algo.Failed:
		return r.Err.Error()
	default:
		return "The horizon came first. That is not a failure: the run is undecided."
	}
}
