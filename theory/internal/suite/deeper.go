package suite

import (
	"fmt"
	"math"
	"strconv"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// Deeper returns a user's scenario with a first radius that lies the given number of levels below b,
// and with a horizon of its own. The lemmas about small radii then have cases from the start. It
// returns false if b is unknown, as it is for sampled models.
func Deeper(e *claim.Env, s claim.Scenario, levels int, horizon int64) (claim.Scenario, bool) {
	c := claim.ConstantsOf(s.Setup)
	measure, _ := recompute.MeasureAt(problem.Unshared(s.Setup.Problem), s.Setup.X0, c.SecondOrder())
	// The divisor serves the claims about ‖∇f‖ in Algorithm 5.1, where τ ≥ ‖∇f‖/max{1, κ_bhf}.
	divisor := 2.0
	if c.SecondOrder() {
		divisor *= max(1, c.Lg)
	}
	b := c.B(measure / divisor)
	if !(b > 0) {
		return s, false
	}
	// A power of 10 keeps the command that replays a run short.
	exponent := math.Floor(math.Log10(b) - float64(levels)*math.Log10(c.Grow))
	setup := s.Setup
	setup.Method.Delta0 = min(c.Delta0, powerOfTen(int(max(exponent, -300))))
	setup.Stop = algo.Stop{Iterations: horizon, NoStall: true}

	spec, err := experiment.Parse(s.Flags...)
	if s.Flags == nil || err != nil {
		return e.Scenario(fmt.Sprintf("%s, from δ₀ = %g", s.Name, setup.Method.Delta0), setup), true
	}
	spec.Delta0 = setup.Method.Delta0
	spec.Iterations = horizon
	spec.Tol = 0
	spec.PastFloor = false
	return Named(e, spec, setup), true
}

// powerOfTen returns the number that prints as 1eN. That of [math.Pow10] can be its neighbour.
func powerOfTen(n int) float64 {
	power, _ := strconv.ParseFloat(fmt.Sprint("1e", n), 64) // One that is too large is +Inf.
	return power
}
